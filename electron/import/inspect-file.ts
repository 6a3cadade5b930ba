import type { FileInspection, SavedMapping } from '../../shared/contract/catalogue.ts';
import { labelledNumbers } from '../../shared/decode/protocols/compass/plain-line.ts';
import { LogStampReader } from '../../shared/decode/protocols/stream/log-stamp.ts';
import { mergeMappings, type TableMapping } from '../../shared/decode/tables/mapping/mapping.ts';
import type { PlatformKind } from '../../shared/model/platform.ts';
import type { ReadingValues } from '../../shared/model/readings.ts';
import {
  type CompassSample,
  type Fix,
  hasFix,
  type InertialSample,
  isNowhere,
  NOWHERE,
  overriding,
} from '../../shared/model/sink.ts';
import { type Tally, TallySink } from '../../shared/model/tally.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { type FileInput, openFileInput } from './file-inputs.ts';
import { openFile, openFound } from './open-inputs.ts';
import type { FileToOpen, OpenedInput, OpenOptions } from './opened-input.ts';
import { describePassedOver } from './passed-over.ts';

const PREVIEW_ROWS = 8;
const LINES_OFFERED = 20;
const LONGEST_PREVIEW_CELL = 200;

interface Inspected {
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

export interface Contents {
  /** A source's name is the one that chooses it as the receiver or the compass. */
  sources: { name: string; gives: string; samples: number }[];
  platform?: PlatformKind;
  tally: Tally;
  warnings: string[];
}

class SourceCounter extends TallySink {
  readonly sources = new Map<string, Contents['sources'][number]>();
  override wants = { fixes: true, sky: false, observations: false, inertial: true };

  override fix(fix: Fix): void {
    if (!hasFix(fix)) {
      this.skipped(isNowhere(fix) ? NOWHERE : 'epoch without a fix', 0);
      return;
    }
    this.count(fix.source, 'position', fix.latDeg);
    this.count(fix.source, 'velocity', fix.speedMps);
  }

  override compass(sample: CompassSample): void {
    super.compass(sample);
    this.count(sample.source.name, `${sample.source.headingReference} heading`, sample.headingDeg);
    this.count(sample.source.name, 'magnetic field', sample.fieldX);
  }

  override inertial({ source, rateZ, accelerationZ }: InertialSample): void {
    this.count(source.name, 'turn rate', rateZ);
    this.count(source.name, 'acceleration', accelerationZ);
  }

  override readings(source: string, _hostS: number, values: ReadingValues): void {
    for (const [reading, value] of Object.entries(values)) this.count(source, reading, value);
  }

  override observations(): void {
    this.count('receiver', 'raw measurements');
  }

  override ephemeris(): void {
    this.count('satellites', 'ephemeris');
  }

  private count(name: string, gives: string, value = 0): void {
    if (Number.isNaN(value)) return;
    const key = `${name} ${gives}`;
    const source = this.sources.get(key) ?? { name, gives, samples: 0 };
    source.samples++;
    this.sources.set(key, source);
  }
}

/** Reads the logs through, to say which devices they hold and what is skipped. A table's columns name its devices already. */
export function listContents(
  inputs: OpenedInput[],
  onProgress?: (share: number) => void,
): { contents: Contents } | { problem: string } {
  const counter = new SourceCounter();
  const skipsOnly = overriding(new TallySink(), { skipped: (...skip) => counter.skipped(...skip) });
  try {
    for (const input of inputs)
      input.read((input as Partial<FileInput>).reading?.table ? skipsOnly : counter, onProgress);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { problem: error.message };
  }
  const tally = counter.tally();
  return {
    contents: {
      sources: [...counter.sources.values()].sort((a, b) => a.name.localeCompare(b.name)),
      platform: counter.platform,
      tally,
      warnings: [...counter.warnings],
    },
  };
}
