/** A 95% confidence interval that allows for correlation in time. Both ends are NaN when there is too little data. */
export interface Interval {
  low: number;
  high: number;
}

export const UNKNOWN_INTERVAL: Interval = { low: Number.NaN, high: Number.NaN };
