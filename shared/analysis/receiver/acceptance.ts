import { pickRows } from '../../math/series/table.ts';
import { estimateRms, type Interval, UNKNOWN_INTERVAL } from '../../math/statistics/interval.ts';
import { median, quantile, spreadIndices, thinned } from '../../math/statistics/samples.ts';
import type { Track } from '../../model/track.ts';
import type { LimitCheck } from '../types/judgement.ts';
import type { AnalysisSettings } from '../types/settings.ts';
import { apartM, referenceAt } from './reference-motion.ts';
import type { Scored } from './reference-score.ts';

/** `sameUnder`: no two independent solutions of a moving vehicle agree so closely in the median. */
export const RECEIVER_LIMITS = {
  azimuthRmsDeg: { limit: 'maxAzimuthRmsDeg', column: 'azimuthErrorDeg', unit: 'deg', sameUnder: 0.003 },
  speedRmsMps: { limit: 'maxSpeedRmsMps', column: 'speedErrorMps', unit: 'm/s', sameUnder: 0.0005 },
  positionRmsM: { limit: 'maxPositionRmsM', column: 'positionErrorM', unit: 'm', sameUnder: 0.001 },
} as const;
export type ReceiverFigure = keyof typeof RECEIVER_LIMITS;
export const RECEIVER_FIGURES = Object.keys(RECEIVER_LIMITS) as ReceiverFigure[];

const FEWEST_EPOCHS = 30;
/** A pass speaks for the drive, so it needs most of it. */
const LEAST_SHARE = 0.5;
const GPS_MINUS_UTC_S = 18;
const EPOCHS_TRIED = 500;

export type ReceiverDoubt =
  | 'no-reference'
  | 'other-time-scale'
  | 'too-few-epochs'
  | 'same-solution'
  | 'short-reference'
  | 'seldom-solved'
  | 'plan-unmet';

export interface JudgedReceiverLimit extends Pick<Check, 'limit' | 'value' | 'interval' | 'percentile95'> {
  figure: ReceiverFigure;
  /** The lowest speed of the reference that counts. */
  fromMps: number;
  epochs: number;
  passed: boolean | null;
  doubt: ReceiverDoubt | null;
}

/** What the drive as a whole holds against a verdict. */
export interface Standing {
  otherTimeScale: boolean;
  /** Of the chosen epochs, those at which the reference is known. */
  referencedShare: number;
  planMet: boolean;
}

export function hasReceiverLimit({ limits }: AnalysisSettings): boolean {
  return Object.values(RECEIVER_LIMITS).some(({ limit }) => limits[limit] !== null);
}

/** Speed and position are judged at rest too. A limit that the drive cannot support neither passes nor fails. */
export function judgeReceiver(
  { limits, minSpeedMps }: AnalysisSettings,
  against: (Scored & Standing) | null,
): JudgedReceiverLimit[] {
  return RECEIVER_FIGURES.flatMap((figure): JudgedReceiverLimit[] => {
    const limit = limits[RECEIVER_LIMITS[figure].limit];
    if (limit === null) return [];
    const fromMps = Math.max(limits.fromSpeedMps, figure === 'azimuthRmsDeg' ? minSpeedMps : 0);
    const sizes = against ? errorSizes(against, figure, fromMps) : new Float64Array();
    const { rms, interval } = sizes.length > 0 ? estimateRms(sizes) : { rms: Number.NaN, interval: UNKNOWN_INTERVAL };
    const measured = { value: rms, interval, percentile95: quantile(sizes, 0.95), epochs: sizes.length };
    const judged = { figure, limit, fromMps, ...measured, passed: rms <= limit, doubt: null };
    const doubt = against ? doubtOf(against, judged, sizes) : 'no-reference';
    return [doubt ? { ...judged, passed: null, doubt } : judged];
  });
}

function errorSizes({ errors }: Scored, figure: ReceiverFigure, fromMps: number): Float64Array {
  const column = errors[RECEIVER_LIMITS[figure].column];
  return column.filter((error, i) => errors.speedMps[i] >= fromMps && !Number.isNaN(error)).map(Math.abs);
}

function doubtOf(against: Scored & Standing, judged: JudgedReceiverLimit, sizes: Float64Array): ReceiverDoubt | null {
  const { figure, fromMps, passed } = judged;
  if (against.otherTimeScale) return 'other-time-scale';
  if (sizes.length < FEWEST_EPOCHS) return 'too-few-epochs';
  if (!passed) return null;
  const azimuthsDeg = errorSizes(against, 'azimuthRmsDeg', 0);
  const isSame = (errors: Float64Array, of: ReceiverFigure): boolean => median(errors) < RECEIVER_LIMITS[of].sameUnder;
  // At rest two receivers may well both say zero.
  const sameMotion = azimuthsDeg.length > 0 ? isSame(azimuthsDeg, 'azimuthRmsDeg') : figure === 'positionRmsM';
  if (sameMotion && isSame(sizes, figure)) return 'same-solution';
  if (against.referencedShare < LEAST_SHARE) return 'short-reference';
  if (sizes.length < LEAST_SHARE * against.epochsDue(fromMps, Number.POSITIVE_INFINITY)) return 'seldom-solved';
  return against.planMet ? null : 'plan-unmet';
}

/** Whether the two agree far better 18 s apart, as when one is in GPS time and was read as UTC. */
export function isOnOtherTimeScale(track: Track, reference: Track): boolean {
  const moving = spreadIndices(track.length, track.length).filter((i) => track.speedMps[i] > 1);
  const some = pickRows(track, thinned(moving, EPOCHS_TRIED));
  const [asGiven, ...shifted] = [0, GPS_MINUS_UTC_S, -GPS_MINUS_UTC_S].map((shiftS) => {
    const at = referenceAt(some.timeS, reference, shiftS);
    const apartMps = at.veMps.map((mps, i) => Math.hypot(some.veMps[i] - mps, some.vnMps[i] - at.vnMps[i]));
    return median(at.latDeg.map((_, i) => apartM(at, some, i))) || median(apartMps);
  });
  return Math.min(...shifted.filter(Number.isFinite)) < asGiven / 3;
}

/** A figure of the compass or of the receiver, against its limit. The keys that end in `Deg` are NaN for other units. */
export interface Check extends Omit<LimitCheck, 'figure'> {
  figure: LimitCheck['figure'] | ReceiverFigure;
  unit: 'deg' | 'm/s' | 'm';
  value: number;
  limit: number;
  interval: Interval;
  /** Of the size of the receiver's error. NaN for a compass. */
  percentile95: number;
}

/** The one result of a drive, which every view of it shows. */
export interface Acceptance {
  checks: Check[];
  /** Null when no limit is set, or when none failed but one could not be judged. */
  passed: boolean | null;
  passedReason: string | null;
  /** What was taken out of the figures, and what was cut from the drive. */
  caveats: string[];
}
