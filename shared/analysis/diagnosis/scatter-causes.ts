import type { AngleSeries } from '../../math/series/angle-series.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import { mean, quantile, rootMeanSquare } from '../../math/statistics/samples.ts';
import type { Stretch } from '../evidence/cause.ts';
import { cause, placeOf, plainSize, severityOf } from '../evidence/cause.ts';
import type { Signals } from '../evidence/signals.ts';
import { bendsDeg } from '../evidence/turns.ts';
import { usualScatterDeg } from '../fit/weights.ts';
import type { Cause, Evidence, FindingKind } from '../types/finding.ts';
import type { NoiseShares } from './noise-shares.ts';

const LARGE_PEAK_DEG = 10;
/** In the open an ordinary receiver is well under this. Its noise at a crawl is then geometry, and no fault. */
const POOR_VELOCITY_MPS = 0.25;
const TOLERATED_NOISE_DEG = 2;
const ORDINARY_COMPASS_DEG = 1.5;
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

export function disturbance(all: Burst[], pairs: number, originS: number, witness: Evidence['witness']): Cause | null {
  const bursts = all.filter(({ culprit }) => culprit === 'compass');
  if (bursts.length === 0) return null;
  const partDeg = Math.sqrt(sumOf(bursts, 'compass') / pairs);
  const peakDeg = peakDegOf(bursts);
  const place = placeOf(bursts, pairs, originS, ({ sumDeg2 }) => sumDeg2);
  return cause('disturbance', severityOf(partDeg, peakDeg >= LARGE_PEAK_DEG && bursts.length > 1), {
    size: plainSize(peakDeg, 'deg'),
    partDeg,
    ...place,
    actions: witness === 'azimuth' ? place.actions : [{ type: 'exclude-disturbed' }],
    evidence: { witness, ...place.evidence },
  });
}

/** The azimuth's scatter, and the bursts in which it swung. Where those are the larger part, it says where they are. */
export function gnssNoise(noise: NoiseShares, all: Burst[], speedsMps: Float64Array, originS: number): Cause {
  const glitchesDeg = Math.sqrt(sumOf(all, 'receiver') / speedsMps.length);
  const partDeg = Math.hypot(noise.receiverDeg, glitchesDeg);
  const sigmaVelocityMps = (noise.sigmaVelocityMps * partDeg) / noise.receiverDeg || 0;
  const poor = sigmaVelocityMps > POOR_VELOCITY_MPS || glitchesDeg > TOLERATED_NOISE_DEG;
  const found = cause('gnss-noise', poor ? severityOf(partDeg, true) : 'note', {
    size: plainSize(partDeg, 'deg'),
    partDeg,
    alternatives: noise.told ? [] : ['compass-noise'],
  });
  if (glitchesDeg > noise.receiverDeg) {
    const glitches = all.filter(({ culprit }) => culprit === 'receiver');
    // A glitch comes back. If the drive ends first, it may have been a turn that the compass missed.
    const atEnd = glitches.filter(({ to }) => to === speedsMps.length);
    const lasts = 2 * sumOf(atEnd, 'receiver') > sumOf(glitches, 'receiver');
    const place = placeOf(glitches, speedsMps.length, originS, ({ sumDeg2 }) => sumDeg2);
    return {
      ...found,
      ...place,
      alternatives: lasts ? ['frozen-compass'] : found.alternatives,
      evidence: { ...place.evidence, peakDeg: peakDegOf(glitches), withoutDeg: noise.receiverDeg },
    };
  }
  const speedMps = noise.receiverDeg > TOLERATED_NOISE_DEG ? quietFromMps(noise, speedsMps) : null;
  return speedMps === null ? found : { ...found, actions: [{ type: 'set-min-speed', speedMps }] };
}

/** The least whole speed from which the noise is tolerable, if a fair part of the drive is as fast. */
function quietFromMps({ receiverDeg2 }: NoiseShares, speedsMps: Float64Array): number | null {
  const fastMps = quantile(speedsMps, 0.8);
  // Only a speed just above some pair's leaves out anything more, so absurd speeds cost no more steps than pairs.
  const stepsMps = [...new Set([1, ...speedsMps.map((speedMps) => Math.floor(speedMps) + 1).sort()])];
  const isQuiet = (fromMps: number): boolean =>
    mean(receiverDeg2.filter((_, i) => speedsMps[i] >= fromMps)) <= TOLERATED_NOISE_DEG ** 2;
  return stepsMps.find((fromMps) => fromMps < fastMps && isQuiet(fromMps)) ?? null;
}

/** All that wanders in the heading and has no other cause. `suspects` are the vehicle's motions that could be it too. */
export function compassNoise({ compassDeg, receiverDeg, told }: NoiseShares, suspects: FindingKind[]): Cause {
  // The split is rough, so a part well below the receiver's may be the receiver's too.
  const plain = compassDeg > Math.max(ORDINARY_COMPASS_DEG, 0.7 * receiverDeg);
  return cause('compass-noise', plain ? severityOf(compassDeg / ORDINARY_COMPASS_DEG, true) : 'note', {
    size: plainSize(compassDeg, 'deg'),
    partDeg: compassDeg,
    alternatives: [...(told ? [] : (['gnss-noise'] as const)), ...suspects],
  });
}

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
    const swingsDeg = (series: AngleSeries, shiftS: number): Float64Array =>
      bendsDeg(series, timesS, shiftS, reachS).map((deg, i) => deg - (turnsDeg?.[i] || 0));
    const swings = [swingsDeg(signals.heading, -signals.latencyS), swingsDeg(signals.azimuth, 0)];
    const [compassDeg, receiverDeg] = swings.map(rootMeanSquare);
    // A corner can cancel a burst, and the sound device then swings more than the two differ.
    const burstDeg = rootMeanSquare(swings[0].map((deg, i) => deg - swings[1][i]));
    if (Math.min(compassDeg, burstDeg) > PLAIN_RATIO * Math.max(receiverDeg, usualDeg)) return 'compass';
    if (Math.min(receiverDeg, burstDeg) > PLAIN_RATIO * Math.max(compassDeg, usualDeg)) return 'receiver';
  }
  return null;
}
