import { quantileInPlace } from '../../math/statistics/samples.ts';
import type { PlaceEstimate, VelocityResult, VelocitySolution } from '../solver/solution.ts';
import { isAboveMask, type TrackedSignal } from '../solver/tracked-sky.ts';
import type { VelocitySolver } from '../solver/velocity-solver.ts';
import { gpsToUtcS } from '../time.ts';

/** What is kept of each signal, side by side in `SignalEpoch.signals`. First the unit vector towards the satellite. */
export const TOWARDS = 0;
/** Range rates in m/s, less all that is modelled and less the epoch's offset. NaN where there is none. */
export const DOPPLER = 3;
export const PHASE = 4;
/** How fast the modelled range rate changes, in m/s². */
export const ACCELERATION = 5;
export const CN0 = 6;
/** How far the fit of this epoch alone trusted the signal. */
export const TRUST = 7;
/** Its number among the signals of the epoch before, or −1. */
export const BEFORE = 8;
export const FIELDS = 9;

export interface Instant {
  /** UTC. */
  timeS: number;
  place: PlaceEstimate;
  satellites: number;
}

/** The covariance may be only the horizontal one. */
export type Velocity = Instant & Pick<VelocitySolution, 'velocityMps' | 'covarianceM2ps2'>;

/** One epoch's measurements, as linear equations in velocity and clock drift. */
export interface SignalEpoch extends Instant {
  signals: Float32Array;
  /** Taken out of every Doppler and every phase step, so that single precision holds the rest. */
  dopplerOffsetMps: number;
  phaseOffsetMps: number;
  /** What this epoch gives with no neighbours to lean on. */
  alone?: Velocity;
}

export function velocityOf({ time, place, velocityMps, covarianceM2ps2, satellites }: VelocitySolution): Velocity {
  return { timeS: gpsToUtcS(time), place, velocityMps, covarianceM2ps2, satellites };
}

/** No platform's speed parts two range rates by this much. */
const WIDEST_SPREAD_MPS = 1500;
/** An epoch that gave no velocity may be misdated, and must not shut out those that follow it. */
const LONGEST_UNSOLVED_STEP_S = 10;

/** Writes down the equations of each epoch that a solver has just solved. */
export class SignalReader {
  /** By signal, at its latest epoch. */
  private readonly latest: { epoch: number; number: number; modelMps: number }[] = [];
  private epochs = 0;
  private latestS = Number.NaN;
  private readonly kept: TrackedSignal[] = [];
  private readonly dopplersMps: number[] = [];
  private readonly phasesMps: number[] = [];

  /** Undefined if the epoch gave no position, or its time is in doubt. */
  read(solver: VelocitySolver, best: VelocityResult | undefined): SignalEpoch | undefined {
    const { fix } = solver;
    const timeS = fix ? gpsToUtcS(fix.time) : Number.NaN;
    const stepS = timeS - this.latestS;
    this.epochs++;
    if (!fix || stepS <= 0 || (!best?.solved && stepS > LONGEST_UNSOLVED_STEP_S)) return undefined;
    this.latestS = timeS;
    const count = this.measure(solver);
    const { kept, dopplersMps, phasesMps } = this;
    const dopplerOffsetMps = middleOf(knownOf(dopplersMps, count));
    const phaseOffsetMps = middleOf(knownOf(phasesMps, count));
    const signals = new Float32Array(count * FIELDS);
    let satellites = 0;
    for (let i = 0, at = 0; i < count; i++, at += FIELDS) {
      const signal = kept[i];
      const { now } = signal.satellite;
      if (i === 0 || signal.satellite !== kept[i - 1].satellite) satellites++;
      this.latest[signal.index] ??= { epoch: -1, number: -1, modelMps: Number.NaN };
      const latest = this.latest[signal.index];
      const continues = latest.epoch === this.epochs - 1;
      signals[at + TOWARDS] = now.east;
      signals[at + TOWARDS + 1] = now.north;
      signals[at + TOWARDS + 2] = now.up;
      signals[at + DOPPLER] = plausible(dopplersMps[i] - dopplerOffsetMps);
      signals[at + PHASE] = plausible(phasesMps[i] - phaseOffsetMps);
      signals[at + ACCELERATION] = continues ? (now.rateMps - latest.modelMps) / stepS : 0;
      signals[at + CN0] = signal.cn0DbHz;
      signals[at + TRUST] = signal.dopplerTrust;
      signals[at + BEFORE] = continues ? latest.number : -1;
      latest.epoch = this.epochs;
      latest.number = i;
      latest.modelMps = now.rateMps;
    }
    const alone = best?.solved ? velocityOf(best) : undefined;
    return { timeS, place: fix.place, satellites, signals, dopplerOffsetMps, phaseOffsetMps, alone };
  }

  /** Lists the signals that have a Doppler or a phase step, and gives their number. */
  private measure({ sky, interval, doppler, combined }: VelocitySolver): number {
    const { kept, dopplersMps, phasesMps } = this;
    let count = 0;
    for (const signal of sky.signals) {
      const { now } = signal.satellite;
      if (!isAboveMask(now)) continue;
      dopplersMps[count] = doppler.sign * signal.rangeRateMps - now.rateMps;
      phasesMps[count] = signal.phaseRateMps - (now.rateMps * combined.lateS) / interval.lengthS;
      if (Number.isFinite(dopplersMps[count]) || Number.isFinite(phasesMps[count])) kept[count++] = signal;
    }
    return count;
  }
}

/** By length. */
const scratches: Float64Array[] = [];

/** The known values among the first `count`, valid until the next call. */
export function knownOf(values: number[], count: number): Float64Array {
  let length = 0;
  for (let i = 0; i < count; i++) if (Number.isFinite(values[i])) length++;
  scratches[length] ??= new Float64Array(length);
  const known = scratches[length];
  for (let i = 0, at = 0; i < count; i++) if (Number.isFinite(values[i])) known[at++] = values[i];
  return known;
}

function middleOf(known: Float64Array): number {
  return quantileInPlace(known, (known.length >> 1) / Math.max(known.length - 1, 1));
}

function plausible(rateMps: number): number {
  return Math.abs(rateMps) < WIDEST_SPREAD_MPS ? rateMps : Number.NaN;
}
