import { type Analysis, EXCLUSION_REASONS } from '../../../analysis/types/analysis.ts';
import type { MarkedSpan } from '../../../analysis/types/settings.ts';
import { findGaps } from '../../../math/series/sampling.ts';
import { EXCLUSION_LABELS, speedText } from '../../wording/figures.ts';
import { counted } from '../../wording/numbers.ts';
import { capitalised } from '../../wording/table.ts';
import { type FactRow, factRows, type Parts, paragraph, section, table, titled } from '../document/blocks.ts';
import type { Block, Section } from '../document/report.ts';
import { abridged, type DriveSource, durationText, type ReportSource, timeText } from './report-source.ts';
import { allWarnings } from './summary.ts';

const MOST_KINDS_LISTED = 12;
const MOST_SPANS = 6;
const NO_BREAK_SPACE = '\u00a0';
const MARK_TEXT = { include: 'Included', exclude: 'Left out', stationary: 'Stationary' };

export function dataQuality(source: ReportSource): Section {
  const { analysis, options } = source;
  const { noVelocity } = analysis.exclusions;
  const unsolved: FactRow = [
    'Fixes without a velocity',
    noVelocity > 0 && `${noVelocity}, which are not counted as epochs`,
  ];
  const warnings = analysis.warnings.filter((warning) => warning !== analysis.verdict.headline);
  return section(
    'Data quality and exclusions',
    exclusionTable(analysis),
    abridged(options, analysis.settings.spans, [MOST_SPANS, 'span'], (spans) => spanTable(source, spans)),
    options.details && titled('The log', factRows([unsolved, ...logFacts(source)])),
    allWarnings(source, warnings),
  );
}

export function logFacts(source: DriveSource): FactRow[] {
  const { compass, tally } = source.drive;
  const damaged = Object.entries(tally.skipped).map(
    ([reason, { count, bytes }]) => `${reason}: ${count} (${counted(bytes, 'byte')})`,
  );
  return [
    ['Gaps in the GNSS', gapsText(source, source.analysis.series.timeS)],
    ['Gaps in the compass', compass && gapsText(source, compass.samples.timeS)],
    ['Messages read', kindsText(tally.read)],
    ['Of no use here', kindsText(tally.ignored)],
    ['Damaged or unreadable', capitalised(damaged.join('; ')) || 'None'],
  ];
}

function exclusionTable({ epochs, pairs, exclusions, settings }: Analysis): Block {
  const row = (label: string, count: number): string[] => [
    label,
    `${count}`,
    `${((100 * count) / epochs).toFixed(1)}%`,
  ];
  const limit = ` of ${speedText(settings.minSpeedMps, settings.speedUnit)}`;
  const excluded = EXCLUSION_REASONS.filter((reason) => reason !== 'noVelocity' && exclusions[reason] > 0).map(
    (reason) => row(capitalised(EXCLUSION_LABELS[reason]) + (reason === 'slow' ? limit : ''), exclusions[reason]),
  );
  const rows = [row('Compared', pairs), ...excluded, row('All epochs', epochs)];
  const head = ['What became of each GNSS epoch', 'Epochs', 'Share'];
  return { kind: 'table', head, rows, numericFrom: 1, totalled: true };
}

function spanTable(source: ReportSource, spans: MarkedSpan[]): Parts {
  const { timeS } = source.analysis.series;
  const rows = spans.map(({ mark, startS, endS: givenS }) => {
    // An open end lies far beyond the drive.
    const endS = Math.max(startS, Math.min(givenS, timeS[timeS.length - 1]));
    return [MARK_TEXT[mark], timeText(source, startS), timeText(source, endS), durationText(endS - startS)];
  });
  return titled('Spans marked by the user', table(['Marked as', 'From', 'To', 'Length'], rows, 3));
}

function gapsText(source: DriveSource, timesS: Float64Array): string {
  const gaps = findGaps(timesS).map(({ startS, endS }) => ({ startS, lengthS: endS - startS }));
  if (gaps.length === 0) return 'None';
  const longest = gaps.reduce((most, gap) => (gap.lengthS > most.lengthS ? gap : most));
  const where = `${durationText(longest.lengthS)} from ${timeText(source, longest.startS)}`;
  if (gaps.length === 1) return `One, of ${where}`;
  return `${gaps.length}, of ${durationText(gaps.reduce((sum, gap) => sum + gap.lengthS, 0))} in all; the longest ${where}`;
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
  const lines = provenance.notes.trim().match(NOTE_LINE) ?? [];
  const shortened = (note: string): string => (options.details ? note : note.replace(/^(.{150}).+/su, '$1…'));
  const head = ['Marker', drive.dated ? 'Time (UTC)' : 'Since the start', 'Note'];
  const rows = drive.markers.map(({ timeS, note }, i) => [`M${i + 1}`, timeText(source, timeS), shortened(note)]);
  return section(
    'Markers and notes',
    abridged(options, lines, [MOST_NOTE_LINES, 'line'], (shown) => paragraph(shown.join(''))),
    abridged(options, rows, [MOST_MARKERS, 'marker'], (shown) => table(head, shown, head.length)),
    paragraph(options.details && lines.length + rows.length === 0 && 'None were made.'),
  );
}
