import { readFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { logoFrom, PAPER_SIZES, type ReportOptions } from '../../shared/output/report/document/output-options.ts';
import { UserError } from '../../shared/text/user-error.ts';

export type LetterheadFlags = Omit<ReportOptions, 'format'>;

/** What any report may carry, of one drive or of many. */
export function addLetterheadOptions(command: Command): Command {
  return command
    .addOption(new Option('--paper <SIZE>', 'of a PDF (default: a4)').choices(PAPER_SIZES))
    .option('--title <TEXT>', "(default: the recording's or the file's name)")
    .option('--author <NAME>', 'printed beside the line for the signature')
    .option('--organisation <NAME>', 'printed at the head')
    .option('--test-number <TEXT>', 'printed at the head, and at the foot of each page')
    .option('--logo <FILE>', 'a PNG or JPEG picture for the head')
    .option('--details', 'the full report, with every chart and table (default: at most three pages)');
}

/** The flags as a report's options, with the logo read. */
export function letterheadFrom({ logo, ...flags }: LetterheadFlags): LetterheadFlags {
  return { ...flags, logo: logo && logoFrom(readLogo(logo), logo) };
}

function readLogo(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new UserError(`The logo ${path} cannot be read (${(error as NodeJS.ErrnoException).code}). Check its name.`);
  }
}
