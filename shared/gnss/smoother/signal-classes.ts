import { quantileInPlace } from '../../math/statistics/samples.ts';
import { type ErrorKind, levelOf } from './error-mixture.ts';
import { BELIEFS, CLASS, type Node, WEIGHTS } from './node.ts';
import { BEFORE, CN0, DOPPLER, FIELDS, knownOf, PHASE, TRUST } from './signal-epoch.ts';

// The traits that tell a signal's errors apart. Fading, elevation, system, band and the angle to the street each gained
// under one point of the share within 2°, and are left out.
/** Its strength. */
const CN0_EDGES_DBHZ = Float64Array.of(20, 25, 30, 35, 40, 45);
/** How far its phase step is from its own Doppler. The last level is for a signal that lacks either. */
const APART_EDGES_MPS = Float64Array.of(0.1, 0.4, 1.5);
const FAR_APART = APART_EDGES_MPS.length;
const UNLOCKED = FAR_APART + 1;
/** Its residuals at the epochs either side, as their product. The last level is for a signal that has none. */
const [NEAR_1, NEAR_2, NEAR_3, NEAR_4, NEAR_5] = [0.001, 0.004, 0.03, 0.15, 0.6].map((edgeMps) => edgeMps ** 2);
const NEARBY_LEVELS = 7;
/** The platform's speed, to which a reflection's error is proportional. */
export const SPEED_EDGES_MPS = Float64Array.of(0.3, 2.5, 6);
const SPEED_LEVELS = SPEED_EDGES_MPS.length + 1;
/**
 * Whether the residual has the sign that a reflection would give. A satellite ahead can only seem to approach more
 * slowly by way of a wall, and one behind to recede more slowly.
 */
const SIDE_EDGE = 0.3;
const SIDE_LEVELS = 3;

const LEVELS = [CN0_EDGES_DBHZ.length + 1, UNLOCKED + 1, NEARBY_LEVELS, SPEED_LEVELS, SIDE_LEVELS];
/** Noise grows tenfold for each 20 dB below 40 dB-Hz. */
const noiseFactor = (level: number): number => 10 ** ((22.5 - 5 * level) / 20);

/** Of the Doppler and of the phase step. Each is only where learning starts. */
export const SIGNAL_ERRORS: ErrorKind[] = [
  {
    levels: LEVELS,
    start: ([cn0, apart]) => ({ sigma: 0.05 * noiseFactor(cn0), wildShare: apart === UNLOCKED ? 0.2 : 0.1 }),
  },
  {
    levels: LEVELS,
    start: ([cn0, apart]) => ({ sigma: (apart === FAR_APART ? 0.3 : 0.01) * noiseFactor(cn0), wildShare: 0.1 }),
  },
];

/** The first round's sigma. It is no smaller for the strongest signals, since a wall of glass reflects at full strength. */
const FIRST_SIGMA_MPS = 0.06;
const FULL_STRENGTH_DBHZ = 40;
const DB_PER_TENFOLD = 15;
const LEAST_TRUST = 1e-3;
const FAR_APART_TRUST = 0.01;
/** The phase's clock can be told from fewer signals only by the Doppler's. */
const LEAST_FOR_CLOCK = 3;

const apartMps: number[] = [];

/** Gives a new node's measurements their first weights, and the part of their classes that never changes. */
export function classify(node: Node, before: Node | undefined): void {
  const { signals } = node.epoch;
  const clockMps = before && node.follows ? comparePhaseWithDoppler(node, before) : Number.NaN;
  for (let i = 0, at = 0; i < node.count; i++, at += FIELDS) {
    const sizeMps = node.follows ? Math.abs(apartMps[i] - clockMps) : Number.NaN;
    const apart = Number.isNaN(sizeMps) ? UNLOCKED : levelOf(sizeMps, APART_EDGES_MPS);
    const weakDb = Math.max(FULL_STRENGTH_DBHZ - signals[at + CN0], 0);
    const weight =
      (Math.max(signals[at + TRUST], LEAST_TRUST) * Math.exp((-2 * Math.LN10 * weakDb) / DB_PER_TENFOLD)) /
      FIRST_SIGMA_MPS ** 2;
    const hasPhase = node.follows && !Number.isNaN(signals[at + PHASE]);
    node.beliefs[i * BELIEFS + WEIGHTS] = Number.isNaN(signals[at + DOPPLER]) ? 0 : weight;
    node.beliefs[i * BELIEFS + WEIGHTS + 1] = hasPhase ? weight * (apart === FAR_APART ? FAR_APART_TRUST : 1) : 0;
    node.beliefs[i * BELIEFS + CLASS] = levelOf(signals[at + CN0], CN0_EDGES_DBHZ) * (UNLOCKED + 1) + apart;
  }
}

/** Fills `apartMps`, and gives the part of it that is the clock's. */
function comparePhaseWithDoppler(node: Node, before: Node): number {
  const { signals, dopplerOffsetMps, phaseOffsetMps } = node.epoch;
  const share = Math.min(Math.max(0.5 + node.dopplerLagS / node.stepS, 0), 1);
  for (let i = 0, at = 0; i < node.count; i++, at += FIELDS) {
    const then = (signals[at + BEFORE] | 0) * FIELDS;
    const earlierMps = then < 0 ? Number.NaN : before.epoch.signals[then + DOPPLER];
    apartMps[i] = signals[at + PHASE] - share * signals[at + DOPPLER] - (1 - share) * earlierMps;
  }
  const known = knownOf(apartMps, node.count);
  if (known.length >= LEAST_FOR_CLOCK) return quantileInPlace(known, 0.5);
  return share * dopplerOffsetMps + (1 - share) * before.epoch.dopplerOffsetMps - phaseOffsetMps;
}

/** `ahead` is the cosine of the angle between the track and the satellite, times the sign of the residual. */
export function classOf(fixed: number, earlierMps: number, laterMps: number, speed: number, ahead: number): number {
  const product = (earlierMps >= 0 ? earlierMps : laterMps) * (laterMps >= 0 ? laterMps : earlierMps);
  const level =
    +(product >= NEAR_1) + +(product >= NEAR_2) + +(product >= NEAR_3) + +(product >= NEAR_4) + +(product >= NEAR_5);
  const nearby = product >= 0 ? level : NEARBY_LEVELS - 1;
  const side = +(ahead > -SIDE_EDGE) + +(ahead > SIDE_EDGE);
  return ((fixed * NEARBY_LEVELS + nearby) * SPEED_LEVELS + speed) * SIDE_LEVELS + side;
}
