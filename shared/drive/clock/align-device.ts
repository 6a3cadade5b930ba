import { firstIndexFrom, longestStepS } from '../../math/series/sampling.ts';
import { countKnown, joinRows, pickRows, type Table } from '../../math/series/table.ts';
import { sortedByTime } from '../../math/series/time-order.ts';
import type { Alignment } from '../../model/alignment.ts';
import type { Part, SensorPart } from '../parts/parts.ts';
import { measuredColumns } from '../sources/continued-files.ts';
import { alignCompass, type Clocks } from './align-compass.ts';
import { findStalls, withoutBacklog } from './input-clocks.ts';

export interface AlignedDevice<Column extends string> {
  samples: Table<Column | 'timeS'>;
  alignment: Alignment;
  breaksS: number[];
  warnings: string[];
}

/** The parts of one compass or gyro as one table on the time scale of the GNSS epochs. */
export function alignDevice<Column extends string>(
  columns: readonly (Column | 'timeS')[],
  parts: (Part<Column> & SensorPart)[],
  clocks: Clocks,
  offsetOf: (part: SensorPart) => number,
): AlignedDevice<Column> {
  const aligned = parts
    .map((part) => withTimedRows(part, clocks))
    .map((part) => ({ part, ...alignCompass(part, clocks, offsetOf(part)) }));
  const timed = aligned.filter(({ alignment }) => alignment !== 'none');
  const used = timed.length > 0 ? timed : aligned;
  const [{ alignment }] = used;
  const tables = used.map(({ part, timesS }) => ({ ...part.rows, timeS: timesS }));
  const samples = joinRows(
    columns,
    alignment === 'none' ? tables : tables.map((table, i) => tables.slice(0, i).reduce(withoutOverlap, table)),
  );
  return {
    samples: alignment === 'none' ? samples : sortedByTime(samples),
    alignment,
    breaksS: used.flatMap(({ part, timesS }) => samplesAfterGaps(part).map((row) => timesS[row])).sort((a, b) => a - b),
    warnings: aligned.flatMap(({ warning }) => warning ?? []),
  };
}

/** Where files overlap, each moment counts once. A gyro's file and an accelerometer's do not repeat each other. */
function withoutOverlap<Rows extends Table<'timeS'>>(rows: Rows, earlier: Rows): Rows {
  const { timeS, length } = earlier;
  const overlaps = rows.timeS[0] <= timeS[length - 1] && timeS[0] <= rows.timeS[rows.length - 1];
  if (!overlaps || measuredColumns(rows).join() !== measuredColumns(earlier).join()) return rows;
  const limitS = longestStepS(timeS);
  const kept = Uint32Array.from(rows.timeS.keys()).filter((row) => {
    const after = firstIndexFrom(timeS, rows.timeS[row]);
    return timeS[after] !== rows.timeS[row] && !(timeS[after] - timeS[after - 1] <= limitS);
  });
  return pickRows<'timeS'>(rows, kept) as Rows;
}

function withTimedRows<Kind extends SensorPart>(part: Kind, clocks: Clocks): Kind {
  const { timeS, length } = part.rows;
  const timed = countKnown(timeS);
  if (timed === length) return part;
  if (timed < length / 2) {
    const stalls = clocks.get(part.input)?.stalls ?? findStalls(part.input, undefined);
    return { ...part, rows: withoutBacklog(part.rows, stalls) };
  }
  // A device that times its samples cannot do so before its first fix.
  const kept = Uint32Array.from(timeS.keys()).filter((i) => !Number.isNaN(timeS[i]));
  return { ...part, rows: pickRows(part.rows, kept) };
}

/** A gap of the sensor's own port has no sample in it; one of the receiver's port is none of its business. */
function samplesAfterGaps({ input, rows }: SensorPart): number[] {
  return (input.gaps ?? []).flatMap(({ startS, endS }) => {
    const marginS = (endS - startS) / 4;
    const next = firstIndexFrom(rows.hostS, startS + marginS);
    return rows.hostS[next] > endS - marginS ? [next] : [];
  });
}
