import { InvalidArgumentError } from 'commander';
import { parseTypedNumber } from '../../shared/text/typed-number.ts';

const MOST_BANDS = 50;
const FASTEST_MPS = 1000;

/** A span of time, in seconds since the first epoch. */
export type ElapsedSpan = [fromS: number, toS: number];

export function numberOrAuto(least: number, most: number): (text: string) => number | 'auto' {
  return (text) => {
    if (text.trim().toLowerCase() === 'auto') return 'auto';
    const value = parseTypedNumber(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}, or auto.`);
  };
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
