import type { ReadingOptions } from '../../shared/contract/catalogue.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { type ByteSource, type ReadWatcher, sha256Of } from './bytes/byte-source.ts';
import type { Content } from './bytes/content.ts';
import type { Reading } from './formats/format.ts';
import { recognise } from './formats/recognise.ts';
import type { OpenedInput } from './opened-input.ts';

export interface FileInput extends OpenedInput {
  reading: Reading;
}

export async function openFileInput(source: ByteSource, content: Content, options: ReadingOptions): Promise<FileInput> {
  const reading = await recognise(content, options);
  const { name, sizeBytes } = source;
  const sha256 = (): string => sha256Of(source.chunks());
  return {
    name,
    format: content.packed ? `${reading.format}, ${content.packed}` : reading.format,
    sizeBytes,
    sha256,
    streams: [{ name, role: reading.role, sizeBytes, sha256, chunks: () => source.chunks() }],
    settings: reading.table?.settings,
    markers: reading.table?.markers,
    reading,
    read(sink, onProgress) {
      const watcher: ReadWatcher = { onProgress, onWarning: (message) => sink.warn(message) };
      reading.decode(reading.bytes.chunks(watcher), sink, watcher);
    },
  };
}

/** Refuses a table that cannot be read, and joins the sensors that have a table each. */
export async function joinTables(inputs: OpenedInput[]): Promise<void> {
  const tables = inputs.flatMap((input) => (input as Partial<FileInput>).reading?.table ?? []);
  if (tables.length === 0) return;
  const problem = tables.find(({ plan }) => plan.problem)?.plan.problem;
  if (problem) throw new UserError(problem);
  (await import('../../shared/decode/tables/open-table.ts')).joinSensors(tables);
}

/** A mapping may serve several tables, but each column that it names must be in one of them. */
export function refuseMissingColumns(inputs: OpenedInput[], mapping: ReadingOptions['mapping']): void {
  const plans = inputs.flatMap((input) => (input as Partial<FileInput>).reading?.table?.plan ?? []);
  const named = Object.values(mapping?.columns ?? {}).flatMap((choice) => choice?.column ?? []);
  const missing = named.find((column) => plans.length > 0 && plans.every((plan) => plan.missing.includes(column)));
  if (missing === undefined) return;
  const known = plans.map(({ name, survey }) => `${name} has ${survey.layout.names.join(', ')}`).join('; ');
  throw new UserError(`The mapping names a column "${missing}", which is not there. ${known}.`);
}
