import { headingsAt } from '../../math/series/angle-series.ts';
import { longestStepS } from '../../math/series/sampling.ts';
import { hasKnownValue, unknownColumn } from '../../math/series/table.ts';
import type { Compass } from '../../model/compass.ts';
import type { SignedAxis } from '../../model/sink.ts';
import { type Column, constantColumn, DECIMALS, directionColumn, numberColumn } from './column.ts';

/** Counts come at any scale, so the field keeps significant digits. */
const FIELD_DIGITS = 8;
const AXES = ['X', 'Y', 'Z'] as const;

/** What the compass itself gave at each epoch, with no correction: these are the columns that an import reads. */
export function compassColumns({ source, samples }: Compass, epochTimesS: Float64Array): Column[] {
  const atEpochs = (values: Float64Array): Float64Array => interpolated(samples.timeS, values, epochTimesS);
  const columns: Column[] = [];
  if (hasKnownValue(samples.headingDeg)) {
    const headingsDeg = headingsAt(epochTimesS, samples.timeS, samples.headingDeg);
    columns.push(directionColumn(`compass_${source.headingReference}_deg`, headingsDeg));
  }
  for (const axis of AXES.filter((name) => hasKnownValue(samples[`field${name}`]))) {
    const field = atEpochs(samples[`field${axis}`]);
    const at = (row: number): number | null =>
      Number.isNaN(field[row]) ? null : Number(field[row].toPrecision(FIELD_DIGITS));
    columns.push({ name: `field_${axis}_${source.fieldUnit}`.toLowerCase(), at });
  }
  for (const axis of AXES.filter((name) => hasKnownValue(samples[`down${name}`]))) {
    columns.push(numberColumn(`down_${axis.toLowerCase()}`, atEpochs(samples[`down${axis}`]), DECIMALS.unitVector));
  }
  if (source.axes && hasKnownValue(samples.fieldX)) {
    columns.push(axisColumn('axis_forward', source.axes.forward), axisColumn('axis_down', source.axes.down));
  }
  return columns;
}

/** In words, as a spreadsheet would take `+x` for a formula. */
function axisColumn(name: string, axis: SignedAxis): Column {
  return constantColumn(name, `${axis[0] === '+' ? 'plus' : 'minus'}_${axis[1]}`);
}

/** Linear between the known values, and never across a gap. */
function interpolated(timesS: Float64Array, values: Float64Array, atTimesS: Float64Array): Float64Array {
  const longestS = longestStepS(timesS);
  const result = unknownColumn(atTimesS.length);
  let before = -1;
  let next = 0;
  atTimesS.forEach((timeS, row) => {
    for (; next < timesS.length && (timesS[next] <= timeS || Number.isNaN(values[next])); next++) {
      if (!Number.isNaN(values[next])) before = next;
    }
    const stepS = timesS[next] - timesS[before];
    if (timesS[before] === timeS) result[row] = values[before];
    else if (stepS <= longestS) {
      result[row] = values[before] + ((values[next] - values[before]) * (timeS - timesS[before])) / stepS;
    }
  });
  return result;
}
