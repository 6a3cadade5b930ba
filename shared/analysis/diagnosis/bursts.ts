import type { AngleSeries } from '../../math/series/angle-series.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import { rootMeanSquare } from '../../math/statistics/moments.ts';
import type { Stretch } from '../evidence/cause.ts';
import type { Signals } from '../evidence/signals.ts';
import { bendsDeg } from '../evidence/turns.ts';
import { usualScatterDeg } from '../fit/weights.ts';

const PEAK_SIGMAS = 5;
const EDGE_SIGMAS = 1.5;
const SMALLEST_PEAK_DEG = 4;
/** One device must swing this many times as far as the other to be blamed by itself. */
const PLAIN_RATIO = 2;
/** With longer steps, a vehicle's own turns look like swings. */
const SPARSEST_S = 2.5;
/** One small glitch of the receiver's does not decide for all the large bursts. */
const LEAST_SHARE_CLEAR = 0.1;
const INSTANTS = 12;
/** Of a burst's length. */
const REACH_SHARES = [1 / 8, 1 / 3];

/** A stretch of pairs that stand far out of the usual scatter. */
export interface Burst extends Stretch {
  peakDeg: number;
  sumDeg2: number;
  culprit: 'compass' | 'receiver' | null;
  /** The gyro or the field shows a disturbance there too. */
  witnessed: boolean;
}

/**
 * Each burst is laid to the device that swings in it: against the gyro where there is one, else against a steady
 * turn. Where that is unclear, as in a corner, it goes to the device that has caused most of the others.
 */
export function findBursts(
  signals: Signals,
  residualsDeg: Float64Array,
  gyro: AngleSeries | null,
  disturbed: TimeSpan[],
): Burst[] {
  const { timeS, speedMps, length } = signals.pairs;
  const sigmasDeg = usualScatterDeg(residualsDeg, speedMps);
  const standsOut = (i: number, sign: number): boolean => sign * residualsDeg[i] > EDGE_SIGMAS * sigmasDeg[i];
  const bursts: Burst[] = [];
  for (let from = 0, to = 1; from < length; from = to++) {
    const sign = Math.sign(residualsDeg[from]);
    if (!standsOut(from, sign)) continue;
    let [peak, sumDeg2] = [from, residualsDeg[from] ** 2];
    for (; to < length && standsOut(to, sign); to++) {
      if (sign * residualsDeg[to] > sign * residualsDeg[peak]) peak = to;
      sumDeg2 += residualsDeg[to] ** 2;
    }
    const peakDeg = Math.min(180, Math.abs(residualsDeg[peak]));
    if (peakDeg < Math.max(SMALLEST_PEAK_DEG, PEAK_SIGMAS * sigmasDeg[peak])) continue;
    const span = { startS: timeS[from], endS: timeS[to - 1] };
    const witnessed = disturbed.some(({ startS, endS }) => startS <= timeS[peak] && timeS[peak] <= endS);
    const culprit = witnessed ? 'compass' : swinger(signals, span, gyro, sigmasDeg[peak]);
    bursts.push({ ...span, from, to, peakDeg, sumDeg2, culprit, witnessed });
  }
  const [compassDeg2, receiverDeg2, unclearDeg2] = (['compass', 'receiver', null] as const).map((device) =>
    sumOf(bursts, device),
  );
  const usual = receiverDeg2 > Math.max(compassDeg2, LEAST_SHARE_CLEAR * unclearDeg2) ? 'receiver' : 'compass';
  return bursts.map((burst) => ({ ...burst, culprit: burst.culprit ?? usual }));
}

export function sumOf(bursts: Burst[], device: Burst['culprit']): number {
  return bursts.reduce((sum, { culprit, sumDeg2 }) => sum + (culprit === device ? sumDeg2 : 0), 0);
}

export function peakDegOf(bursts: Burst[]): number {
  return Math.max(...bursts.map(({ peakDeg }) => peakDeg));
}

/** A swing within `usualDeg` is a device's own noise. That may hide a smooth burst, which a longer reach then shows. */
function swinger(
  signals: Signals,
  { startS, endS }: TimeSpan,
  gyro: AngleSeries | null,
  usualDeg: number,
): Burst['culprit'] {
  if (signals.intervalS > SPARSEST_S) return null;
  const timesS = new Float64Array(INSTANTS).map((_, i) => startS + ((endS - startS) * i) / (INSTANTS - 1));
  for (const share of REACH_SHARES) {
    const reachS = Math.max(1, signals.intervalS, share * (endS - startS));
    const turnsDeg = gyro && bendsDeg(gyro, timesS, 0, reachS);
    const swingDeg = (series: AngleSeries, shiftS: number): number =>
      rootMeanSquare(bendsDeg(series, timesS, shiftS, reachS).map((deg, i) => deg - (turnsDeg?.[i] || 0)));
    const [compassDeg, receiverDeg] = [swingDeg(signals.heading, -signals.latencyS), swingDeg(signals.azimuth, 0)];
    if (compassDeg > PLAIN_RATIO * Math.max(receiverDeg, usualDeg)) return 'compass';
    if (receiverDeg > PLAIN_RATIO * Math.max(compassDeg, usualDeg)) return 'receiver';
  }
  return null;
}
