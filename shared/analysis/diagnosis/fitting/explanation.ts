import type { Cause, FindingKind, Size } from '../../types/finding.ts';
import type { Pairs } from '../evidence/signals.ts';

/** What the vehicle did at each pair. */
export interface Motion extends Pairs {
  /** Where it pointed, free of the noise that is to be explained. */
  directionDeg: Float64Array;
  turnRateDegps: Float64Array;
  oneHeading: boolean;
  /** The drive's first epoch. */
  originS: number;
}

/** A cause as columns of a linear model of azimuth − heading. */
export interface Explanation {
  kind: FindingKind;
  columns: Float64Array[];
  /** Holds a coefficient that the drive does not determine near zero: the mean square of a column that counts half. */
  ridge: number;
  /** The logarithm of the held-out loss must fall by this much. A rarer or more pliable cause costs more. */
  cost: number;
  /** Set when it was made for the heading with the lag taken out, or without, and holds only for that. */
  withLag?: boolean;
  /** What a size adds to that, where some sizes are unlikely. */
  costOfSize?(size: number): number;
  /** It changes slowly, as a compass's own wander does, and must stand clear of that. */
  slow?: boolean;
  /** A cause that has all but the same column on this drive. */
  twin?: FindingKind;
  unit: Size['unit'];
  size(coefficients: number[]): number;
  describe(fitted: Fitted): Pick<Cause, 'severity'> & Partial<Cause>;
}

export interface Fitted {
  coefficients: number[];
  size: Size;
  partDeg: number;
  /** Another cause would do as well. */
  rivalled: boolean;
  /** The end of the size's interval that is nearer to zero, without its sign. */
  leastSize: number;
}

/** Finds the row at which the bias, and the deviation too if `curve`, best take new values. −1 if there is none. */
export type SplitFinder = (curve: boolean) => number;

export function predicted(columns: Float64Array[], coefficients: number[]): Float64Array {
  const values = new Float64Array(columns[0].length);
  columns.forEach((column, c) => {
    if (coefficients[c] !== 0) for (let i = 0; i < values.length; i++) values[i] += coefficients[c] * column[i];
  });
  return values;
}
