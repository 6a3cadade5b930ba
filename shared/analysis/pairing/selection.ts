import { FASTEST_PARKED_MPS } from '../../compass/stationary/parked-spans.ts';
import { angleSeries, ratesAt } from '../../math/series/angle-series.ts';
import { firstIndexFrom, type TimeSpan } from '../../math/series/sampling.ts';
import { EXCLUSION_REASONS, type ExclusionReason, PAIRED } from '../types/analysis.ts';
import type { AnalysisSettings, MarkedSpan } from '../types/settings.ts';
import type { Comparable } from './north-and-axes.ts';
import { referenceOf } from './north-and-axes.ts';
import { findReversals, type Reversals } from './reversing.ts';

export const TURN_RATE_REACH_S = 1;

const CODE = Object.fromEntries(EXCLUSION_REASONS.map((reason, code) => [reason, code])) as Record<
  ExclusionReason,
  number
>;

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
  const { speedMps } = track;
  const { headingDeg: azimuthDeg, holdsAtRest } = referenceOf(input);
  const exclusion = markedOut(track.timeS, spans);
  for (let i = 0; i < track.length; i++) {
    if (Number.isNaN(speedMps[i])) exclusion[i] = CODE.noVelocity;
    if (exclusion[i] !== PAIRED) continue;
    if (speedMps[i] < minSpeedMps && !holdsAtRest) exclusion[i] = CODE.slow;
    else if (Number.isNaN(azimuthDeg[i])) exclusion[i] = CODE.noAzimuth;
    else if (Number.isNaN(headingsDeg[i])) exclusion[i] = CODE.noHeading;
  }
  // The speed of a parked receiver is noise, which now and then passes a low limit.
  for (const { startS, endS } of holdsAtRest ? [] : parked) {
    for (let i = firstIndexFrom(track.timeS, startS); track.timeS[i] <= endS; i++) {
      if (exclusion[i] === PAIRED && speedMps[i] < FASTEST_PARKED_MPS) exclusion[i] = CODE.noAzimuth;
    }
  }
  const reversals = findReversals(track, headingsDeg, holdsAtRest ? new Int32Array() : pairedRows(exclusion));
  const exclude = (reason: ExclusionReason, applies: (row: number) => boolean): void => {
    for (let i = 0; i < track.length; i++) if (exclusion[i] === PAIRED && applies(i)) exclusion[i] = CODE[reason];
  };
  const { minFixQuality, maxTurnRateDegps, maxFieldErrorPercent } = selection;
  if (minFixQuality !== null) exclude('fixQuality', (i) => track.quality[i] < minFixQuality);
  if (maxTurnRateDegps !== null) {
    const ratesDegps = ratesAt(angleSeries(track.timeS, azimuthDeg), track.timeS, 0, TURN_RATE_REACH_S);
    exclude('turning', (i) => Math.abs(ratesDegps[i]) > maxTurnRateDegps);
  }
  if (selection.excludeReversing && reversals.spans.length > 0)
    exclude('reversing', (i) => reversals.backwards[i] === 1);
  if (maxFieldErrorPercent !== null && fieldErrorsPercent) {
    exclude('disturbed', (i) => Math.abs(fieldErrorsPercent[i]) > maxFieldErrorPercent);
  }
  for (const { startS, endS } of selection.excludeDisturbed ? disturbances : []) {
    for (let i = firstIndexFrom(track.timeS, startS); track.timeS[i] <= endS; i++) {
      if (exclusion[i] === PAIRED) exclusion[i] = CODE.disturbed;
    }
  }
  return { exclusion, counts: countReasons(exclusion), rows: pairedRows(exclusion), reversals };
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
  const kept = Uint8Array.from(EXCLUSION_REASONS, (reason) => Number(also.includes(reason)));
  const rows = new Int32Array(exclusion.length);
  let count = 0;
  for (let i = 0; i < exclusion.length; i++) if (exclusion[i] === PAIRED || kept[exclusion[i]]) rows[count++] = i;
  return rows.subarray(0, count);
}

function countReasons(exclusion: Float64Array): Record<ExclusionReason, number> {
  const counts = EXCLUSION_REASONS.map(() => 0);
  for (let i = 0; i < exclusion.length; i++) if (exclusion[i] !== PAIRED) counts[exclusion[i]]++;
  return Object.fromEntries(EXCLUSION_REASONS.map((reason, code) => [reason, counts[code]])) as Record<
    ExclusionReason,
    number
  >;
}
