import type { Command } from 'commander';
import { writeOutput } from '../../electron/files/write-output.ts';
import { type Contents, inspectFile, listContents } from '../../electron/import/inspect-file.ts';
import { openInputs } from '../../electron/import/open-inputs.ts';
import { overlayOptions } from '../../electron/import/opened-input.ts';
import type { FileInspection } from '../../shared/contract/catalogue.ts';
import { describeGuess } from '../../shared/decode/tables/guessing/describe-guess.ts';
import { skippedNotes } from '../../shared/model/tally.ts';
import { listed } from '../../shared/text/about-inputs.ts';
import { oneLine } from '../../shared/text/markup.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { addFileOptions, filesFromFlags, type InputFlags } from '../options/input-options.ts';
import { withProgress } from '../output/progress-line.ts';
import { factList, printJson, printSections } from '../output/text-table.ts';
import { printWarnings } from '../output/warnings.ts';

const MOST_KINDS_NAMED = 8;

interface Flags extends InputFlags {
  json?: boolean;
  saveMapping?: string;
}

type Described = FileInspection & { contents?: Contents };

export function define(command: Command): void {
  command
    .description("say what each file is, which sources a log holds, and how a table's columns would be read")
    .option('--json', 'print JSON')
    .option('--save-mapping <FILE>', "write the table's mapping, to edit and to give to --mapping");
  addFileOptions(command).action(inspect);
}

async function inspect(paths: string[], flags: Flags): Promise<void> {
  const { files, options } = await filesFromFlags(paths, flags);
  const inspections: Described[] = [];
  for (const { path, ...own } of files) {
    const reading = overlayOptions(options, own);
    const { inspection, recordingPath, ...found } = await inspectFile({ path, ...reading });
    const inputs = recordingPath ? await openInputs([{ path: recordingPath, name: path }], reading) : found.inputs;
    if (inspection.problem || inputs.length === 0) inspections.push(inspection);
    else
      inspections.push({ ...inspection, ...withProgress('Reading', (onProgress) => listContents(inputs, onProgress)) });
  }
  if (flags.saveMapping !== undefined) saveMapping(flags.saveMapping, inspections);
  if (flags.json) printJson(inspections);
  else
    printSections(
      inspections.flatMap((each) => [each, ...(each.members?.filter(({ table }) => table) ?? [])]).map(describe),
    );
  if (inspections.some(({ problem }) => problem)) process.exitCode = 1;
}

function saveMapping(target: string, inspections: FileInspection[]): void {
  const tables = inspections.flatMap((each) => each.members ?? each).flatMap(({ table }) => table ?? []);
  if (tables.length !== 1) throw new UserError(`--save-mapping needs one table, and there are ${tables.length}.`);
  printWarnings(writeOutput(target, `${JSON.stringify(tables[0].mapping, null, 2)}\n`));
}

function describe({ name, format, encoding, problem, table, members, notes, contents }: Described): string {
  const columns = Object.entries(table?.mapping.columns ?? {}).flatMap(([quantity, choice]) =>
    choice ? [[`  ${quantity}`, choice.unit ? `${choice.column} [${choice.unit}]` : choice.column]] : [],
  );
  const sources = (contents?.sources ?? []).map(({ name, gives, samples }) => [`  ${name}`, `${samples} × ${gives}`]);
  const unused = Object.entries(contents?.tally.ignored ?? {}).sort(([, a], [, b]) => b - a);
  const ignored = unused.map(([kind, count]) => `${count} × ${kind}`);
  const lines = [
    format && `${name}: ${[format, encoding].filter(Boolean).join(', ')}`,
    ...(members ?? []).filter((member) => !member.table).map((member) => `  ${member.name}: ${member.format}`),
    ...[columns, sources].flatMap((facts) => (facts.length > 0 ? factList(facts).split('\n') : [])),
    ...(table ? describeGuess(name, table) : []),
    ...new Set([...(contents?.warnings ?? []), ...(notes ?? [])]),
    ...(contents ? skippedNotes(contents.tally) : []),
    ignored.length > 0 && `Of no use here: ${listed(ignored, MOST_KINDS_NAMED)}.`,
    problem,
  ];
  return lines.flatMap((line) => (line ? oneLine(line) : [])).join('\n');
}
