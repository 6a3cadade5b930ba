import { oneLine } from '../../shared/text/markup.ts';

let held: string[] = [];

/** One line on standard error. */
export function printNote(note: string): void {
  process.stderr.write(`${oneLine(note)}\n`);
}

export function printWarnings(warnings: Iterable<string>): void {
  for (const warning of warnings) {
    printNote(`warning: ${warning}`);
    held = held.filter((each) => each !== warning);
  }
}

/** Keeps what reading the input has shown, for a command that then fails before it prints its warnings. */
export function holdWarnings(warnings: string[]): void {
  held = warnings;
}

export function printFailure(message: string): void {
  printWarnings(new Set(held.filter((warning) => !message.includes(warning))));
  printNote(`azimuth: ${message}`);
}
