import type { Block, Section } from '../document/report.ts';
import { abridged, type DriveSource, timeText } from './report-source.ts';

const MOST_MARKERS = 6;
const MOST_NOTE_LINES = 10;
/** About as much as a printed line holds. */
const NOTE_LINE = /[^\n]{1,120}\n?|\n/gu;

export function markersAndNotes(source: DriveSource): Section {
  const { drive, provenance, options } = source;
  const blocks: Block[] = [];
  const notes = provenance.notes.trim();
  const [lines, moreLines] = abridged(source, notes.match(NOTE_LINE) ?? [], MOST_NOTE_LINES, 'line');
  if (notes) blocks.push({ kind: 'paragraph', text: lines.join('') }, ...moreLines);
  const [markers, moreMarkers] = abridged(source, drive.markers, MOST_MARKERS, 'marker');
  const shortened = (note: string): string => (options?.details ? note : note.replace(/^(.{150}).+/su, '$1…'));
  if (markers.length > 0) {
    blocks.push(
      {
        kind: 'table',
        columns: [{ header: 'Marker' }, { header: drive.dated ? 'Time (UTC)' : 'Since the start' }, { header: 'Note' }],
        rows: markers.map(({ timeS, note }, i) => [`M${i + 1}`, timeText(source, timeS), shortened(note)]),
      },
      ...moreMarkers,
    );
  }
  return {
    title: 'Markers and notes',
    blocks: blocks.length > 0 || !options?.details ? blocks : [{ kind: 'paragraph', text: 'None were made.' }],
  };
}
