import type { Vector3 } from '../../../gnss/geodesy.ts';
import { firstIndexFrom, longestStepS } from '../../../math/series/sampling.ts';
import { TableBuilder } from '../../../math/series/table.ts';
import type { TableRow } from '../layout/rows.ts';
import { cellChecker } from '../reading/cell-checks.ts';
import type { TiltSource } from '../reading/compass.ts';
import type { TablePlan } from '../reading/table-plan.ts';
import { attitudeReader, meanDown } from '../reading/tilt.ts';
import { timedRows } from '../reading/timed-rows.ts';

const UNKNOWN: Vector3 = [Number.NaN, Number.NaN, Number.NaN];
/** From the most direct to the least. */
const TILT_QUANTITIES = ['gravityX', 'quaternionW', 'roll', 'accelerationX'] as const;

export function lacksTilt({ mapped }: TablePlan): boolean {
  return mapped.has('fieldX') && !TILT_QUANTITIES.some((quantity) => mapped.has(quantity));
}

/** Of the tables without a field of their own, the one that tells the tilt best. */
export function bestTiltTable<Table extends { plan: TablePlan }>(tables: Table[]): Table | undefined {
  const fieldless = tables.filter(({ plan }) => !plan.mapped.has('fieldX'));
  return TILT_QUANTITIES.flatMap((quantity) => fieldless.filter(({ plan }) => plan.mapped.has(quantity)))[0];
}

/** For loggers that write each sensor to a file of its own, on one clock. */
export function readTiltSource(plan: TablePlan, rows: Iterable<TableRow>): TiltSource {
  const { mapped, survey } = plan;
  const readDown = attitudeReader(mapped, survey);
  if (!readDown) {
    const down = meanDown(mapped, survey) ?? UNKNOWN;
    return () => down;
  }
  const uncounted = { skipped: (): void => {}, warn: (): void => {} };
  const checkCells = cellChecker(plan, uncounted);
  const builder = new TableBuilder(['timeS', 'x', 'y', 'z']);
  for (const { cells, hostS: timeS } of timedRows(plan, rows, uncounted)) {
    checkCells(cells);
    const [x, y, z] = readDown(cells);
    if (!Number.isNaN(timeS + x)) builder.push({ timeS, x, y, z });
  }
  const { timeS, x, y, z, length } = builder.toTable();
  const farthestS = longestStepS(timeS);
  return (hostS) => {
    const after = firstIndexFrom(timeS, hostS);
    const nearest = after === length || hostS - timeS[after - 1] < timeS[after] - hostS ? after - 1 : after;
    return Math.abs(timeS[nearest] - hostS) <= farthestS ? [x[nearest], y[nearest], z[nearest]] : UNKNOWN;
  };
}
