import type { HeadingModel } from '../../compass/heading.ts';
import { headingSeries } from '../../compass/heading.ts';
import { sectorOf } from '../../compass/profile/coverage.ts';
import { deviationDeg } from '../../compass/profile/deviation.ts';
import type { Deviation } from '../../compass/profile/profile.ts';
import type { AngleSeries } from '../../math/series/angle-series.ts';
import { angleSeries, anglesAt, ratesAt } from '../../math/series/angle-series.ts';
import { summariseAngles, wrap180Deg, wrap360Deg } from '../../math/series/angles.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import { firstIndexFrom, longestStepS, usualIntervalS } from '../../math/series/sampling.ts';
import type { Table } from '../../math/series/table.ts';
import { countKnown, pickRows } from '../../math/series/table.ts';
import { spreadIndices, staggeredIndices, thinned } from '../../math/statistics/samples.ts';
import { valuesAt } from '../pairing/differences.ts';
import type { Comparable } from '../pairing/north-and-axes.ts';
import { referenceOf } from '../pairing/north-and-axes.ts';

/** Enough to show a cause of a tenth of the noise, and few enough that the cost does not grow with the drive. */
const MOST_PAIRS = 1500;
/** Fewer show no cause. */
export const FEWEST_PAIRS = 30;
/** Slower epochs that are not compared say nothing of the turns beside them either. */
const CRAWL_MPS = 1;

/** A heading or a way of turning that a long drive seldom has still gets this many pairs, if it has them. */
const TOPPED_UP_TO = { sector: 40, turn: 120 };
const TURNING_DEGPS = 3;
const MOST_PAIRS_CONSIDERED = 12_000;

/** `azimuthDeg` is the reference's heading, `row` the epoch, and `extra` 1 for a pair beyond the even sample. */
export type SampledPairs = Table<'timeS' | 'speedMps' | 'azimuthDeg' | 'row' | 'extra'>;

/** The two angles under examination, and the instants at which they are held against each other. */
export interface Signals {
  pairs: SampledPairs;
  azimuth: AngleSeries;
  /** With the profile's iron and deviation. Declination and bias only move the centre of the differences. */
  heading: AngleSeries;
  /** The heading of an epoch is the one this long before it. */
  latencyS: number;
  /** The usual steps of the receiver and of the compass, and the longer of the two. */
  epochS: number;
  sampleS: number;
  intervalS: number;
}

export function signalsOf(
  input: Pick<Comparable, 'track' | 'compass' | 'reference'>,
  rows: Int32Array,
  model: HeadingModel,
): Signals {
  const { track, compass } = input;
  const { timeS, speedMps } = track;
  const { headingDeg, holdsAtRest } = referenceOf(input);
  const [epochS, sampleS] = [timeS, compass.samples.timeS].map((timesS) => usualIntervalS(timesS) || 1);
  const even = staggeredIndices(rows.length, MOST_PAIRS).map((i) => rows[i]);
  const slowestMps = holdsAtRest ? 0 : Math.min(CRAWL_MPS, ...valuesAt(speedMps, even));
  const azimuth = angleSeries(timeS, (i) => (speedMps[i] < slowestMps ? Number.NaN : headingDeg[i]));
  const inEven = new Set(even);
  const some = Int32Array.from(new Set([...even, ...rareRows(azimuth, rows)])).sort();
  const pairs = { ...pairsAt(input, some), extra: Float64Array.from(some, (row) => Number(!inEven.has(row))) };
  const heading = withDeviation(headingSeries(compass, model), model.deviation);
  return { pairs, azimuth, heading, latencyS: model.latencyS, epochS, sampleS, intervalS: Math.max(epochS, sampleS) };
}

export function pairsAt(input: Pick<Comparable, 'track' | 'reference'>, rows: Int32Array): SampledPairs {
  const columns = [input.track.timeS, input.track.speedMps, referenceOf(input).headingDeg];
  const [timeS, speedMps, azimuthDeg] = columns.map((column) => valuesAt(column, rows));
  const { length } = rows;
  return { length, timeS, speedMps, azimuthDeg, row: Float64Array.from(rows), extra: new Float64Array(length) };
}

