import { Command, CommanderError } from 'commander';
import packageJson from '../package.json' with { type: 'json' };
import { guardOutputs } from './options/output-guard.ts';
import { printFailure, printNote } from './output/warnings.ts';

const COMMANDS = [
  'record',
  'analyze',
  'batch',
  'solve',
  'calibrate',
  'correction',
  'report',
  'export',
  'copy',
  'inspect',
  'predict',
  'simulate',
  'ports',
  'serve',
];

const program = new Command('azimuth')
  .description(packageJson.description)
  .version(packageJson.version)
  .showSuggestionAfterError()
  .exitOverride()
  .configureOutput({ outputError: (text) => printNote(text.trimEnd().replace(/\n(?=\(Did you mean)/, ' ')) })
  .hook('preAction', (_, command) => guardOutputs(command));

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit(0);
});

async function run(): Promise<void> {
  // Loading only the command that was asked for keeps native modules and fonts out of every other start.
  const asked = COMMANDS.filter((name) => name === process.argv[2]);
  const isVersion = ['--version', '-V'].includes(process.argv[2] ?? '');
  for (const name of asked.length > 0 || isVersion ? asked : COMMANDS) {
    const { define } = await import(`./commands/${name}.ts`);
    define(program.command(name));
  }
  await program.parseAsync();
}

/** Not awaited here, since the command is also built as a script. */
export const finished = run().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode;
  else {
    printFailure(error instanceof Error ? error.message : String(error));
    if (process.env.AZIMUTH_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
    process.exitCode = 1;
  }
});
