import { usualIntervalS } from '../../math/series/sampling.ts';
import { placeBetween } from '../solver/phase-interval.ts';
import { BEFORE, FIELDS, type SignalEpoch } from './signal-epoch.ts';
import { UNKNOWNS } from './unknowns.ts';

/** `Node.state` begins with the assumptions, side by side. The weight is zero where one does not apply. */
export const WEIGHT = 0;
export const VALUE = 1;
/** As last solved. */
export const RESIDUAL = 2;
export const FITTED = 3;
export const COEFFICIENTS = 4;
export const ASSUMED_FIELDS = 10;
export const ASSUMPTIONS = 12;
/**
 * Every signal of one kind sees a velocity and a clock drift, so their equations are summed in a block of four dimensions:
 * a lower triangle, then a vector. Once solved, it holds their covariance and their solution.
 */
export const BLOCKS = ASSUMPTIONS * ASSUMED_FIELDS;
export const BLOCK_SIZE = 14;
export const BLOCK_VECTOR = 10;
export const SOLUTION = BLOCKS + 2 * BLOCK_SIZE;
/** East, both and north. */
export const MIDDLE_COVARIANCE = SOLUTION + UNKNOWNS;
/** What the node tells each neighbour of the unknowns that they share. */
const PASSED = 42;
export const PASSED_ON = MIDDLE_COVARIANCE + 3;
export const PASSED_BACK = PASSED_ON + PASSED;
export const FACTOR = PASSED_BACK + PASSED;
/** The elimination leaves this many numbers that are not zero. */
export const STATE_SIZE = FACTOR + 121;

/** What is kept of each signal in `Node.beliefs`: the weights of its Doppler and its phase step, or zero where it has none. */
export const WEIGHTS = 0;
/** Their residuals by all the other equations, in size. −1 until they are known. */
export const RESIDUALS = 2;
/** The part of its class that the solution does not change. */
export const CLASS = 4;
/** Its number in the next node, or −1. */
export const AFTER = 5;
export const BELIEFS = 6;

/** A vehicle's motion at one epoch says nothing of the next when they are usually farther apart than this. */
const LONGEST_INTERVAL_S = 2.5;
const RECENT_EPOCHS = 9;
/** A step of 1.6 intervals or more has an epoch missing. */
const MISSING_ROUNDING = 0.4;
/** Keeps a fast log that is mostly gaps from taking many times its size. */
const MOST_MISSING = 60;

/** New memory for each window would pile up faster than it is collected. */
let spare: WeakRef<Node[]> | undefined;
const SPARE_SIGNALS = 8;

/** Lets new nodes take the memory of these. */
export function recycle(nodes: Node[]): void {
  spare = new WeakRef(nodes);
}

/** An epoch within the problem, with what is at present believed of its equations. */
export class Node {
  readonly epoch: SignalEpoch;
  /** Since the node before. NaN if nothing joins them. */
  readonly stepS: number;
  readonly joined: boolean;
  readonly count: number;
  /** Whether the node before is the epoch that this one's phase steps start from. */
  readonly follows: boolean;
  readonly state: Float64Array;
  readonly beliefs: Float32Array;
  /** The levels of speed and of sideways acceleration, as last solved. */
  speed = 0;
  turn = 0;
  /** The oscillator's drift, roughly. The clock unknowns are counted from it. */
  driftMps = Number.NaN;
  dopplerLagS = Number.NaN;

  constructor(epoch: SignalEpoch, stepS: number, follows: boolean) {
    this.epoch = epoch;
    this.stepS = stepS;
    this.joined = !Number.isNaN(stepS);
    this.count = epoch.signals.length / FIELDS;
    this.follows = follows;
    const old = spare?.deref()?.pop();
    const fits = old && old.beliefs.length >= BELIEFS * this.count;
    this.state = old?.state.fill(0) ?? new Float64Array(STATE_SIZE);
    this.beliefs = (fits ? old.beliefs : new Float32Array(BELIEFS * (this.count + SPARE_SIGNALS))).fill(-1);
  }
}

/** Turns epochs into evenly spaced nodes: a missing epoch gets one too, and a long gap breaks the chain. */
export function nodeChain(longestGapS: number): (epoch: SignalEpoch) => Node[] {
  const recentTimesS: number[] = [];
  let last: Node | undefined;
  return (epoch) => {
    if (recentTimesS.push(epoch.timeS) > RECENT_EPOCHS) recentTimesS.shift();
    const intervalS = usualIntervalS(recentTimesS);
    const gapS = epoch.timeS - (last?.epoch.timeS ?? Number.NaN);
    const joined = gapS <= Math.min(longestGapS, MOST_MISSING * intervalS) && intervalS <= LONGEST_INTERVAL_S;
    const steps = joined ? Math.max(Math.floor(gapS / intervalS + MISSING_ROUNDING), 1) : Number.NaN;
    const missing: Node[] = [];
    for (let step = 1; last && step < steps; step++)
      missing.push(new Node(missingEpoch(last.epoch, epoch, step / steps), gapS / steps, false));
    const own = new Node(epoch, gapS / steps, steps === 1);
    for (let i = 0; last && own.follows && i < own.count; i++) {
      const before = epoch.signals[i * FIELDS + BEFORE];
      if (before >= 0) last.beliefs[before * BELIEFS + AFTER] = i;
    }
    last = own;
    return [...missing, own];
  };
}

function missingEpoch(from: SignalEpoch, to: SignalEpoch, share: number): SignalEpoch {
  return {
    timeS: from.timeS + share * (to.timeS - from.timeS),
    place: placeBetween(from.place, to.place, share),
    satellites: 0,
    signals: new Float32Array(0),
    dopplerOffsetMps: Number.NaN,
    phaseOffsetMps: Number.NaN,
  };
}
