import type { Comparable } from '../../shared/analysis/pairing/north-and-axes.ts';
import { analysisSettings } from '../../shared/analysis/types/settings.ts';
import { blankTrackRow, deriveAzimuth } from '../../shared/azimuth/azimuth.ts';
import { TableBuilder } from '../../shared/math/series/table.ts';
import { SeededRandom } from '../../shared/math/statistics/random.ts';
import { COMPASS_COLUMNS } from '../../shared/model/compass.ts';
import { TRACK_COLUMNS } from '../../shared/model/track.ts';
import { analyzeTrack } from '../../shared/output/answer/analyze-track.ts';

/** A negative speed is reversing. */
export type Leg = [durationS: number, speedMps: number, turnRateDegps?: number];

const RAD = Math.PI / 180;
const DEFAULTS = {
  seed: 1,
  gnssHz: 1,
  compassHz: 10,
  /** Of the compass's samples after the epochs, as a share of its interval. */
  compassPhase: 0,
  sigmaVelocityMps: 0.05,
  sigmaMagDeg: 0.3,
  /** The correlation time of both noises. */
  memoryS: 0,
  biasDeg: 0,
  latencyS: 0,
  /** East and north. */
  currentMps: [0, 0],
  /** B, C, D and E. */
  deviation: [0, 0, 0, 0],
  /** From the Earth's field, forward, right and down, to what the sensor reads. */
  sensor: (forward: number, right: number, down: number, _timeS: number) => [forward, right, down],
  /** From the true reading to what the device reports. */
  device: (headingDeg: number, _timeS: number) => headingDeg,
};
export type Truth = Partial<typeof DEFAULTS>;

/** A full circle each way, and straights between. */
export const SWING: Leg[] = [
  [20, 5],
  [40, 5, 9],
  [15, 5],
  [40, 5, -9],
  [20, 5],
  [10, 5, 9],
  [20, 5],
  [15, 5, -9],
  [20, 5],
];

/** A first-order Gauss-Markov series. */
function noiseSource(random: SeededRandom, sigma: number, intervalS: number, memoryS: number) {
  const kept = Math.exp(-intervalS / memoryS);
  let value = random.gaussian();
  return () => {
    value = kept * value + Math.sqrt(1 - kept * kept) * random.gaussian();
    return sigma * value;
  };
}

/** A track and a compass as tables, with noise that may be correlated in time. The declination is zero. */
export function syntheticDrive(legs: Leg[], truth: Truth = {}): Comparable {
  const t = { ...DEFAULTS, ...truth };
  const random = new SeededRandom(t.seed);
  const durationS = legs.reduce((sum, [legS]) => sum + legS, 0);
  const track = new TableBuilder(TRACK_COLUMNS);
  const [east, north] = [0, 1].map(() => noiseSource(random, t.sigmaVelocityMps, 1 / t.gnssHz, t.memoryS));
  const gnssState = follow(legs);
  for (let tick = 0; tick < durationS * t.gnssHz; tick++) {
    const timeS = tick / t.gnssHz;
    const { speedMps, headingDeg } = gnssState(timeS - t.latencyS);
    const veMps = speedMps * Math.sin(headingDeg * RAD) + t.currentMps[0] + east();
    const vnMps = speedMps * Math.cos(headingDeg * RAD) + t.currentMps[1] + north();
    track.push(deriveAzimuth({ ...blankTrackRow(), timeS, latDeg: 48, lonDeg: 11, veMps, vnMps, quality: 2 }));
  }
  const samples = new TableBuilder(COMPASS_COLUMNS);
  const jitter = noiseSource(random, t.sigmaMagDeg, 1 / t.compassHz, t.memoryS);
  const compassState = follow(legs);
  for (let tick = 0; tick < durationS * t.compassHz; tick++) {
    const timeS = (tick + t.compassPhase) / t.compassHz;
    const readDeg = deviated(compassState(timeS).headingDeg - t.biasDeg, t.deviation) + jitter();
    const [fieldX, fieldY, fieldZ] = t.sensor(21 * Math.cos(readDeg * RAD), -21 * Math.sin(readDeg * RAD), 44, timeS);
    samples.push({ timeS, headingDeg: ((t.device(readDeg, timeS) % 360) + 360) % 360, fieldX, fieldY, fieldZ });
  }
  const source = { name: 'test compass', headingReference: 'magnetic', fieldUnit: 'uT', axes: null } as const;
  const compass = { source, samples: samples.toTable() };
  return {
    track: track.toTable(),
    method: 'receiver',
    compass,
    utcS: Date.UTC(2025, 5) / 1000,
    variationDeg: Number.NaN,
  };
}

export function analyzeSynthetic(
  legs: Leg[],
  truth: Truth = {},
  settings: Parameters<typeof analysisSettings>[0] = {},
) {
  return analyzeTrack(syntheticDrive(legs, truth), analysisSettings({ declinationDeg: 0, ...settings }));
}

/** For rising times. */
function follow(legs: Leg[]) {
  let leg = 0;
  let startS = 0;
  let startDeg = 40;
  return (timeS: number) => {
    for (; leg < legs.length - 1 && timeS >= startS + legs[leg][0]; startS += legs[leg++][0]) {
      startDeg += legs[leg][0] * (legs[leg][2] ?? 0);
    }
    return { speedMps: legs[leg][1], headingDeg: startDeg + (timeS - startS) * (legs[leg][2] ?? 0) };
  };
}

/** The reading ψ for which ψ + deviation(ψ) is the heading. */
function deviated(headingDeg: number, [b, c, d, e]: number[]) {
  let readDeg = headingDeg;
  for (let round = 0; round < (b || c || d || e ? 12 : 0); round++) {
    const psi = readDeg * RAD;
    readDeg = headingDeg - b * Math.sin(psi) - c * Math.cos(psi) - d * Math.sin(2 * psi) - e * Math.cos(2 * psi);
  }
  return readDeg;
}
