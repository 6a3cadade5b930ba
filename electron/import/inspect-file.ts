import type { FileInspection, SavedMapping } from '../../shared/contract/catalogue.ts';
import { labelledNumbers } from '../../shared/protocols/compass/plain-line.ts';
import { LogStampReader } from '../../shared/protocols/stream/log-stamp.ts';
import { mergeMappings, type TableMapping } from '../../shared/tables/mapping/mapping.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { openFileInput } from './file-inputs.ts';
import { openFile } from './open-inputs.ts';
import type { FileToOpen, OpenOptions } from './opened-input.ts';

const PREVIEW_ROWS = 8;
const LINES_OFFERED = 20;
const LONGEST_PREVIEW_CELL = 200;

export interface Inspected {
  inspection: FileInspection;
  /** The user's mapping, laid over any saved one that fits. */
  mapping: TableMapping | undefined;
}

/** What a file is and how it would be read. A refusal is part of the answer. */
export async function inspectFile(
  { path, name = path, ...options }: FileToOpen & OpenOptions,
  saved: SavedMapping[] = [],
): Promise<Inspected> {
  const inspection: FileInspection = {
    name,
    sizeBytes: 0,
    format: null,
    encoding: null,
    problem: null,
    table: null,
    plainLine: null,
    savedMapping: null,
  };
  let { mapping } = options;
  try {
    const found = await openFile(path, name, options);
    inspection.sizeBytes = found.source.sizeBytes;
    if ('recordingPath' in found) {
      await (await import('./recording-inputs.ts')).openRecordingInputs(found.recordingPath, name, options);
      return { inspection: { ...inspection, format: 'recording' }, mapping };
    }
    let input = await openFileInput(found.source, found.content, options);
    const fitting = input.reading.table && bestFitting(saved, input.reading.table.plan.survey.layout.names);
    if (fitting) {
      mapping = mergeMappings(fitting.mapping, mapping ?? {});
      input = await openFileInput(found.source, found.content, { ...options, mapping });
    }
    const plan = input.reading.table?.plan;
    inspection.format = input.format;
    inspection.encoding = input.reading.encoding ?? null;
    inspection.savedMapping = fitting?.name ?? null;
    if (input.format.includes('plain text')) inspection.plainLine = typicalLine(found.content.head);
    if (plan) {
      const rows = plan.survey.rows
        .slice(0, PREVIEW_ROWS)
        .map((cells) => cells.map((cell) => cell.slice(0, LONGEST_PREVIEW_CELL)));
      inspection.table = {
        headers: plan.survey.layout.names,
        rows,
        mapping: plan.mapping,
        notes: plan.notes,
        questions: plan.questions,
      };
      inspection.problem =
        plan.problem ?? (plan.missing.length > 0 ? `${name} has no column "${plan.missing[0]}".` : null);
    }
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    inspection.problem = error.message;
  }
  return { inspection, mapping };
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
