import { apply, inverse, nearestAxis, vectorOf } from '../math/rotations.ts';
import { type AngleSeries, angleSeries } from '../math/series/angle-series.ts';
import { wrap360Deg } from '../math/series/angles.ts';
import { LatestResult } from '../math/series/latest-result.ts';
import { firstIndexFrom } from '../math/series/sampling.ts';
import { hasKnownValue } from '../math/series/table.ts';
import { median, thinned } from '../math/statistics/samples.ts';
import type { Compass, CompassTable } from '../model/compass.ts';
import type { Drive } from '../model/drive.ts';
import type { SensorAxes } from '../model/sink.ts';
import { UserError } from '../text/user-error.ts';
import { fieldHeadingDeg, levelReader } from './magnetometer/level-field.ts';
import { axesWithDown } from './profile/axes.ts';
import { deviationDeg } from './profile/deviation.ts';
import type { Deviation, Profile } from './profile/profile.ts';
import type { Remark } from './profile/remarks.ts';
import type { HeadingChoice } from './profile/results.ts';

const MOST_ATTITUDES_EXAMINED = 256;

const LACKS = {
  auto: 'neither a heading nor a field vector. Check its output settings.',
  device: 'no heading of its own. Compute one from its field vector (--heading field).',
  field: 'no field vector. Use its own heading (--heading device).',
};

const latestCorrected = new LatestResult<CompassTable>();
const latestUnloaded = new LatestResult<Drive>();

/** How to get a heading from a compass's samples, with the corrections of a profile. */
export interface HeadingModel extends Pick<Profile, 'threeAxis' | 'iron' | 'mirrored' | 'deviation' | 'biasDeg'> {
  choice: HeadingChoice;
  /** The profile in force. Null also when the settings hold one that was made for another heading. */
  profile: Profile | null;
  /** Zero without a profile. */
  latencyS: number;
  remarks: Remark[];
}

export interface HeadingSettings {
  heading: 'auto' | 'device' | 'field';
  axes: SensorAxes | null;
  profile: Profile | null;
  useAttitude?: boolean;
}

/** Throws a `UserError` when the compass does not give the heading that was asked for. */
export function chooseHeading(compass: Compass, settings: HeadingSettings): HeadingModel {
  const source = chooseSource(compass, settings);
  const choice: HeadingChoice =
    source === 'device'
      ? { source, reference: compass.source.headingReference, axes: null, axesSource: null, tiltCompensated: false }
      : chooseFieldHeading(compass, settings);
  const misfit = settings.profile && whyProfileMisfits(settings.profile, choice);
  return misfit ? { ...headingModel(choice, null), remarks: [misfit] } : headingModel(choice, settings.profile);
}

/** The same heading with no correction. */
export function withoutProfile({ choice }: HeadingModel): HeadingModel {
  return headingModel(choice, null);
}

function headingModel(choice: HeadingChoice, profile: Profile | null): HeadingModel {
  const { mirrored = false, deviation = null, biasDeg = null, latencyS = null } = profile ?? {};
  const { threeAxis = null, iron = null } = (choice.source === 'field' && profile) || {};
  return { choice, profile, threeAxis, iron, mirrored, deviation, latencyS: latencyS ?? 0, biasDeg, remarks: [] };
}

/** For a fit that levels the samples itself: the compass after the model's three-axis part, and the model without it. */
export function correctedField(compass: Compass, model: HeadingModel): { compass: Compass; model: HeadingModel } {
  const samples = correctedSamples(compass.samples, model);
  return { compass: { ...compass, samples }, model: { ...model, threeAxis: null } };
}

function correctedSamples(samples: CompassTable, { threeAxis }: HeadingModel): CompassTable {
  if (!threeAxis) return samples;
  const { fieldX, fieldY, fieldZ } = samples;
  const column = (axis: number): Float64Array => {
    const [[a, b, c], offset] = [threeAxis.matrix[axis], threeAxis.offset[axis]];
    // A sensor that reads zero has no heading.
    return fieldX.map((x, i) => (x || fieldY[i] ? a * x + b * fieldY[i] + c * (fieldZ[i] || 0) + offset : Number.NaN));
  };
  const corrected = (): CompassTable => ({ ...samples, fieldX: column(0), fieldY: column(1), fieldZ: column(2) });
  return latestCorrected.of(samples, [JSON.stringify(threeAxis)], corrected);
}

/**
 * The drive with the motors' field of a profile taken out of its compass. The rest of the profile is applied to each
 * sample by itself, but this part needs the logged current or throttle.
 */
