import type { AnalysisSettings } from '../../shared/analysis/types/settings.ts';
import type { ReadingOptions } from '../../shared/contract/catalogue.ts';
import type { LinkRole } from '../../shared/contract/link.ts';
import { mergeMappings } from '../../shared/decode/tables/mapping/mapping.ts';
import type { Input } from '../../shared/model/drive.ts';
import type { DriveChoices } from '../../shared/model/drive-choices.ts';

export interface OpenOptions extends ReadingOptions {
  /** Which of the recordings in one file, counted from 1. By default, the latest. */
  recording?: number | 'all';
  /** Called now and then while a large table is surveyed. May throw to cancel. */
  checkpoint?(): void;
}

/** A path, with what differs for this file. */
export interface FileToOpen extends ReadingOptions {
  path: string;
  /** What to call it, if not by its path. */
  name?: string;
}

/** Mappings are merged column by column. */
export function overlayOptions(base: OpenOptions, over: OpenOptions): OpenOptions {
  const given = Object.entries(over).filter(([, value]) => value !== undefined);
  const mapping =
    base.mapping && over.mapping ? mergeMappings(base.mapping, over.mapping) : (over.mapping ?? base.mapping);
  return { ...base, ...Object.fromEntries(given), mapping };
}

/** The very bytes of a file or a port. */
export interface RawStream {
  name: string;
  /** Null where it is not known. */
  role: LinkRole | null;
  sizeBytes: number;
  chunks(): Iterable<Uint8Array>;
  sha256(): string;
}

export interface RecordingFacts {
  name: string;
  vehicle: string;
  notes: string;
  choices: DriveChoices;
}

/** A file, or the ports of a recording. A recording also gives one for each file that is stored in it. */
export interface OpenedInput extends Input {
  /** Such as `table` or `RINEX, gzip`. */
  format: string;
  sizeBytes: number;
  /** Of the file as it was given, or of the ports' streams one after the other. */
  sha256(): string;
  streams: RawStream[];
  /** The analysis settings that were stored with the data. */
  settings?: Partial<AnalysisSettings>;
  recording?: RecordingFacts;
  /** How a file was read. A recording stores these beside its bytes. */
  options?: ReadingOptions;
  /** The name of the folder or zip that the user gave, if the file was found in one. */
  within?: string;
}
