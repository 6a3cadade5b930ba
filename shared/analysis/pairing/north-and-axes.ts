import { DEFAULT_MIN_SPEED_MPS } from '../../azimuth/azimuth.ts';
import { resolveDeclination } from '../../compass/declination/declination.ts';
import { chooseHeading, type HeadingModel } from '../../compass/heading.ts';
import { axesFromTurning } from '../../compass/magnetometer/field-response.ts';
import { axesWithDown } from '../../compass/profile/axes.ts';
import type { Declination } from '../../compass/profile/results.ts';
import type { AngleSeries } from '../../math/series/angle-series.ts';
import { summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import { firstIndexFrom, longestStepS } from '../../math/series/sampling.ts';
import { median, spreadIndices } from '../../math/statistics/samples.ts';
import type { Compass } from '../../model/compass.ts';
import type { TimeStep } from '../../model/drive.ts';
import type { PlatformKind } from '../../model/platform.ts';
import type { Readings } from '../../model/readings.ts';
import type { SensorAxes } from '../../model/sink.ts';
import type { Method, Track } from '../../model/track.ts';
import type { Reference } from '../../reference/reference.ts';
import { courseReference } from '../../reference/reference.ts';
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
  /** By default, the track's course. */
  reference?: Reference;
  readings?: Readings;
  /** What the log says that the vehicle is. */
  platform?: PlatformKind;
  /** The scatter of an accelerometer's magnitude. */
  bounceMps2?: number;
}

export function referenceOf({ track, reference }: Pick<Comparable, 'track' | 'reference'>): Reference {
  return reference ?? courseReference(track);
}

export function originOf({ startS, track }: Comparable): number {
  return startS ?? track.timeS[0];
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
  { track, utcS, variationDeg, reference }: Comparable,
  model: HeadingModel,
  settings: AnalysisSettings,
): Declination {
  // One wild fix must not set the place.
  const rows = spreadIndices(track.length, MOST_EPOCHS_EXAMINED);
  const some = [track.latDeg, track.lonDeg, track.heightM].map((column) => valuesAt(column, rows));
  const [latDeg, , heightM] = some.map(median);
  const aboutDeg = summariseAngles(some[1]).meanDeg;
  const lonDeg = wrap180Deg(aboutDeg + median(some[1].map((deg) => wrap180Deg(deg - aboutDeg))));
  const { declinationDeg: typedDeg, biasDeg, magneticModel } = settings;
  // A typed bias replaces the profile's, and with it any declination that this holds.
  const profile = model.profile && biasDeg !== 'auto' ? { ...model.profile, biasDeg: null } : model.profile;
  const place = { latDeg, lonDeg, heightM, utcS, variationDeg, extrapolates: reference?.kind === 'attitude' };
  return resolveDeclination({ ...place, typedDeg, headingReference: model.choice.reference, profile, magneticModel });
}

function observeAxes(input: Comparable, declinationDeg: number): SensorAxes | null {
  const { track } = input;
  const { samples } = input.compass;
  const { headingDeg } = referenceOf(input);
  const stepS = longestStepS(samples.timeS);
  const sampleAt = (row: number): number => firstIndexFrom(samples.timeS, track.timeS[row]);
  const rows = spreadIndices(track.length, MOST_EPOCHS_EXAMINED).filter(
    (row) =>
      track.speedMps[row] >= DEFAULT_MIN_SPEED_MPS &&
      samples.timeS[sampleAt(row)] - track.timeS[row] <= stepS &&
      !Number.isNaN(headingDeg[row] + samples.fieldX[sampleAt(row)]),
  );
  const sampleRows = rows.map(sampleAt);
  const components = [samples.fieldX, samples.fieldY, samples.fieldZ].map((column) =>
    valuesAt(column, sampleRows).map((value) => value || 0),
  );
  return axesFromTurning(
    components,
    valuesAt(headingDeg, rows).map((deg) => deg - declinationDeg),
  );
}
