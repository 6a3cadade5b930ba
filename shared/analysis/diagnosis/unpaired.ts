import { spreadIndices } from '../../math/statistics/thinning.ts';
import type { Comparable, ComparedHeading } from '../pairing/north-and-axes.ts';
import type { Cause } from '../types/finding.ts';
import { clockOffset, turnsAgree } from './causes/clock-offset.ts';
import { farDelaysS, mismatchDeg } from './evidence/alignment.ts';
import { delayed, signalsOf } from './evidence/signals.ts';

const MOST_MISMATCH_DEG = 20;

/** For two logs that share no instant: the clock offset at which they are one drive, if there is one. */
export function diagnoseUnpaired(input: Comparable, { model }: ComparedHeading, minSpeedMps: number): Cause | null {
  const { length, speedMps, azimuthDeg } = input.track;
  const moving = spreadIndices(length, length).filter(
    (i) => speedMps[i] >= minSpeedMps && !Number.isNaN(azimuthDeg[i]),
  );
  const signals = signalsOf(input, moving, model);
  const offsetS = farDelaysS(signals).find(
    (each) => turnsAgree(delayed(signals, each)) && mismatchDeg(delayed(signals, each)) < MOST_MISMATCH_DEG,
  );
  return offsetS === undefined ? null : clockOffset(offsetS, Number.NaN, signals);
}
