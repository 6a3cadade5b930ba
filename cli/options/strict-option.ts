import { type Command, Option } from 'commander';
import type { AnalysisSettings } from '../../shared/analysis/types/settings.ts';
import { UserError } from '../../shared/text/user-error.ts';

const EXIT_FAIL = 2;
const EXIT_CANNOT_TELL = 3;

export interface StrictFlags {
  strict?: boolean;
}

export function addStrictOption(command: Command): Command {
  const description = `exit with ${EXIT_FAIL} for a fail and ${EXIT_CANNOT_TELL} for cannot tell; needs a limit`;
  return command.addOption(new Option('--strict', description).helpGroup('Limits for pass or fail:'));
}

/** A limit may come from a flag, a test definition or the recording, so this is known only once they are read. */
export function requireLimit({ strict }: StrictFlags, { limits }: Pick<AnalysisSettings, 'limits'>): void {
  const { fromSpeedMps: _, ...set } = limits;
  if (strict && Object.values(set).every((limit) => limit === null))
    throw new UserError('--strict needs a limit to judge by, such as --limit-rms 2, or a --test that has one.');
}

/** Of several results, a fail outweighs one that cannot be told. */
export function exitStrictly({ strict }: StrictFlags, results: (boolean | null)[]): void {
  if (strict && results.includes(false)) process.exitCode = EXIT_FAIL;
  else if (strict && results.includes(null)) process.exitCode = EXIT_CANNOT_TELL;
}
