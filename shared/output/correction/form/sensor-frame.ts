import { axesWithDown } from '../../../compass/profile/axes.ts';
import type { Iron, Profile } from '../../../compass/profile/profile.ts';
import { compose, correctField, UNCORRECTED } from '../../../compass/three-axis/model.ts';
import {
  apply,
  applyTransposed,
  cross,
  diagonal,
  dot,
  inverse,
  type Matrix3,
  multiply,
  plus,
  rotationFromAxes,
  times,
  transpose,
  unit,
  type Vector3,
} from '../../../math/rotations.ts';
import { RAD_PER_DEG } from '../../../math/series/angles.ts';
import { mean } from '../../../math/statistics/samples.ts';
import type { Drive } from '../../../model/drive.ts';
import type { SensorAxes } from '../../../model/sink.ts';
import { NoCorrection } from './promise.ts';

export function axesOf({ axes }: Profile): SensorAxes {
  return axes ?? axesWithDown('+z');
}

export function refuseMirrored({ mirrored }: Profile): void {
  if (mirrored)
    throw new NoCorrection(
      'The heading turns the wrong way, which this target cannot hold. Put the axes right, in the driver or here (--axes FORWARD,DOWN), and try again.',
    );
}

/**
 * The same calibration for a device that corrects its field in the sensor's axes, and then levels it by its own attitude.
 * Iron and deviation become part of `threeAxis`. A level drive does not show the vertical, which is left as it is.
 */
export function inSensorFrame(profile: Profile, drive: Drive | null): Profile {
  refuseMirrored(profile);
  if (profile.fieldUnit === 'counts')
    throw new NoCorrection(
      'The field is in counts, and this target needs its unit. Name that (--map fieldX=COLUMN:UNIT), or write C or Python.',
    );
  const { iron, threeAxis: first } = profile;
  const held = { ...profile, iron: null, deviation: null, useAttitude: true };
  if (!iron) return held;
  const { fieldX = [], fieldY = [], fieldZ = [], downX = [], downY = [], downZ = [] } = drive?.compass?.samples ?? {};
  const mounted = rotationFromAxes(axesOf(profile));
  const usualDown = unit([downX, downY, downZ].map(mean));
  const down = Number.isNaN(usualDown[0]) ? mounted[2] : usualDown;
  const right = unit(cross(down, mounted[0]));
  const level: Matrix3 = [cross(right, down), right, down];
  const fittedIn = profile.useAttitude ? level : mounted;

  const { matrix, offset } = withDeviation(iron, profile);
  const usualField = correctField(first ?? UNCORRECTED, [fieldX, fieldY, fieldZ].map(mean));
  // The middle of the circle holds the Earth's vertical field too, which must stay.
  const middle = applyTransposed(fittedIn, [offset[0], offset[1], dot(fittedIn[2], usualField) || 0]);
  const bias = plus(middle, down, -dot(middle, down));
  const soft = multiply(transpose(level), multiply(matrix, level));
  const second = { ...UNCORRECTED, matrix: soft, offset: times(apply(soft, bias), -1) };
  return {
    ...held,
    threeAxis: { ...compose(second, first ?? UNCORRECTED), load: null, strength: first?.strength ?? iron.radius },
  };
}

/** To first order, B and C are an offset of the level field, and D and E a stretch of it. */
function withDeviation(iron: Iron, { deviation }: Profile): { matrix: Matrix3; offset: Vector3 } {
  const [b, c, d, e] = (['bDeg', 'cDeg', 'dDeg', 'eDeg'] as const).map(
    (term) => (deviation?.[term] ?? 0) * RAD_PER_DEG,
  );
  const soft = diagonal([iron.scaleForward, iron.scaleRight, 1], [iron.scaleCross, 0, 0]);
  return {
    matrix: multiply(diagonal([1 - d, 1 + d, 1], [-e, 0, 0]), soft),
    offset: plus([iron.offsetForward, iron.offsetRight, 0], apply(inverse(soft), [b, c, 0]), iron.radius),
  };
}
