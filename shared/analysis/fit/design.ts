import { headingCoverage, SECTORS_FOR_DEVIATION, sectorOf } from '../../compass/profile/coverage.ts';
import type { Coverage } from '../../compass/profile/results.ts';
import type { Estimate, HeldOutFit } from '../../math/least-squares.ts';
import {
  type BlockedRegression,
  estimateFrom,
  NormalSums,
  predicted,
  regress,
  timeBlocks,
} from '../../math/least-squares.ts';
import type { AngleSeries } from '../../math/series/angle-series.ts';
import { anglesAt } from '../../math/series/angle-series.ts';
import { summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import { mean, robustSigma } from '../../math/statistics/samples.ts';
import type { Signals } from '../evidence/signals.ts';
import { centred, delayed, differencesOf, headingsOf, keepPairs } from '../evidence/signals.ts';
import { turnRatesDegps } from '../evidence/turns.ts';
import type { Motion, Term } from './terms.ts';
import { robustWeights } from './weights.ts';

const REWEIGHTINGS = 2;
/** A heading shows where the vehicle points if the vehicle turns through this many times the heading's error. */
const TURNING_PER_ERROR = 4;
/** Each side of a change must be long enough to be fitted when one of its blocks is held out. */
const SPLIT = { leastShare: 0.06, fewestRows: 10, coarseSteps: 40 };

/** `reading` is the signals' heading before any profile's deviation. */
export function motionOf(signals: Signals, reading: AngleSeries): Motion {
  const { azimuthDeg, timeS } = signals.pairs;
  const errorsDeg = differencesOf(signals);
  const readingDeg = anglesAt(reading, timeS, -signals.latencyS);
  const headingShows =
    summariseAngles(azimuthDeg).sigmaDeg > TURNING_PER_ERROR * robustSigma(errorsDeg) ||
    coverageOf({ azimuthDeg, readingDeg }).sectorsCovered >= SECTORS_FOR_DEVIATION;
  const directions = headingShows
    ? { readingDeg, pointingDeg: azimuthDeg.map((deg, i) => deg - errorsDeg[i]) }
    : { readingDeg: azimuthDeg, pointingDeg: azimuthDeg };
  return { ...signals.pairs, ...directions, turnRateDegps: turnRatesDegps(signals) };
}

/** The vehicle must have turned, and the compass with it. */
export function coverageOf({ azimuthDeg, readingDeg }: Pick<Motion, 'azimuthDeg' | 'readingDeg'>): Coverage {
  const [driven, sensed] = [headingCoverage(azimuthDeg), headingCoverage(readingDeg)];
  return sensed.sectorsCovered < driven.sectorsCovered ? sensed : driven;
}

/**
 * The error model about one delay of the heading. The pairs are gone through once, and any set of the terms, each with
 * a constant, is then fitted and held out from their sums.
 */
export class Design {
  /** The pairs that have a heading at this delay, which is applied. */
  readonly signals: Signals;
  readonly motion: Motion;
  readonly terms: Term[];
  /** The constant, and then those of each term. */
  readonly columns: Float64Array[];
  readonly blocks: Float64Array;
  /** What the constant is counted from. */
  readonly centreDeg: number;
  /** Reference − heading − centre, with the delay put back as a line, so that the lag's coefficient is the whole lag. */
  readonly targetDeg: Float64Array;
  readonly regression: BlockedRegression;
  private readonly weights: Float64Array;
  private readonly ridge: number[];
  private readonly indices = new Map<Term, number[]>();
  private readonly fits = new Map<string, HeldOutFit>();

  /** The weights are those of what the `active` terms leave. */
  constructor(all: Signals, reading: AngleSeries, delayS: number, terms: Term[], active: Term[]) {
    const headingsDeg = headingsOf(all, -delayS);
    this.signals = delayed(
      keepPairs(all, (i) => !Number.isNaN(headingsDeg[i])),
      delayS,
    );
    this.motion = motionOf(this.signals, reading);
    this.terms = terms;
    const { timeS, azimuthDeg, speedMps, turnRateDegps } = this.motion;
    const offsetsDeg = headingsOf(this.signals).map((deg, i) => azimuthDeg[i] - deg);
    this.centreDeg = summariseAngles(offsetsDeg).meanDeg || 0;
    this.targetDeg = offsetsDeg.map((deg, i) => wrap180Deg(deg - this.centreDeg) - delayS * turnRateDegps[i]);
    this.columns = [timeS.map(() => 1)];
    this.ridge = [0];
    for (const term of terms) {
      const columns = term.columnsAt(this.motion);
      this.indices.set(
        term,
        columns.map((column) => this.columns.push(column) - 1),
      );
      this.ridge.push(...columns.map(() => term.ridge));
    }
    this.blocks = timeBlocks(timeS, rarities(azimuthDeg));
    const [columns, ridge] = [
      this.used(active).map((c) => this.columns[c]),
      this.used(active).map((c) => this.ridge[c]),
    ];
    this.weights = robustWeights(centred(offsetsDeg), speedMps);
    for (let round = 0; round < REWEIGHTINGS; round++) {
      const modelDeg = predicted(columns, regress(columns, this.targetDeg, this.weights, [], ridge).solve());
      this.weights = robustWeights(
        modelDeg.map((deg, i) => this.targetDeg[i] - deg),
        speedMps,
      );
    }
    this.regression = regress(this.columns, this.targetDeg, this.weights, this.blocks, this.ridge);
  }

  used(set: Term[]): number[] {
    return [0, ...set.flatMap((term) => this.indicesOf(term))].sort((a, b) => a - b);
  }

  indicesOf(term: Term): number[] {
    return this.indices.get(term) ?? [];
  }

  fit(set: Term[]): HeldOutFit {
    const used = this.used(set);
    const fit = this.fits.get(used.join()) ?? this.regression.heldOut(used);
    this.fits.set(used.join(), fit);
    return fit;
  }

  /** A term's own, from the coefficients of all columns. */
  own(term: Term, all: number[]): number[] {
    return this.indicesOf(term).map((column) => all[column]);
  }

  size(term: Term, set: Term[]): Estimate {
    return estimateFrom(this.fit(set), (all) => term.size(this.own(term, all)));
  }

  /** What these terms add to each pair's difference. */
  effectDeg(terms: Term[], all: number[]): Float64Array {
    const columns = terms.flatMap((term) => this.indicesOf(term));
    return predicted(
      this.columns,
      all.map((value, column) => (columns.includes(column) ? value : 0)),
    );
  }

  residualsDeg(set: Term[]): Float64Array {
    return predicted(this.columns, this.fit(set).coefficients).map((deg, i) => this.targetDeg[i] - deg);
  }

  /** The instant from which the constant and the `changing` terms are best given coefficients of their own. */
  bestSplitS(set: Term[], changing: Term[]): number {
    const { length, timeS } = this.motion;
    const margin = Math.max(SPLIT.fewestRows, Math.ceil(SPLIT.leastShare * length));
    if (2 * margin > length) return Number.NaN;
    const sources = [...this.used(set), ...this.used(changing)];
    const [lasting, used] = [this.used(set).length, [...sources.keys()]];
    const ridge = sources.map((column) => this.ridge[column] * mean(this.weights) * length);
    const row = new Float64Array(sources.length + 1);
    const add = (sums: NormalSums, i: number, after: number, sign: number): void => {
      for (let c = 0; c < sources.length; c++) row[c] = this.columns[sources[c]][i] * (c < lasting ? 1 : after);
      row[sources.length] = this.targetDeg[i];
      sums.add(row, sign * this.weights[i]);
    };
    const search = (from: number, to: number, stride: number): number => {
      const sums = new NormalSums(row.length);
      for (let i = 0; i < length; i++) add(sums, i, Number(i >= from), 1);
      let [best, least] = [from, Number.POSITIVE_INFINITY];
      for (let split = from; split <= to; split += stride) {
        const loss = sums.loss(used, sources.length, sums.solve(used, sources.length, ridge));
        if (loss < least) [best, least] = [split, loss];
        for (let i = split; i < Math.min(length, split + stride); i++) {
          add(sums, i, 1, -1);
          add(sums, i, 0, 1);
        }
      }
      return best;
    };
    const stride = Math.ceil((length - 2 * margin + 1) / SPLIT.coarseSteps);
    const rough = search(margin, length - margin, stride);
    return timeS[search(Math.max(margin, rough - stride), Math.min(length - margin, rough + stride), 1)];
  }
}

/** Rare headings take more room, so that one circle on a long road is not all in one block. */
function rarities(azimuthsDeg: Float64Array): Float64Array {
  const { sectorCounts, sectorsCovered } = headingCoverage(azimuthsDeg);
  if (sectorsCovered < SECTORS_FOR_DEVIATION) return azimuthsDeg.map(() => 1);
  const usualCount = azimuthsDeg.length / sectorsCovered;
  return azimuthsDeg.map((deg) => 1 + Math.min(usualCount / sectorCounts[sectorOf(deg)], azimuthsDeg.length / 100));
}
