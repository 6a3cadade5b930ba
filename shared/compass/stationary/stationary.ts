import type { TimeSpan } from '../../math/series/sampling.ts';
import { hasKnownValue, joinRows } from '../../math/series/table.ts';
import { allanDeviation } from '../../math/statistics/allan.ts';
import { histogramOf } from '../../math/statistics/histogram.ts';
import { estimateRms, meanUncertainty } from '../../math/statistics/interval.ts';
import { mean } from '../../math/statistics/samples.ts';
import { hiddenVariance } from '../../math/statistics/wander.ts';
import type { Track } from '../../model/track.ts';
import type { Remark } from '../profile/remarks.ts';
import type { Stationary } from '../profile/results.ts';
import { drivesDuring, findParkedSpans } from './parked-spans.ts';
import { hasTurned, intervalOfS, type MeasuredSpan, measureSpan } from './stationary-span.ts';

const SHORTEST_TRUSTED_S = 60;
const MOST_STEPS_FOR_RESOLUTION = 4096;
const ALL_TIME: TimeSpan = { startS: Number.NEGATIVE_INFINITY, endS: Number.POSITIVE_INFINITY };

export interface StationaryOptions {
  /** On the same time scale as the headings. The parked stretches are found from it. */
  track?: Track | null;
  /** Used in place of the parked stretches. With neither these nor a track, all samples are used. */
  spans?: TimeSpan[];
}

/** The compass's noise at rest. Null when the vehicle was never parked, or there are no headings from then. */
export function measureStationary(
  timesS: Float64Array,
  headingsDeg: Float64Array | ((index: number) => number),
  { track = null, spans = [] }: StationaryOptions = {},
): Stationary | null {
  const headingAt = typeof headingsDeg === 'function' ? headingsDeg : (index: number): number => headingsDeg[index];
  const marked = spans.length > 0;
  const found = !marked && track && hasKnownValue(track.speedMps) ? findParkedSpans(track) : [ALL_TIME];
  const measured = (marked ? spans : found).flatMap((span) => measureSpan(timesS, headingAt, span) ?? []);
  if (measured.length === 0) return null;

  const still = measured.filter((span) => !hasTurned(span) && !(marked && track && drivesDuring(track, span)));
  const used = marked || still.length === 0 ? measured : still;
  const result = summarise(used, used.length > still.length);
  const leftOut = measured.length - used.length;
  if (leftOut > 0) result.remarks.push({ kind: 'rests-left-out', leftOut, rests: measured.length });
  return result;
}

function summarise(spans: MeasuredSpan[], moved: boolean): Stationary {
  const longest = spans.reduce((best, span) => (span.errorsDeg.length > best.errorsDeg.length ? span : best));
  const tables = spans.map(({ errorsDeg }) => ({ length: errorsDeg.length, errorsDeg }));
  const { errorsDeg } = joinRows(['errorsDeg'], tables);
  const { rms, interval } = estimateRms(errorsDeg);
  const durationS = spans.reduce((sum, span) => sum + span.endS - span.startS, 0);
  const stretches = spans.map((span) => ({
    errors: span.errorsDeg,
    durationS: span.errorsDeg.length * intervalOfS(span),
  }));
  // Slow noise moves the mean along with it, and the spread about it lacks that share. Half of its estimate is counted on.
  const lowWithMeanDeg = Math.hypot(interval.low, meanUncertainty(errorsDeg).sigma * Math.SQRT1_2);
  const highWithWanderDeg = Math.min(180, Math.sqrt(rms ** 2 + hiddenVariance(stretches)));
  const tenth = Math.ceil(longest.errorsDeg.length / 10);
  return {
    samples: errorsDeg.length,
    durationS,
    meanDeg: longest.meanDeg,
    sigmaMagDeg: rms,
    sigmaIntervalDeg: { low: Math.min(rms, lowWithMeanDeg), high: Math.max(interval.high, highWithWanderDeg) },
    driftDeg: mean(longest.errorsDeg.subarray(-tenth)) - mean(longest.errorsDeg.subarray(0, tenth)),
    peakToPeakDeg: peakToPeak(longest.errorsDeg),
    histogram: histogramOf(errorsDeg, resolutionDeg(longest.errorsDeg)),
    allan: allanDeviation(longest.errorsDeg, intervalOfS(longest)),
    spans: spans.map(({ startS, endS }) => ({ startS, endS })),
    moved,
    remarks: doubtsAbout(moved, durationS, errorsDeg),
  };
}

function doubtsAbout(moved: boolean, durationS: number, errorsDeg: Float64Array): Remark[] {
  if (moved) return [{ kind: 'moved-at-rest' }];
  if (errorsDeg.every((deg) => deg === errorsDeg[0])) return [{ kind: 'constant-at-rest' }];
  return Math.round(durationS) >= SHORTEST_TRUSTED_S ? [] : [{ kind: 'short-rest', durationS }];
}

function peakToPeak(errorsDeg: Float64Array): number {
  let [low, high] = [errorsDeg[0], errorsDeg[0]];
  for (let i = 1; i < errorsDeg.length; i++) {
    if (errorsDeg[i] < low) low = errorsDeg[i];
    if (errorsDeg[i] > high) high = errorsDeg[i];
  }
  return high - low;
}

/** The smallest step that the heading takes: narrower bins would leave a comb. */
function resolutionDeg(errorsDeg: Float64Array): number {
  let smallestDeg = Number.POSITIVE_INFINITY;
  for (let i = 1; i < Math.min(errorsDeg.length, MOST_STEPS_FOR_RESOLUTION); i++) {
    smallestDeg = Math.min(smallestDeg, Math.abs(errorsDeg[i] - errorsDeg[i - 1]) || smallestDeg);
  }
  return Number.isFinite(smallestDeg) ? smallestDeg : 0;
}
