import type { AngleSeries } from '../../math/series/angle-series.ts';
import { DEG_PER_RAD } from '../../math/series/angles.ts';
import { mean, robustSigma, rootMeanSquare, spreadIndices } from '../../math/statistics/samples.ts';
import type { Signals } from '../evidence/signals.ts';
import { bendsDeg } from '../evidence/turns.ts';
import { fitSpeed } from '../installed/speed-fit.ts';

const MOST_SPEED_CLASSES = 4;
const FEWEST_PAIRS_IN_CLASS = 60;
/** The error of a receiver's velocity is gone within about this time. What lasts longer is not its noise. */
const RECEIVER_MEMORY_S = 4;
/** The share of short-lived noise is measured only so well, and its cap at one would favour the receiver. */
const ALL_SHORT_LIVED = 0.75;
/** A receiver that smooths its course shows only part of its noise from one second to the next. */
const MOST_NOISE_PER_JITTER = 2;
/** When the vehicle's own weaving is this many times the noise, in variance, it hides whose the noise is. */
const MOST_WEAVE_PER_NOISE = 1.5;

export interface NoiseShares {
  receiverDeg: number;
  /** The receiver's part of each pair's square. */
  receiverDeg2: Float64Array;
  compassDeg: number;
  /** Across the track. */
  sigmaVelocityMps: number;
  /** False when nothing in the drive tells the two apart, and each is given half. */
  told: boolean;
}

/**
 * Splits what no cause explains between the devices. Both share the vehicle's weaving, so whichever jitters more
 * than the other holds that much more of the noise. Failing that, the receiver's part is what falls with speed.
 */
export function shareNoise(signals: Signals, residualsDeg: Float64Array, gyro: AngleSeries | null): NoiseShares {
  const { speedMps } = signals.pairs;
  const shares = byJitter(signals, residualsDeg, gyro) ?? bySpeed(speedMps, residualsDeg);
  const receiverDeg2 = residualsDeg.map((deg, i) => (shares?.[i] ?? 0.5) * deg ** 2);
  const receiverDeg = Math.sqrt(mean(receiverDeg2));
  return {
    receiverDeg,
    receiverDeg2,
    compassDeg: Math.sqrt(Math.max(0, rootMeanSquare(residualsDeg) ** 2 - receiverDeg ** 2)),
    sigmaVelocityMps: receiverDeg / DEG_PER_RAD / rootMeanSquare(speedMps.map((speed) => 1 / speed)),
    told: shares !== null,
  };
}

function byJitter(signals: Signals, residualsDeg: Float64Array, gyro: AngleSeries | null): Float64Array | null {
  const { pairs, azimuth, heading, latencyS, intervalS } = signals;
  const bendsAt = (reachS: number): Float64Array[] => [
    bendsDeg(azimuth, pairs.timeS, 0, reachS),
    bendsDeg(heading, pairs.timeS, -latencyS, reachS),
  ];
  const quickS = Math.max(1, intervalS);
  const turnsDeg = gyro && bendsDeg(gyro, pairs.timeS, 0, quickS);
  const [ofAzimuth, ofHeading] = bendsAt(quickS).map((bends) => bends.map((deg, i) => deg - (turnsDeg?.[i] || 0)));
  const [slowAzimuth, slowHeading] = bendsAt(Math.max(RECEIVER_MEMORY_S, intervalS));
  const slowDeg = slowAzimuth.map((deg, i) => deg - slowHeading[i]);

  const shares = new Float64Array(pairs.length);
  const order = spreadIndices(pairs.length, pairs.length).sort((a, b) => pairs.speedMps[a] - pairs.speedMps[b]);
  const classes = Math.max(1, Math.min(MOST_SPEED_CLASSES, Math.floor(pairs.length / FEWEST_PAIRS_IN_CLASS)));
  let [weave, noise] = [0, 0];
  for (let index = 0; index < classes; index++) {
    const rows = order.subarray((index * order.length) / classes, ((index + 1) * order.length) / classes);
    const variance = (valueAt: (row: number) => number): number => robustSigma(Float64Array.from(rows, valueAt)) ** 2;
    const [first, second] = [ofAzimuth, ofHeading].map((bends) => variance((row) => bends[row]));
    const both = variance((row) => ofAzimuth[row] - ofHeading[row]);
    // On the same pairs: those next to a stop have no slow bend, and are the noisiest.
    const shortLived =
      variance((row) => slowDeg[row]) /
      variance((row) => (Number.isNaN(slowDeg[row]) ? Number.NaN : residualsDeg[row]));
    const share =
      Math.max(0, Math.min(1, (first - second + both) / (2 * both))) * Math.min(1, (shortLived || 1) / ALL_SHORT_LIVED);
    // The usual pairs set that share, and a compass's rare large errors must not come to the receiver with it.
    const known = rows.filter((row) => !Number.isNaN(ofAzimuth[row] + residualsDeg[row]));
    const [jitterDeg, leftDeg] = [ofAzimuth, residualsDeg].map((column) =>
      rootMeanSquare(Float64Array.from(known, (row) => column[row])),
    );
    const most = ((MOST_NOISE_PER_JITTER * jitterDeg) / leftDeg) ** 2;
    for (const row of rows) shares[row] = Math.min(share, most) || 0;
    weave += Math.min(first, second);
    noise += both;
  }
  return weave < MOST_WEAVE_PER_NOISE * noise ? shares : null;
}

function bySpeed(speedMps: Float64Array, residualsDeg: Float64Array): Float64Array | null {
  const known = spreadIndices(speedMps.length, speedMps.length).filter((i) => !Number.isNaN(residualsDeg[i]));
  const [speeds, differenceDeg] = [speedMps, residualsDeg].map((column) => Float64Array.from(known, (i) => column[i]));
  const fit = fitSpeed({ length: known.length, speedMps: speeds, differenceDeg, predictedDeg: differenceDeg });
  return fit && speedMps.map((speed) => 1 / (1 + (speed / fit.crossoverMps) ** 2));
}
