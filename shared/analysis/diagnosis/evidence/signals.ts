import { type HeadingModel, headingReader } from '../../../compass/heading.ts';
import { deviationDeg } from '../../../compass/profile/deviation.ts';
import { type AngleSeries, angleSeries, anglesAt } from '../../../math/series/angle-series.ts';
import { summariseAngles, wrap180Deg, wrap360Deg } from '../../../math/series/angles.ts';
import { firstIndexFrom, type TimeSpan, usualIntervalS } from '../../../math/series/sampling.ts';
import { pickRows, type Table } from '../../../math/series/table.ts';
import { spreadIndices, staggeredIndices } from '../../../math/statistics/thinning.ts';
import type { Compass } from '../../../model/compass.ts';
import type { Track } from '../../../model/track.ts';

/** Enough to show a cause of a tenth of the noise, and few enough that the cost does not grow with the drive. */
const MOST_PAIRS = 1500;
/** Slower epochs that are not compared say nothing of the turns beside them either. */
const CRAWL_MPS = 1;

type PairColumn = 'timeS' | 'speedMps' | 'azimuthDeg';
export type Pairs = Table<PairColumn>;

/** The two angles under examination, and the instants at which they are held against each other. */
export interface Signals {
  pairs: Pairs;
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
  { track, compass }: { track: Track; compass: Compass },
  rows: Int32Array,
  model: HeadingModel,
): Signals {
  const { length, timeS, speedMps, azimuthDeg } = track;
  const [epochS, sampleS] = [timeS, compass.samples.timeS].map((timesS) => usualIntervalS(timesS) || 1);
  const some = staggeredIndices(rows.length, MOST_PAIRS).map((i) => rows[i]);
  const pairs = pickRows<PairColumn>({ length, timeS, speedMps, azimuthDeg }, some);
  const slowestMps = Math.min(CRAWL_MPS, ...pairs.speedMps);
  return {
    pairs,
    azimuth: angleSeries(timeS, (i) => (speedMps[i] < slowestMps ? Number.NaN : azimuthDeg[i])),
    heading: correctedHeading(compass, model),
    latencyS: model.latencyS,
    epochS,
    sampleS,
    intervalS: Math.max(epochS, sampleS),
  };
}

export function correctedHeading({ samples, breaksS }: Compass, model: HeadingModel): AngleSeries {
  const read = headingReader(samples, model);
  const correctedAt = (index: number): number => {
    const deg = read(index);
    return wrap360Deg(deg + (model.deviation ? deviationDeg(model.deviation, deg) : 0));
  };
  return angleSeries(samples.timeS, correctedAt, breaksS);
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
  const { angleAt } = signals.heading;
  return { ...signals, heading: { ...signals.heading, angleAt: (index) => wrap360Deg(-angleAt(index)) } };
}

export function keepPairs(signals: Signals, keeps: (index: number) => boolean): Signals {
  const { length } = signals.pairs;
  return { ...signals, pairs: pickRows(signals.pairs, spreadIndices(length, length).filter(keeps)) };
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
