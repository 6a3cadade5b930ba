import { DEFAULT_MIN_SPEED_MPS } from '../../azimuth/azimuth.ts';
import { resolveDeclination } from '../../compass/declination/declination.ts';
import { chooseHeading, type HeadingModel } from '../../compass/heading.ts';
import { axesFromTurning } from '../../compass/magnetometer/field-response.ts';
import { axesWithDown } from '../../compass/profile/axes.ts';
import type { Declination } from '../../compass/profile/results.ts';
import type { AngleSeries } from '../../math/series/angle-series.ts';
import { firstIndexFrom, longestStepS } from '../../math/series/sampling.ts';
import { spreadIndices } from '../../math/statistics/thinning.ts';
import type { Compass } from '../../model/compass.ts';
import type { TimeStep } from '../../model/drive.ts';
import type { SensorAxes } from '../../model/sink.ts';
import type { Method, Track } from '../../model/track.ts';
import type { AnalysisSettings } from '../types/settings.ts';
import { valuesAt } from './differences.ts';

const MOST_EPOCHS_EXAMINED = 1000;

/** A track and a compass on one time scale. The track must owe nothing to that compass. */
export interface Comparable {
  track: Track;
  method: Method;
  compass: Compass;
  /** The date, for the magnetic model, or NaN. */
  utcS: number;
  /** As the log states it, or NaN. */
  variationDeg: number;
  /** What seconds since the start count from. By default, the track's first epoch. */
  startS?: number;
  timeSteps?: TimeStep[];
  /** How far a gyro has turned about the vertical, clockwise. */
  gyro?: AngleSeries | null;
  /** Set when the track's `azimuthDeg` is this source's true heading. The GNSS's own is then given here. */
  referenceHeading?: { name: string; gnssAzimuthDeg: Float64Array };
}

export interface ComparedHeading {
  model: HeadingModel;
  declination: Declination;
  /** What the field's turning shows, if the drive has turns enough. */
  observedAxes: SensorAxes | null;
}

/** Settles which heading is compared, and from which north. A vertical axis that nobody gave is found from the turns. */
export function settleHeading(input: Comparable, settings: AnalysisSettings): ComparedHeading {
  const model = chooseHeading(input.compass, settings);
  const declination = declinationOf(input, model, settings);
  const observedAxes = model.choice.axes && observeAxes(input, declination.appliedDeg);
  if (!observedAxes || model.choice.axesSource !== 'assumed' || model.iron || model.mirrored)
    return { model, declination, observedAxes };
  const choice = { ...model.choice, axes: axesWithDown(observedAxes.down), axesSource: 'suggested' } as const;
  return { model: { ...model, choice }, declination, observedAxes };
}

function declinationOf(
  { track, utcS, variationDeg }: Comparable,
  model: HeadingModel,
  settings: AnalysisSettings,
): Declination {
  const middle = track.length >> 1;
  const known = (latDeg: number): boolean => !Number.isNaN(latDeg);
  const later = track.latDeg.subarray(middle).findIndex(known);
  const row = later >= 0 ? middle + later : track.latDeg.findLastIndex(known);
  const [latDeg, lonDeg, heightM] = [track.latDeg, track.lonDeg, track.heightM].map(
    (column) => column[row] ?? Number.NaN,
  );
  const { declinationDeg: typedDeg, biasDeg, magneticModel } = settings;
  // A typed bias replaces the profile's, and with it any declination that this holds.
  const profile = model.profile && biasDeg !== 'auto' ? { ...model.profile, biasDeg: null } : model.profile;
  const place = { latDeg, lonDeg, heightM, utcS, variationDeg };
  return resolveDeclination({ ...place, typedDeg, headingReference: model.choice.reference, profile, magneticModel });
}

function observeAxes({ track, compass: { samples } }: Comparable, declinationDeg: number): SensorAxes | null {
  const stepS = longestStepS(samples.timeS);
  const sampleAt = (row: number): number => firstIndexFrom(samples.timeS, track.timeS[row]);
  const rows = spreadIndices(track.length, MOST_EPOCHS_EXAMINED).filter(
    (row) =>
      track.speedMps[row] >= DEFAULT_MIN_SPEED_MPS &&
      samples.timeS[sampleAt(row)] - track.timeS[row] <= stepS &&
      !Number.isNaN(track.azimuthDeg[row] + samples.fieldX[sampleAt(row)]),
  );
  const sampleRows = rows.map(sampleAt);
  const components = [samples.fieldX, samples.fieldY, samples.fieldZ].map((column) =>
    valuesAt(column, sampleRows).map((value) => value || 0),
  );
  return axesFromTurning(
    components,
    valuesAt(track.azimuthDeg, rows).map((deg) => deg - declinationDeg),
  );
}
