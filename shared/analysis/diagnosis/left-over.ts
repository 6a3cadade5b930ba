import type { Cause } from '../types/finding.ts';
import { compassNoise } from './causes/compass-noise.ts';
import { disturbance } from './causes/disturbance.ts';
import { gnssNoise } from './causes/gnss-noise.ts';
import { shareNoise } from './evidence/noise-shares.ts';
import { type Examined, originOf } from './examination.ts';
import type { Explained } from './fitted-causes.ts';
import { findBursts } from './fitting/bursts.ts';

/** Divides what no fit explains into bursts and noise, and lays each to the compass or the receiver. */
export function leftOver(
  { signals, residualsDeg, turnEffectsDeg }: Explained,
  { input, figures }: Examined,
): (Cause | null)[] {
  const gyro = input.gyro ?? null;
  const { length, speedMps } = signals.pairs;
  const all = findBursts(signals, residualsDeg, gyro, figures.disturbances);
  const bursts = all.filter(({ from, to, peakDeg }) =>
    turnEffectsDeg.subarray(Math.max(0, from - 2), to + 2).every((deg) => deg < peakDeg / 2),
  );
  const quietDeg = residualsDeg.slice();
  for (const { from, to } of all) quietDeg.fill(Number.NaN, from, to);
  const noise = shareNoise(signals, quietDeg, gyro);
  const shownBy = gyro ? 'gyro' : 'field';
  return [
    disturbance(bursts, length, originOf(input), bursts.some(({ witnessed }) => witnessed) ? shownBy : 'azimuth'),
    input.referenceHeading ? null : gnssNoise(noise, bursts, speedMps, originOf(input)),
    compassNoise(noise),
  ];
}
