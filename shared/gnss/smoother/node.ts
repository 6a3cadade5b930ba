import { usualIntervalS } from '../../math/series/sampling.ts';
import { placeBetween } from '../solver/phase-interval.ts';
import { BEFORE, FIELDS, type SignalEpoch } from './signal-epoch.ts';

export const ASSUMPTIONS = 12;
export const MOST_TERMS = 6;

/** A vehicle's motion at one epoch says nothing of the next when they are usually farther apart than this. */
const LONGEST_INTERVAL_S = 2.5;
const RECENT_EPOCHS = 9;
/** A step of 1.6 intervals or more has an epoch missing. */
const MISSING_ROUNDING = 0.4;
/** Keeps a fast log that is mostly gaps from taking many times its size. */
const MOST_MISSING = 60;
const NO_SIGNALS = new Float32Array(0);

/** An epoch within the problem, with what is at present believed of its equations. */
export class Node {
  readonly epoch: SignalEpoch;
  /** Since the node before. NaN if nothing joins them. */
  readonly stepS: number;
  readonly count: number;
  /** Whether the node before is the epoch that this one's phase steps start from. */
  readonly follows: boolean;
  /** Of each signal's Doppler and phase step in turn. The weight is zero where there is none. */
  readonly weights: Float32Array;
  /** By all the other equations, in size. −1 until it is known. */
  readonly residuals: Float32Array;
  /** The part of each signal's class that the solution does not change. */
  readonly classes: Int32Array;
  /** Each signal's number in the next node, or −1. */
  readonly after: Int32Array;
  readonly assumedWeights: Float64Array;
  readonly assumedValues: Float64Array;
  readonly coefficients: Float64Array;
  /** The levels of speed and of sideways acceleration, as last solved. */
  speed = 0;
  turn = 0;
  /** The oscillator's drift, roughly. The clock unknowns are counted from it. */
  driftMps = 0;
  dopplerLagS = 0;

  constructor(epoch: SignalEpoch, stepS: number, follows: boolean) {
    const count = epoch.signals.length / FIELDS;
    this.epoch = epoch;
    this.stepS = stepS;
    this.count = count;
    this.follows = follows;
    // One allocation, since each takes longer than a round of the node's arithmetic.
    const doubles = ASSUMPTIONS * (2 + MOST_TERMS);
    const buffer = new ArrayBuffer(8 * doubles + 24 * count);
    this.assumedWeights = new Float64Array(buffer, 0, ASSUMPTIONS);
    this.assumedValues = new Float64Array(buffer, 8 * ASSUMPTIONS, ASSUMPTIONS);
    this.coefficients = new Float64Array(buffer, 16 * ASSUMPTIONS, ASSUMPTIONS * MOST_TERMS);
    this.weights = new Float32Array(buffer, 8 * doubles, 2 * count);
    this.residuals = new Float32Array(buffer, 8 * doubles + 8 * count, 2 * count).fill(-1);
    this.classes = new Int32Array(buffer, 8 * doubles + 16 * count, count);
    this.after = new Int32Array(buffer, 8 * doubles + 20 * count, count).fill(-1);
  }

  get joined(): boolean {
    return !Number.isNaN(this.stepS);
  }
}

/** Turns epochs into evenly spaced nodes: a missing epoch gets one too, and a long gap breaks the chain. */
export class NodeChain {
  private readonly longestGapS: number;
  private readonly recentTimesS: number[] = [];
  private last: Node | undefined;

  constructor(longestGapS: number) {
    this.longestGapS = longestGapS;
  }

  /** The epoch's own node comes last. */
  add(epoch: SignalEpoch): Node[] {
    const { last, recentTimesS } = this;
    if (recentTimesS.push(epoch.timeS) > RECENT_EPOCHS) recentTimesS.shift();
    const intervalS = usualIntervalS(recentTimesS);
    const gapS = epoch.timeS - (last?.epoch.timeS ?? Number.NaN);
    const joined =
      last && gapS <= Math.min(this.longestGapS, MOST_MISSING * intervalS) && intervalS <= LONGEST_INTERVAL_S;
    const steps = joined ? Math.max(Math.floor(gapS / intervalS + MISSING_ROUNDING), 1) : Number.NaN;
    const nodes: Node[] = [];
    for (let step = 1; last && step < steps; step++)
      nodes.push(new Node(missingEpoch(last.epoch, epoch, step / steps), gapS / steps, false));
    this.last = new Node(epoch, gapS / steps, steps === 1);
    for (let i = 0; last && steps === 1 && i < this.last.count; i++) {
      const before = epoch.signals[i * FIELDS + BEFORE];
      if (before >= 0) last.after[before] = i;
    }
    nodes.push(this.last);
    return nodes;
  }
}

function missingEpoch(from: SignalEpoch, to: SignalEpoch, share: number): SignalEpoch {
  return {
    timeS: from.timeS + share * (to.timeS - from.timeS),
    place: placeBetween(from.place, to.place, share),
    satellites: 0,
    signals: NO_SIGNALS,
    dopplerOffsetMps: Number.NaN,
    phaseOffsetMps: Number.NaN,
    alone: undefined,
  };
}
