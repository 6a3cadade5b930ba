import type { Block, Section } from '../document/report.ts';
import { type DriveSource, timeText } from './report-source.ts';

export function markersAndNotes(source: DriveSource): Section {
  const { drive, provenance } = source;
  const blocks: Block[] = [];
  if (provenance.notes.trim() !== '') blocks.push({ kind: 'paragraph', text: provenance.notes.trim() });
  if (drive.markers.length > 0) {
    blocks.push({
      kind: 'table',
      columns: [{ header: 'Marker' }, { header: drive.dated ? 'Time (UTC)' : 'Since the start' }, { header: 'Note' }],
      rows: drive.markers.map(({ timeS, note }, i) => [`M${i + 1}`, timeText(source, timeS), note]),
    });
  }
  return {
    title: 'Markers and notes',
    blocks: blocks.length > 0 ? blocks : [{ kind: 'paragraph', text: 'None were made.' }],
  };
}
