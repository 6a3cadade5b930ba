import { type Analysis, EXCLUSION_REASONS } from '../../../analysis/types/analysis.ts';
import { findGaps } from '../../../math/series/sampling.ts';
import type { Tally } from '../../../model/tally.ts';
import { EXCLUSION_LABELS, speedText } from '../../wording/figures.ts';
import { counted } from '../../wording/numbers.ts';
import { capitalised } from '../../wording/table.ts';
import type { Block, Fact, Section, TableBlock } from '../document/report.ts';
import { abridged, type DriveSource, durationText, type ReportSource, timeText } from './report-source.ts';
import { allWarnings } from './summary.ts';

const MOST_KINDS_LISTED = 12;
const MOST_SPANS = 6;
const NO_BREAK_SPACE = '\u00a0';
const MARK_TEXT = { include: 'Included', exclude: 'Left out', stationary: 'Stationary' };

export function dataQuality(source: ReportSource): Section {
  const { analysis } = source;
  const { noVelocity } = analysis.exclusions;
  const more: Fact[] =
    noVelocity > 0 ? [['Fixes without a velocity', `${noVelocity}, which are not counted as epochs`]] : [];
  const log: Block[] = [
    { kind: 'subheading', text: 'The log' },
    { kind: 'facts', facts: [...more, ...logFacts(source)] },
  ];
  return {
    title: 'Data quality and exclusions',
    blocks: [
      exclusionTable(analysis),
      ...markedSpans(source),
      ...(source.options?.details ? log : []),
      ...allWarnings(
        source,
        analysis.warnings.filter((warning) => warning !== analysis.verdict.headline),
      ),
    ],
  };
}

export function logFacts(source: DriveSource): Fact[] {
  const { compass, tally } = source.drive;
  const compassGaps: Fact[] = compass ? [['Gaps in the compass', gapsText(source, compass.samples.timeS)]] : [];
  return [['Gaps in the GNSS', gapsText(source, source.analysis.series.timeS)], ...compassGaps, ...tallyFacts(tally)];
}

function exclusionTable({ epochs, pairs, exclusions, settings }: Analysis): TableBlock {
  const row = (label: string, count: number): string[] => [
    label,
    `${count}`,
    `${((100 * count) / epochs).toFixed(1)}%`,
  ];
  const excluded = EXCLUSION_REASONS.filter((reason) => reason !== 'noVelocity' && exclusions[reason] > 0).map(
    (reason) => {
      const limit = reason === 'slow' ? ` of ${speedText(settings.minSpeedMps, settings.speedUnit)}` : '';
      return row(capitalised(EXCLUSION_LABELS[reason]) + limit, exclusions[reason]);
    },
  );
  return {
    kind: 'table',
    columns: [
      { header: 'What became of each GNSS epoch' },
      { header: 'Epochs', numeric: true },
      { header: 'Share', numeric: true },
    ],
    rows: [row('Compared', pairs), ...excluded, row('All epochs', epochs)],
    totalled: true,
  };
}

function markedSpans(source: ReportSource): Block[] {
  const [spans, more] = abridged(source, source.analysis.settings.spans, MOST_SPANS, 'span');
  if (spans.length === 0) return [];
  const { timeS } = source.analysis.series;
  const rows = spans.map(({ mark, startS, endS: givenS }) => {
    // An open end lies far beyond the drive.
    const endS = Math.max(startS, Math.min(givenS, timeS[timeS.length - 1]));
    return [MARK_TEXT[mark], timeText(source, startS), timeText(source, endS), durationText(endS - startS)];
  });
  const columns = [{ header: 'Marked as' }, { header: 'From' }, { header: 'To' }, { header: 'Length', numeric: true }];
  return [{ kind: 'subheading', text: 'Spans marked by the user' }, { kind: 'table', columns, rows }, ...more];
}

function gapsText(source: DriveSource, timesS: Float64Array): string {
  const gaps = findGaps(timesS).map(({ startS, endS }) => ({ startS, lengthS: endS - startS }));
  if (gaps.length === 0) return 'None';
  const longest = gaps.reduce((most, gap) => (gap.lengthS > most.lengthS ? gap : most));
  const where = `${durationText(longest.lengthS)} from ${timeText(source, longest.startS)}`;
  if (gaps.length === 1) return `One, of ${where}`;
  return `${gaps.length}, of ${durationText(gaps.reduce((sum, gap) => sum + gap.lengthS, 0))} in all; the longest ${where}`;
}

function tallyFacts({ read, ignored, skipped }: Tally): Fact[] {
  const damaged = Object.entries(skipped).map(
    ([reason, { count, bytes }]) => `${reason}: ${count} (${counted(bytes, 'byte')})`,
  );
  return [
    ['Messages read', kindsText(read)],
    ['Of no use here', kindsText(ignored)],
    ['Damaged or unreadable', capitalised(damaged.join('; ')) || 'None'],
  ];
}

function kindsText(counts: Record<string, number>): string {
  const kinds = Object.entries(counts).sort(([, a], [, b]) => b - a);
  const listed = kinds
    .slice(0, MOST_KINDS_LISTED)
    .map(([kind, count]) => `${kind}: ${count}`.replaceAll(' ', NO_BREAK_SPACE));
  if (kinds.length > listed.length) listed.push(`and ${counted(kinds.length - listed.length, 'other kind')}`);
  return listed.join('; ') || 'None';
}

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
