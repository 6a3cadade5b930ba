import { resolve } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../../shared/text/user-error.ts';

/** The options that name a file to write, each with the option whose file it is meant to update, if any. */
const OUTPUTS: Record<string, string | null> = {
  output: null,
  truth: null,
  saveProfile: 'profile',
  saveMapping: 'mapping',
};
const ADD_TO_RECORDINGS = ['simulate', 'copy'];

/**
 * Runs before every command, so that no work is done for an output that will be refused.
 * The inputs are the arguments, and every other option whose help shows a FILE, a REF or a FOLDER.
 */
export async function guardOutputs(command: Command): Promise<void> {
  const values = command.opts();
  const pathsOf = (name: string): string[] => [values[name]].flat().filter((value) => typeof value === 'string');
  const fileOptions = command.options
    .filter(({ flags }) => /[<[].*(FILE|REF\b|FOLDER)/i.test(flags))
    .map((option) => option.attributeName());
  const written = new Set<string>();
  for (const [name, updated] of Object.entries(OUTPUTS)) {
    // A profile whose name does not end in .json goes among the window's, and "-" is standard output.
    const [path] = pathsOf(name).filter((each) => (name === 'saveProfile' ? /\.json$/i.test(each) : each !== '-'));
    if (path === undefined) continue;
    const { refuseToReplaceInput, refuseToReplaceRecording } = await import('../../electron/files/write-output.ts');
    const read = fileOptions.filter((option) => !(option in OUTPUTS) && option !== updated);
    refuseToReplaceInput(path, [...command.args, ...read.flatMap(pathsOf)]);
    // The recording that a command adds to is checked as it is opened.
    if (!(name === 'output' && ADD_TO_RECORDINGS.includes(command.name()))) refuseToReplaceRecording(path);
    if (written.has(resolve(path))) throw new UserError(`${path} is named for two outputs. Give each its own name.`);
    written.add(resolve(path));
  }
}
