import { clamp, quantileInPlace } from '../../math/statistics/samples.ts';
import { BEFORE, DOPPLER, FIELDS, knownOf, PHASE, type SignalEpoch } from './signal-epoch.ts';

/** A range rate must change this fast for a lag to show. Faster than the greatest, a phase has slipped. */
const LEAST_CHANGE_MPS2 = 0.3;
const GREATEST_CHANGE_MPS2 = 6;
/** Over a short interval, noise alone changes a phase step by nearly this much. */
const LEAST_CHANGE_MPS = 0.15;
const LEAST_SIGNALS = 3;
const LONGEST_STEP_S = 2.5;
const BIN_S = 0.01;
const BINS_EACH_WAY = 200;
/** A lag counts once this many seconds of manoeuvres have shown it, and it stands this far clear of zero. */
const LEAST_SECONDS = 10;
const LEAST_LAG_S = 0.08;
const LEAST_STANDARD_ERRORS = 4;
/** The standard error of the median of n normal values is this many interquartile ranges over √n. */
const MEDIAN_ERROR_PER_RANGE = 0.93;

const changesMps2: number[] = [];
const gapsMps: number[] = [];

/**
 * Finds how late the Doppler is against the receiver's own phase. While a range rate changes, a late Doppler differs
 * from the mean of the phase steps either side of it by the change times the lag.
 */
export class DopplerLag {
  private readonly counts = new Float64Array(2 * BINS_EACH_WAY + 1);
  private total = 0;
  private seconds = 0;
  private before: SignalEpoch | undefined;
  private stepBeforeS = Number.NaN;

  watch(epoch: SignalEpoch): void {
    const { before, stepBeforeS } = this;
    const stepS = epoch.timeS - (before?.timeS ?? Number.NaN);
    this.before = epoch;
    this.stepBeforeS = stepS;
    if (!before || !(stepS < LONGEST_STEP_S && Math.abs(stepS / stepBeforeS - 1) < 0.1)) return;
    let count = 0;
    for (let at = 0; at < epoch.signals.length; at += FIELDS) {
      const then = (epoch.signals[at + BEFORE] | 0) * FIELDS;
      if (then < 0) continue;
      const earlierMps = before.signals[then + PHASE];
      const laterMps = epoch.signals[at + PHASE];
      gapsMps[count] = (earlierMps + laterMps) / 2 - before.signals[then + DOPPLER];
      changesMps2[count] = (laterMps - earlierMps) / stepS;
      if (!Number.isNaN(gapsMps[count])) count++;
    }
    if (count >= LEAST_SIGNALS) this.vote(count, stepS);
  }

  /** Positive when the Doppler is late. Zero unless the measurements so far clearly show a lag. */
  get lagS(): number {
    if (this.seconds < LEAST_SECONDS) return 0;
    const lagS = this.quantileS(0.5);
    const errorS = (MEDIAN_ERROR_PER_RANGE * (this.quantileS(0.75) - this.quantileS(0.25))) / Math.sqrt(this.seconds);
    return Math.abs(lagS) > Math.max(LEAST_LAG_S, LEAST_STANDARD_ERRORS * errorS) ? lagS : 0;
  }

  /** What all signals have in common is the clock's. */
  private vote(count: number, stepS: number): void {
    const leastMps2 = Math.max(LEAST_CHANGE_MPS2, LEAST_CHANGE_MPS / stepS);
    const commonMps2 = quantileInPlace(knownOf(changesMps2, count), 0.5);
    let commonMps: number | undefined;
    for (let i = 0; i < count; i++) {
      const changeMps2 = changesMps2[i] - commonMps2;
      if (Math.abs(changeMps2) < leastMps2 || Math.abs(changeMps2) > GREATEST_CHANGE_MPS2) continue;
      commonMps ??= quantileInPlace(knownOf(gapsMps, count), 0.5);
      const bin = Math.round((gapsMps[i] - commonMps) / changeMps2 / BIN_S);
      this.counts[BINS_EACH_WAY + clamp(bin, -BINS_EACH_WAY, BINS_EACH_WAY)]++;
      this.total++;
    }
    if (commonMps !== undefined) this.seconds += stepS;
  }

  private quantileS(share: number): number {
    let bin = 0;
    for (let below = this.counts[0]; below < share * this.total; below += this.counts[bin]) bin++;
    return (bin - BINS_EACH_WAY) * BIN_S;
  }
}
