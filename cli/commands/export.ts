import { once } from 'node:events';
import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { rawBytes, rawWarnings } from '../../electron/export/raw-bytes.ts';
import { prepareExport } from '../../electron/export/write-export.ts';
import type { Chunks } from '../../electron/files/write-atomically.ts';
import { writeOutput } from '../../electron/files/write-output.ts';
import type { OpenedInput } from '../../electron/import/opened-input.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../../shared/output/report/document/output-options.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { type AnalysisFlags, addAnalysisOptions, readWithSettings } from '../options/analysis-options.ts';
import { readInputs } from '../options/input-options.ts';
import { addAcceptanceOptions } from '../options/reference-option.ts';
import { printWarnings } from '../output/warnings.ts';

interface Flags extends AnalysisFlags {
  format?: ExportFormat;
  output?: string;
  decimalComma?: boolean;
  stream?: string;
}

export function define(command: Command): void {
  command
    .description('write each epoch as a table or a track, or give back the raw bytes')
    .addOption(new Option('--format <FORMAT>', "(default: by the output's extension)").choices(EXPORT_FORMATS))
    .option('-o, --output <FILE>', 'where to write (default: standard output)')
    .option('--decimal-comma', 'for csv: semicolons and decimal commas')
    .option('--stream <gnss|compass|NAME>', 'for raw: which port or file');
  addAnalysisOptions(addAcceptanceOptions(command)).action(exportFiles);
}

async function exportFiles(paths: string[], flags: Flags): Promise<void> {
  const format = chooseFormat(flags);
  const output = flags.output === '-' ? undefined : flags.output;
  const chunks = await contentOf(paths, flags, format);
  if (output !== undefined) return printWarnings(writeOutput(output, chunks));
  for (const chunk of chunks) {
    // A reader may reuse its buffer, and a pipe may write later.
    if (!process.stdout.write(Buffer.from(chunk))) await once(process.stdout, 'drain');
  }
}

function chooseFormat({ format: given, output = '', decimalComma, stream }: Flags): ExportFormat {
  const format = given ?? EXPORT_FORMATS.find((name) => extname(output).toLowerCase() === `.${name}`);
  if (!format) throw new UserError(`Say what to export with --format ${EXPORT_FORMATS.join('|')}.`);
  if (decimalComma && format !== 'csv') throw new UserError('--decimal-comma is only for --format csv.');
  if (stream !== undefined && format !== 'raw') throw new UserError('--stream is only for --format raw.');
  return format;
}

function* rawWithWarnings(inputs: OpenedInput[], stream: string | undefined): Iterable<Uint8Array> {
  yield* rawBytes(inputs, stream);
  printWarnings(rawWarnings(inputs));
}

async function contentOf(paths: string[], flags: Flags, format: ExportFormat): Promise<Chunks> {
  if (format === 'raw') return rawWithWarnings((await readInputs(paths, flags)).inputs, flags.stream);
  const { chunks, warnings } = prepareExport(await readWithSettings(paths, flags), { ...flags, format });
  printWarnings(warnings);
  return chunks;
}
