import { blankInertialSample, type InertialSample, type InertialSource } from '../../../model/sink.ts';
import { ACCELERATION, RATE, vectorReader } from './column-readers.ts';
import type { TablePlan } from './table-plan.ts';
import { gravityScale, meanVector } from './tilt.ts';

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
