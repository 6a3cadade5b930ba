import { FASTEST_PARKED_MPS } from '../../compass/stationary/parked-spans.ts';
import { angleSeries, ratesAt } from '../../math/series/angle-series.ts';
import { firstIndexFrom, type TimeSpan } from '../../math/series/sampling.ts';
import { EXCLUSION_REASONS, type ExclusionReason, PAIRED } from '../types/analysis.ts';
import type { AnalysisSettings, MarkedSpan } from '../types/settings.ts';
import type { Comparable } from './north-and-axes.ts';
import { referenceOf } from './north-and-axes.ts';
import { findReversals, type Reversals } from './reversing.ts';

export const TURN_RATE_REACH_S = 1;

const CODE = byReason((code) => code);
const ALWAYS = [{ startS: Number.NEGATIVE_INFINITY, endS: Number.POSITIVE_INFINITY }];

export interface Selection {
  /** For each epoch, `PAIRED` or an index into `EXCLUSION_REASONS`. */
  exclusion: Float64Array;
  counts: Record<ExclusionReason, number>;
  /** The epochs that are compared. */
  rows: Int32Array;
  reversals: Reversals;
}

/** What is known of the compass at each epoch. */
export interface CompassAtEpochs {
  headingsDeg: Float64Array;
  /** Needed only with a limit on it. */
  fieldErrorsPercent: Float64Array | null;
  parked: TimeSpan[];
  disturbances: TimeSpan[];
}

/** An epoch passes a limit on a figure that it lacks. */
export function selectEpochs(
  input: Pick<Comparable, 'track' | 'reference'>,
  { headingsDeg, fieldErrorsPercent, parked, disturbances }: CompassAtEpochs,
  { minSpeedMps, selection, spans }: AnalysisSettings,
): Selection {
  const { track } = input;
  const { timeS, speedMps } = track;
  const { headingDeg: azimuthDeg, holdsAtRest } = referenceOf(input);
  const exclusion = markedOut(timeS, spans);
  markUnpaired(exclusion, speedMps, holdsAtRest ? 0 : minSpeedMps, azimuthDeg, headingsDeg);
  const exclude = (reason: ExclusionReason, within: TimeSpan[], applies = (_row: number): boolean => true): void => {
    for (const { startS, endS } of within) {
      for (let i = firstIndexFrom(timeS, startS); i < timeS.length && timeS[i] <= endS; i++)
        if (exclusion[i] === PAIRED && applies(i)) exclusion[i] = CODE[reason];
    }
  };
  // The speed of a parked receiver is noise, which now and then passes a low limit.
  if (!holdsAtRest) exclude('noAzimuth', parked, (i) => speedMps[i] < FASTEST_PARKED_MPS);
  const reversals = findReversals(track, headingsDeg, holdsAtRest ? new Int32Array() : pairedRows(exclusion));
  const { minFixQuality, maxTurnRateDegps, maxFieldErrorPercent } = selection;
  if (minFixQuality !== null) exclude('fixQuality', ALWAYS, (i) => track.quality[i] < minFixQuality);
  if (maxTurnRateDegps !== null) {
    const ratesDegps = ratesAt(angleSeries(timeS, azimuthDeg), timeS, 0, TURN_RATE_REACH_S);
    exclude('turning', ALWAYS, (i) => Math.abs(ratesDegps[i]) > maxTurnRateDegps);
  }
  if (selection.excludeReversing) exclude('reversing', reversals.spans);
  if (maxFieldErrorPercent !== null && fieldErrorsPercent)
    exclude('disturbed', ALWAYS, (i) => Math.abs(fieldErrorsPercent[i]) > maxFieldErrorPercent);
  if (selection.excludeDisturbed) exclude('disturbed', disturbances);
  return { exclusion, counts: countReasons(exclusion), rows: pairedRows(exclusion), reversals };
}

function markUnpaired(
  exclusion: Float64Array,
  speedMps: Float64Array,
  minSpeedMps: number,
  azimuthDeg: Float64Array,
  headingsDeg: Float64Array,
): void {
  for (let i = 0; i < exclusion.length; i++) {
    if (Number.isNaN(speedMps[i])) exclusion[i] = CODE.noVelocity;
    if (exclusion[i] !== PAIRED) continue;
    if (speedMps[i] < minSpeedMps) exclusion[i] = CODE.slow;
    else if (Number.isNaN(azimuthDeg[i])) exclusion[i] = CODE.noAzimuth;
    else if (Number.isNaN(headingsDeg[i])) exclusion[i] = CODE.noHeading;
  }
}

function markedOut(timesS: Float64Array, spans: MarkedSpan[]): Float64Array {
  const included = spans.filter(({ mark }) => mark === 'include');
  const exclusion = new Float64Array(timesS.length).fill(included.length > 0 ? CODE.marked : PAIRED);
  for (const { startS, endS, mark } of [...included, ...spans.filter(({ mark }) => mark !== 'include')]) {
    const last = firstIndexFrom(timesS, endS);
    const end = timesS[last] === endS ? last + 1 : last;
    exclusion.fill(mark === 'include' ? PAIRED : CODE.marked, firstIndexFrom(timesS, startS), end);
  }
  return exclusion;
}

/** The epochs that are compared, and those left out for one of the reasons in `also`. */
export function pairedRows(exclusion: Float64Array, also: ExclusionReason[] = []): Int32Array {
  const kept = also.reduce((bits, reason) => bits | (1 << CODE[reason]), 0);
  const rows = new Int32Array(exclusion.length);
  let count = 0;
  for (let i = 0; i < exclusion.length; i++)
    if (exclusion[i] === PAIRED || (kept >> exclusion[i]) & 1) rows[count++] = i;
  return rows.subarray(0, count);
}

function countReasons(exclusion: Float64Array): Selection['counts'] {
  const counts = new Int32Array(EXCLUSION_REASONS.length);
  for (let i = 0; i < exclusion.length; i++) if (exclusion[i] !== PAIRED) counts[exclusion[i] | 0]++;
  return byReason((code) => counts[code]);
}

function byReason(ofCode: (code: number) => number): Selection['counts'] {
  return Object.fromEntries(EXCLUSION_REASONS.map((reason, code) => [reason, ofCode(code)])) as Selection['counts'];
}
