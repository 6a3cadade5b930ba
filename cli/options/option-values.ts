import { InvalidArgumentError } from 'commander';
import { parseTypedNumber } from '../../shared/text/typed-number.ts';

/** A parser for an option that takes a number within limits, with a decimal point or comma. */
export function numberBetween(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = parseTypedNumber(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
  };
}
