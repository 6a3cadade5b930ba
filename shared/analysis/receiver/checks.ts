import type { Interval } from '../../math/statistics/interval.ts';
import type { LimitCheck } from '../types/judgement.ts';
import type { ReceiverFigure } from './acceptance.ts';

/** A figure of the compass or of the receiver, against its limit. The keys that end in `Deg` are NaN for other units. */
export interface Check extends Omit<LimitCheck, 'figure'> {
  figure: LimitCheck['figure'] | ReceiverFigure;
  unit: 'deg' | 'm/s' | 'm';
  value: number;
  limit: number;
  interval: Interval;
  /** Of the size of the receiver's error. NaN for a compass. */
  percentile95: number;
}

/** The one result of a drive, which every view of it shows. */
export interface Acceptance {
  checks: Check[];
  /** Null when no limit is set, or when none failed but one could not be judged. */
  passed: boolean | null;
  passedReason: string | null;
  /** What was taken out of the figures, and what was cut from the drive. */
  caveats: string[];
}
