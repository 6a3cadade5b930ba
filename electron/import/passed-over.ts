import { basename } from 'node:path';
import { listed } from '../../shared/text/about-inputs.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { FileInput } from './file-inputs.ts';
import type { OpenedInput } from './opened-input.ts';

const MOST_NAMED = 6;
/** Why a file is simply no log, which needs no more words than its name. */
const HOLDS_NOTHING = / is (empty|not recognised|JSON)|none of its columns|a header but no rows/;

/** A file among several that gives nothing. */
export interface PassedOver {
  name: string;
  /** A sentence that names the file. None if it is known to be of no use. */
  reason?: string;
}

/** The outcome of opening several files, of which some may be of no use. */
export interface Gathered {
  inputs: OpenedInput[];
  passedOver: PassedOver[];
}

/** Adds what `open` gives, or notes why it gives nothing. A `fatal` error ends the gathering. */
export async function gather(
  into: Gathered,
  name: string,
  open: () => Promise<Gathered>,
  fatal?: typeof UserError,
): Promise<void> {
  try {
    const { inputs, passedOver } = await open();
    into.inputs.push(...inputs);
    into.passedOver.push(...passedOver);
  } catch (error) {
    if (!(error instanceof UserError) || (fatal && error instanceof fatal)) throw error;
    into.passedOver.push({ name, reason: error.message });
  }
}

/** Among other files, a table of other things is one more extra file. Alone, it is refused with its columns. */
export function withoutIdleTables({ inputs, passedOver }: Gathered): Gathered {
  const problemOf = (input: OpenedInput): string => (input as Partial<FileInput>).reading?.table?.plan.problem ?? '';
  const idle = inputs.filter((input) => HOLDS_NOTHING.test(problemOf(input)));
  if (idle.length === inputs.length) return { inputs, passedOver };
  return {
    inputs: inputs.filter((input) => !idle.includes(input)),
    passedOver: [...passedOver, ...idle.map(({ name }) => ({ name: basename(name) }))],
  };
}

function isTelling({ reason }: PassedOver): boolean {
  return reason !== undefined && !HOLDS_NOTHING.test(reason);
}

function namesOf(files: PassedOver[]): string {
  return listed(
    files.map(({ name }) => name),
    MOST_NAMED,
  );
}

export function describePassedOver(files: PassedOver[]): string[] {
  const idle = files.filter((file) => !isTelling(file));
  return [
    ...(idle.length > 0 ? [`Passed over, as holding nothing that is read: ${namesOf(idle)}.`] : []),
    ...files.filter(isTelling).map(({ reason }) => `Passed over: ${reason}`),
  ];
}

/** The cause comes first: that of the one file, or of the first that says more than that it is no log. */
export function nothingUsable(archiveName: string, files: PassedOver[]): UserError {
  const cause = (files.length === 1 ? files[0] : files.find(isTelling))?.reason;
  const holds = files.length === 0 ? 'It has no files but pictures and documents, if any' : `It has ${namesOf(files)}`;
  return new UserError(cause ?? `No log or table is recognised in ${archiveName}. ${holds}.`);
}

/** The first input tells these whenever it is read. */
export function withWarnings(inputs: OpenedInput[], warnings: string[]): OpenedInput[] {
  if (warnings.length === 0) return inputs;
  const [first, ...rest] = inputs;
  const read: OpenedInput['read'] = (sink, onProgress) => {
    for (const warning of warnings) sink.warn(warning);
    first.read(sink, onProgress);
  };
  return [{ ...first, read }, ...rest];
}