export function withoutMotorField(drive: Drive, profile: Profile | null): Drive {
  const { compass, readings } = drive;
  const threeAxis = profile?.threeAxis;
  if (!profile || !threeAxis?.load || !compass) return drive;
  const loads = readings?.[threeAxis.load === 'current' ? 'currentA' : 'throttle'];
  if (!loads?.length) {
    const warning = `The profile "${profile.name}" corrects for the ${threeAxis.load}, which this log lacks. That part is not applied.`;
    return { ...drive, warnings: [...drive.warnings, warning] };
  }
  return latestUnloaded.of(drive, [JSON.stringify(threeAxis)], () => {
    const { samples } = compass;
    const perLoad = apply(inverse(threeAxis.matrix), threeAxis.perLoad);
    const load = samples.timeS.map((atS) => loads.value[Math.min(loads.length - 1, firstIndexFrom(loads.timeS, atS))]);
    const [fieldX, fieldY, fieldZ] = [samples.fieldX, samples.fieldY, samples.fieldZ].map((column, axis) =>
      column.map((value, i) => value + perLoad[axis] * load[i]),
    );
    return { ...drive, compass: { ...compass, samples: { ...samples, fieldX, fieldY, fieldZ } } };
  });
}

/** Gives one sample's heading after axes, tilt and iron, so that a caller who needs few samples pays for few. */
export function headingReader(samples: CompassTable, model: HeadingModel): (index: number) => number {
  const { iron, choice } = model;
  const sign = model.mirrored ? -1 : 1;
  if (!choice.axes) return (index) => wrap360Deg(sign * samples.headingDeg[index]);
  const levelAt = levelReader(correctedSamples(samples, model), choice.axes, choice.tiltCompensated, iron);
  return (index) => {
    const { forward, right } = levelAt(index);
    return fieldHeadingDeg(forward, sign * right);
  };
}

export function headingSeries({ samples, breaksS }: Compass, model: HeadingModel): AngleSeries {
  return angleSeries(samples.timeS, headingReader(samples, model), breaksS);
}

/** After axes, tilt and iron; before deviation, declination and bias. */
export function compassHeadingsDeg(samples: CompassTable, model: HeadingModel): Float64Array {
  const read = headingReader(samples, model);
  const headingsDeg = new Float64Array(samples.length);
  for (let i = 0; i < samples.length; i++) headingsDeg[i] = read(i);
  return headingsDeg;
}

/** From true north: with deviation and declination, but without the bias. */
export function trueHeadingsDeg(samples: CompassTable, model: HeadingModel, declinationDeg: number): Float64Array {
  return toTrueDeg(compassHeadingsDeg(samples, model), model.deviation, declinationDeg);
}

export function toTrueDeg(compassDeg: Float64Array, deviation: Deviation | null, declinationDeg: number): Float64Array {
  const trueDeg = new Float64Array(compassDeg.length);
  for (let i = 0; i < trueDeg.length; i++) {
    trueDeg[i] = wrap360Deg(compassDeg[i] + declinationDeg + (deviation ? deviationDeg(deviation, compassDeg[i]) : 0));
  }
  return trueDeg;
}

function chooseSource({ source, samples }: Compass, { heading, profile }: HeadingSettings): 'device' | 'field' {
  const wanted = heading === 'auto' ? ([profile?.heading ?? 'device', 'device', 'field'] as const) : [heading];
  const found = wanted.find((each) => hasKnownValue(each === 'device' ? samples.headingDeg : samples.fieldX));
  if (found) return found;
  throw new UserError(`The compass ${source.name} gives ${LACKS[heading]}`);
}

function chooseFieldHeading({ source, samples }: Compass, settings: HeadingSettings): HeadingChoice {
  const downs = [samples.downX, samples.downY, samples.downZ];
  const down = vectorOf((axis) => median(thinned(downs[axis], MOST_ATTITUDES_EXAMINED)));
  const hasAttitude = !down.some(Number.isNaN);
  const tiltCompensated = hasAttitude && settings.useAttitude !== false && settings.profile?.useAttitude !== false;
  const fieldUnit = source.loggedUnit ?? source.fieldUnit;
  const field = { source: 'field', reference: 'magnetic', tiltCompensated, fieldUnit } as const;
  if (settings.axes) return { ...field, axes: settings.axes, axesSource: 'typed' };
  if (settings.profile?.axes) return { ...field, axes: settings.profile.axes, axesSource: 'profile' };
  const measuredDown = hasAttitude ? nearestAxis(down) : null;
  // An axis that points at the ground has no heading, whatever the format says.
  if (source.axes && source.axes.forward[1] !== measuredDown?.[1]) {
    return { ...field, axes: { ...source.axes, down: measuredDown ?? source.axes.down }, axesSource: 'format' };
  }
  return { ...field, axes: axesWithDown(measuredDown ?? '+z'), axesSource: measuredDown ? 'suggested' : 'assumed' };
}

/** A device's own heading already holds its own iron correction, and a profile's figures hold only for its axes. */
function whyProfileMisfits({ name: profile, heading, axes }: Profile, choice: HeadingChoice): Remark | null {
  if (heading !== choice.source)
    return { kind: 'profile-for-other-heading', profile, madeFor: heading, heading: choice.source };
  const differ = axes && choice.axes && (axes.forward !== choice.axes.forward || axes.down !== choice.axes.down);
  return differ ? { kind: 'profile-for-other-axes', profile } : null;
}
