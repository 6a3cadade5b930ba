import type { Command } from 'commander';
import { refuseToOverwrite, writeAtomically } from '../../electron/files/write-atomically.ts';
import { inspectFile } from '../../electron/import/inspect-file.ts';
import { overlayOptions } from '../../electron/import/opened-input.ts';
import type { FileInspection } from '../../shared/contract/catalogue.ts';
import { describeGuess } from '../../shared/tables/guessing/describe-guess.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { addFileOptions, filesFromFlags, type InputFlags } from '../options/input-options.ts';
import { factList, printJson, printSections } from '../output/text-table.ts';

interface Flags extends InputFlags {
  json?: boolean;
  saveMapping?: string;
}

export function define(command: Command): void {
  command
    .description("say what each file is, and how a table's columns would be read")
    .option('--json', 'print JSON')
    .option('--save-mapping <FILE>', "write the table's mapping, to edit and to give to --mapping");
  addFileOptions(command).action(inspect);
}

async function inspect(paths: string[], flags: Flags): Promise<void> {
  const { files, options } = await filesFromFlags(paths, flags);
  const inspections: FileInspection[] = [];
  for (const { path, ...own } of files)
    inspections.push((await inspectFile({ path, ...overlayOptions(options, own) })).inspection);
  if (flags.saveMapping !== undefined) saveMapping(flags.saveMapping, paths, inspections);
  if (flags.json) printJson(inspections);
  else printSections(inspections.map(describe));
  if (inspections.some(({ problem }) => problem)) process.exitCode = 1;
}

function saveMapping(target: string, paths: string[], inspections: FileInspection[]): void {
  const tables = inspections.flatMap(({ table }) => table ?? []);
  if (tables.length !== 1) throw new UserError(`--save-mapping needs one table, and there are ${tables.length}.`);
  refuseToOverwrite(target, paths);
  writeAtomically(target, `${JSON.stringify(tables[0].mapping, null, 2)}\n`);
}

function describe({ name, format, encoding, problem, table }: FileInspection): string {
  const columns = Object.entries(table?.mapping.columns ?? {}).flatMap(([quantity, choice]): [string, string][] =>
    choice ? [[`  ${quantity}`, choice.unit ? `${choice.column} [${choice.unit}]` : choice.column]] : [],
  );
  const lines = [
    format && `${name}: ${[format, encoding].filter(Boolean).join(', ')}`,
    columns.length > 0 && factList(columns),
    ...(table ? describeGuess(name, table) : []),
    problem,
  ];
  return lines.filter(Boolean).join('\n');
}
