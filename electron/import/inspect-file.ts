import type { FileInspection, SavedMapping } from '../../shared/contract/catalogue.ts';
import { labelledNumbers } from '../../shared/decode/protocols/compass/plain-line.ts';
import { LogStampReader } from '../../shared/decode/protocols/stream/log-stamp.ts';
import { mergeMappings, type TableMapping } from '../../shared/decode/tables/mapping/mapping.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { type FileInput, openFileInput } from './file-inputs.ts';
import { openFile, openFound } from './open-inputs.ts';
import type { FileToOpen, OpenedInput, OpenOptions } from './opened-input.ts';
import { describePassedOver } from './passed-over.ts';

const PREVIEW_ROWS = 8;
const LINES_OFFERED = 20;
const LONGEST_PREVIEW_CELL = 200;

export interface Inspected {
  inspection: FileInspection;
  /** None for a recording or a file that is refused. */
  inputs: OpenedInput[];
  recordingPath?: string;
  /** The user's mapping, laid over any saved one that fits. */
  mapping: TableMapping | undefined;
}

/** What a file is and how it would be read. A refusal is part of the answer. */
export async function inspectFile(
  { path, name = path, ...options }: FileToOpen & OpenOptions,
  saved: SavedMapping[] = [],
): Promise<Inspected> {
  const inspection = blankInspection(name, 0);
  let { mapping } = options;
  try {
    const found = await openFile(path, name, options);
    if ('source' in found) inspection.sizeBytes = found.source.sizeBytes;
    if ('recordingPath' in found) {
      const notes = await (await import('./recording-inputs.ts')).checkRecordingFile(
        found.recordingPath,
        name,
        options,
      );
      return {
        inspection: { ...inspection, format: 'recording', notes },
        inputs: [],
        recordingPath: found.recordingPath,
        mapping,
      };
    }
    if (!('content' in found)) {
      const { inputs, passedOver } = await openFound(found, name, options);
      const members = inputs.map((input) => inspectInput(input as FileInput));
      inspection.sizeBytes ||= members.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
      inspection.format = `${'zip' in found ? 'zip' : 'folder'} of ${[...new Set(members.map(({ format }) => format))].join(' and ')}`;
      return { inspection: { ...inspection, members, notes: describePassedOver(passedOver) }, inputs, mapping };
    }
    let input = await openFileInput(found.source, found.content, options);
    const fitting = input.reading.table && bestFitting(saved, input.reading.table.plan.survey.layout.names);
    if (fitting) {
      mapping = mergeMappings(fitting.mapping, mapping ?? {});
      input = await openFileInput(found.source, found.content, { ...options, mapping });
    }
    const plainLine = input.format.includes('plain text') ? typicalLine(found.content.head) : null;
    const savedMapping = fitting?.name ?? null;
    return { inspection: { ...inspectInput(input), plainLine, savedMapping }, inputs: [input], mapping };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { inspection: { ...inspection, problem: error.message }, inputs: [], mapping };
  }
}

function blankInspection(name: string, sizeBytes: number): FileInspection {
  return {
    name,
    sizeBytes,
    format: null,
    encoding: null,
    problem: null,
    table: null,
    plainLine: null,
    savedMapping: null,
  };
}

function inspectInput({ name, sizeBytes, format, reading }: FileInput): FileInspection {
  const inspection = { ...blankInspection(name, sizeBytes), format, encoding: reading.encoding ?? null };
  const plan = reading.table?.plan;
  if (!plan) return inspection;
  const { survey, mapping, notes, questions, missing } = plan;
  const rows = survey.rows
    .slice(0, PREVIEW_ROWS)
    .map((cells) => cells.map((cell) => cell.slice(0, LONGEST_PREVIEW_CELL)));
  return {
    ...inspection,
    table: { headers: survey.layout.names, rows, mapping, notes, questions },
    problem: plan.problem ?? (missing.length > 0 ? `${name} has no column "${missing[0]}".` : null),
  };
}

/** The last whole line with the most numbers: banners come first, and the very last may be cut off. */
function typicalLine(head: string): FileInspection['plainLine'] {
  const lines = head
    .split(/[\r\n]+/)
    .slice(-LINES_OFFERED, -1)
    .filter((text) => text.length <= LONGEST_PREVIEW_CELL && !text.includes('$'));
  const stamps = new LogStampReader();
  const read = lines
    .map((line) => line.slice(stamps.find(line)?.end ?? 0))
    .map((text) => ({ text, numbers: labelledNumbers(text).map(({ value }) => value) }));
  return read.sort((a, b) => a.numbers.length - b.numbers.length).at(-1) ?? null;
}

/** Of the saved mappings whose columns are all there, the one that names the most. */
function bestFitting(saved: SavedMapping[], headers: string[]): SavedMapping | undefined {
  const columnsOf = ({ mapping }: SavedMapping): string[] =>
    Object.values(mapping.columns ?? {}).flatMap((choice) => choice?.column ?? []);
  return saved
    .filter((each) => columnsOf(each).length > 0 && columnsOf(each).every((column) => headers.includes(column)))
    .sort((a, b) => columnsOf(b).length - columnsOf(a).length)[0];
}
