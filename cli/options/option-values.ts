import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseTypedNumber } from '../../shared/text/typed-number.ts';

const MOST_BANDS = 50;
const FASTEST_MPS = 1000;

/** A span of time, in seconds since the first epoch. */
export type ElapsedSpan = [fromS: number, toS: number];

type Parser<Value> = (text: string) => Value;
/** What the flag takes is a list of choices, or what a parser makes of the text and of the flag's earlier value. */
type Flag = [
  flags: string,
  description: string,
  takes?: readonly string[] | ((text: string, earlier: never) => unknown),
];

export function addOptions(command: Command, flags: (Flag | Option)[]): Command {
  for (const flag of flags) {
    const option = Array.isArray(flag) ? new Option(flag[0], flag[1]) : flag;
    const takes = Array.isArray(flag) && flag[2];
    if (takes) typeof takes === 'function' ? option.argParser(takes as Parser<unknown>) : option.choices(takes);
    command.addOption(option);
  }
  return command;
}

/** The values of those flags that were given, each under the key that the table has for it. */
export function givenValues<Values>(table: Record<string, keyof Values>, flags: object): Partial<Values> {
  const given = Object.entries(flags).filter(([flag, value]) => flag in table && value !== undefined);
  return Object.fromEntries(given.map(([flag, value]) => [table[flag], value])) as Partial<Values>;
}

/** A number within limits, with a decimal point or comma, or one of the words for its value. */
export function numberBetween<Word = never>(
  least: number,
  most: number,
  words?: Record<string, Word>,
): Parser<number | Word> {
  const named = new Map(Object.entries(words ?? {}));
  return (text) => {
    const value = parseTypedNumber(text);
    const meant = value >= least && value <= most ? value : named.get(text.trim().toLowerCase());
    if (meant !== undefined) return meant;
    throw new InvalidArgumentError(`Give a number from ${least} to ${[most, ...named.keys()].join(', or ')}.`);
  };
}

/** For an option that may be repeated. */
export function repeated<Value>(parse: Parser<Value>): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** Separated by commas, or by semicolons where the numbers have decimal commas. */
export function numberList(text: string): number[] {
  return text.split(text.includes(';') ? ';' : ',').map(parseTypedNumber);
}

export function bandEdges(text: string): number[] | 'auto' {
  if (text === 'auto') return text;
  const speedsMps = numberList(text);
  const rising = speedsMps.every((speed, i) => speed >= 0 && speed <= FASTEST_MPS && !(speed <= speedsMps[i - 1]));
  if (rising && speedsMps.length <= MOST_BANDS) return speedsMps;
  throw new InvalidArgumentError('Give rising speeds in m/s, such as 3,7.5,15, or with decimal commas "3;7,5;15".');
}

/** For an option that may be repeated. Either end may be left out. */
export function elapsedSpans(text: string, earlier: ElapsedSpan[] = []): ElapsedSpan[] {
  const [from, to, ...rest] = text.split(':');
  const fromS = from === '' ? 0 : parseTypedNumber(from);
  const toS = to === '' ? Number.POSITIVE_INFINITY : parseTypedNumber(to ?? '');
  if (fromS < toS && rest.length === 0) return [...earlier, [fromS, toS]];
  throw new InvalidArgumentError(
    'Give seconds since the start as FROM:TO, such as 60:300, or 60: for all after a minute.',
  );
}
