import type { Vector3 } from '../../../gnss/geodesy.ts';
import { wrap360Deg } from '../../../math/series/angles.ts';
import { FIELD_UNITS } from '../../../model/field-units.ts';
import {
  blankCompassSample,
  blankInertialSample,
  type CompassSample,
  type CompassSource,
  type InertialSample,
  type InertialSource,
} from '../../../model/sink.ts';
import { toHeadingDeg } from '../../units/direction.ts';
import { ACCELERATION, type CellReader, FIELD, QUATERNION, RATE, readerOf, vectorReader } from './column-readers.ts';
import type { TablePlan } from './table-plan.ts';
import { attitudeReader, gravityScale, meanDown, meanVector, quaternionYawDeg, senseOfFrame } from './tilt.ts';

/** The way down at a time, from another table of the same logger. */
export type TiltSource = (hostS: number) => Vector3;

function hasQuaternionHeading({ mapped, mapping }: TablePlan): boolean {
  return mapped.has('quaternionW') && !mapped.has('heading') && mapping.columns?.heading !== null;
}

export function hasCompassColumns(plan: TablePlan): boolean {
  return plan.mapped.has('heading') || plan.mapped.has('fieldX') || hasQuaternionHeading(plan);
}

export function compassReader(
  plan: TablePlan,
  tilt: TiltSource | undefined,
): (cells: string[], hostS: number) => CompassSample {
  const { mapped, survey, mapping } = plan;
  const sense = senseOfFrame(mapped.get('quaternionW')?.unit);
  const readAs = hasQuaternionHeading(plan) && sense !== 'clockwise' ? 'enu' : 'clockwise';
  const source: CompassSource = {
    name: plan.name,
    headingReference: mapping.headingReference ?? 'magnetic',
    fieldUnit: mapped.get('fieldX')?.unit === 'counts' ? 'counts' : 'uT',
    loggedUnit: FIELD_UNITS.find((unit) => unit === mapped.get('fieldX')?.unit),
    axes: mapping.axes ?? null,
    ...(plan.assumed && { assumed: { ...plan.assumed, readAs } }),
  };
  const readQuaternion = vectorReader(QUATERNION, mapped, survey);
  const readHeading: CellReader = hasQuaternionHeading(plan)
    ? (cells) => wrap360Deg(toHeadingDeg(quaternionYawDeg(readQuaternion(cells)), sense))
    : readerOf('heading', mapped.get('heading'), survey);
  const readVariation = readerOf('variation', mapped.get('variation'), survey);
  const readField = vectorReader(FIELD, mapped, survey);
  const readDown = attitudeReader(mapped, survey);
  const mounting = meanDown(mapped, survey);
  return (cells, hostS) => {
    const sample = blankCompassSample(source, hostS);
    sample.headingDeg = readHeading(cells);
    sample.variationDeg = readVariation(cells);
    const field = readField(cells);
    if (Number.isNaN(field[0] + field[1])) return sample;
    [sample.fieldX, sample.fieldY] = field;
    sample.fieldZ = mapped.has('fieldZ') ? field[2] : 0;
    const down = readDown?.(cells) ?? mounting ?? tilt?.(hostS);
    if (down) [sample.downX, sample.downY, sample.downZ] = down;
    return sample;
  };
}

export function hasInertialColumns({ mapped }: TablePlan): boolean {
  return mapped.has('rateZ') || mapped.has('accelerationX');
}

/** The reader gives undefined for a row with neither a rate nor an acceleration. */
export function inertialReader(
  { mapped, survey, mapping }: TablePlan,
  name: string,
): (cells: string[], hostS: number) => InertialSample | undefined {
  const readRate = vectorReader(RATE, mapped, survey);
  const readAcceleration = vectorReader(ACCELERATION, mapped, survey);
  const mps2PerUnit = gravityScale(meanVector(survey.rows.map(readAcceleration)));
  const scale = (mps2PerUnit ?? 1) * (mapped.get('accelerationX')?.unit === 'down' ? -1 : 1);
  const source: InertialSource = {
    name,
    rateUnit: (mapped.get('rateZ')?.unit ?? 'raw') === 'raw' ? 'unknown' : 'deg/s',
    accelerationUnit: mps2PerUnit ? 'm/s2' : 'unknown',
    axes: mapping.axes ?? null,
  };
  return (cells, hostS) => {
    const [rate, [x, y, z]] = [readRate(cells), readAcceleration(cells)];
    if (Number.isNaN(rate[2]) && Number.isNaN(z)) return undefined;
    const sample = blankInertialSample(source, hostS);
    [sample.rateX, sample.rateY, sample.rateZ] = rate;
    [sample.accelerationX, sample.accelerationY, sample.accelerationZ] = [x * scale, y * scale, z * scale];
    return sample;
  };
}