/** Two circles on a day's motorway hold all that it says of deviation and lag, and an even sample would miss them. */
function rareRows(azimuth: AngleSeries, all: Int32Array): number[] {
  if (all.length <= MOST_PAIRS) return [];
  const rows = thinned(all, MOST_PAIRS_CONSIDERED);
  const ratesDegps = ratesAt(azimuth, valuesAt(azimuth.timesS, rows), 0, 2);
  const topUp = (some: number[], fewest: number): number[] =>
    Array.from(
      thinned(Int32Array.from(some), Math.max(0, Math.floor(fewest - (some.length * MOST_PAIRS) / rows.length))),
    );
  return [
    ...[...Map.groupBy(rows, (row) => sectorOf(azimuth.angleAt(row))).values()].flatMap((some) =>
      topUp(some, TOPPED_UP_TO.sector),
    ),
    ...topUp([...rows.filter((_, i) => Math.abs(ratesDegps[i]) > TURNING_DEGPS)], TOPPED_UP_TO.turn),
  ];
}

export function withDeviation(reading: AngleSeries, deviation: Deviation | null): AngleSeries {
  if (!deviation) return reading;
  const angleAt = (index: number): number => {
    const deg = reading.angleAt(index);
    return wrap360Deg(deg + deviationDeg(deviation, deg));
  };
  return { ...reading, angleAt };
}

/** The heading that belongs to each pair, or to the instant `shiftS` after it. */
export function headingsOf({ heading, pairs, latencyS }: Signals, shiftS = 0): Float64Array {
  return anglesAt(heading, pairs.timeS, shiftS - latencyS);
}

/** Azimuth − heading, about its circular mean. */
export function differencesOf(signals: Signals): Float64Array {
  return centred(headingsOf(signals).map((deg, i) => signals.pairs.azimuthDeg[i] - deg));
}

export function centred(anglesDeg: Float64Array): Float64Array {
  const centreDeg = summariseAngles(anglesDeg).meanDeg || 0;
  return anglesDeg.map((deg) => wrap180Deg(deg - centreDeg));
}

export function delayed(signals: Signals, byS: number): Signals {
  return { ...signals, latencyS: signals.latencyS + byS };
}

export function mirrored(signals: Signals): Signals {
  return { ...signals, heading: negatedAngles(signals.heading) };
}

export function negatedAngles(series: AngleSeries): AngleSeries {
  return { ...series, angleAt: (index) => wrap360Deg(-series.angleAt(index)) };
}

export function keepPairs(signals: Signals, keeps: (index: number) => boolean): Signals {
  const { length } = signals.pairs;
  return { ...signals, pairs: pickRows(signals.pairs, spreadIndices(length, length).filter(keeps)) };
}

/** The even sample, which stands for the drive. */
export function evenPairs(signals: Signals): Signals {
  return keepPairs(signals, (i) => signals.pairs.extra[i] === 0);
}

/** The spans are in order, and do not overlap. */
export function outside(signals: Signals, spans: TimeSpan[]): Signals {
  const { timeS } = signals.pairs;
  const endsS = spans.map(({ endS }) => endS);
  return keepPairs(signals, (i) => !(spans[firstIndexFrom(endsS, timeS[i])]?.startS <= timeS[i]));
}

export function fewerPairs(signals: Signals, most: number): Signals {
  return { ...signals, pairs: pickRows(signals.pairs, staggeredIndices(signals.pairs.length, most)) };
}

/** The latest logged value at each time, or null unless the log has one for most of them. */
export function readingAt(reading: Table<'timeS' | 'value'> | undefined, timesS: Float64Array): Float64Array | null {
  if (!reading) return null;
  const longestS = longestStepS(reading.timeS);
  const values = timesS.map((timeS) => {
    const row = firstIndexFrom(reading.timeS, timeS + 1e-6) - 1;
    return timeS - reading.timeS[row] <= longestS ? reading.value[row] : Number.NaN;
  });
  return 2 * countKnown(values) > values.length ? values : null;
}
