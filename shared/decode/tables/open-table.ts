import type { Vector3 } from '../../math/rotations.ts';
import { longestStepS, nearestRow } from '../../math/series/sampling.ts';
import { TableBuilder } from '../../math/series/table.ts';
import { planTable } from './guessing/plan-table.ts';
import { findLayout, type Layout } from './layout/layout.ts';
import { dataRows, surveyRows } from './layout/survey.ts';
import type { TableMapping } from './mapping/mapping.ts';
import { type Quantity, TILTS } from './mapping/quantities.ts';
import type { OpenedTable } from './read-table.ts';
import { hasFixColumns } from './reading/fix.ts';
import { isOwnExport, ownExportSettings } from './reading/own-export.ts';
import { attitudeReader, hasCompassColumns, meanDown, type TiltSource } from './reading/sensors.ts';
import { cellChecker, timedRows } from './reading/timed-rows.ts';

type Chunks = Iterable<Uint8Array>;

/** Undefined if the text, which must be UTF-8, is not laid out as a table. */
export function openTable(name: string, text: () => Chunks, mapping?: TableMapping): OpenedTable | undefined {
  const layout = findLayout(name, text());
  return layout && openRows(name, layout, (chunks = text()) => dataRows(chunks, layout), mapping);
}

export function openRows(name: string, layout: Layout, rows: OpenedTable['rows'], mapping?: TableMapping): OpenedTable {
  const survey = surveyRows(layout, rows());
  const plan = planTable(name, survey, mapping);
  const [gnss, compass] = [hasFixColumns(plan), hasCompassColumns(plan)];
  const role = gnss && compass ? 'both' : gnss ? 'gnss' : compass ? 'compass' : null;
  return { plan, rows, role, settings: isOwnExport(survey) ? ownExportSettings(survey) : undefined, markers: [] };
}

/** For loggers that write each sensor to a table: the field gets its tilt, and the gyro becomes the compass's own. */
export function joinSensors(tables: OpenedTable[]): void {
  const having = (quantity: Quantity): OpenedTable[] => tables.filter(({ plan }) => plan.mapped.has(quantity));
  const [fields, gyros] = [having('fieldX'), having('rateZ')];
  if (gyros.length <= 1 && having('accelerationX').length <= 1) {
    for (const table of tables)
      if (!hasCompassColumns(table.plan)) table.deviceName = (fields.length === 1 ? fields : gyros)[0]?.plan.name;
  }
  const tilted = TILTS.flatMap(having);
  const takers = fields.filter((table) => !tilted.includes(table));
  const giver = takers.length > 0 && tilted.find((table) => !fields.includes(table));
  if (!giver) return;
  const tilt = { from: giver.plan.name, source: readTiltSource(giver) };
  for (const taker of takers) taker.tilt = tilt;
}

const UNKNOWN: Vector3 = [Number.NaN, Number.NaN, Number.NaN];

/** For loggers that write each sensor to a file of its own, on one clock. */
function readTiltSource({ plan, rows }: OpenedTable): TiltSource {
  const [readDown, mounting = UNKNOWN] = [attitudeReader(plan), meanDown(plan)];
  if (!readDown) return () => mounting;
  const uncounted = { skipped: (): void => {}, warn: (): void => {} };
  const checkCells = cellChecker(plan, uncounted);
  const builder = new TableBuilder(['timeS', 'x', 'y', 'z']);
  for (const { cells, hostS: timeS } of timedRows(plan, rows(), uncounted)) {
    checkCells(cells);
    const [x, y, z] = readDown(cells);
    if (!Number.isNaN(timeS + x)) builder.push({ timeS, x, y, z });
  }
  const { timeS, x, y, z } = builder.toTable();
  const farthestS = longestStepS(timeS);
  return (hostS) => {
    const nearest = nearestRow(timeS, hostS, farthestS);
    return nearest < 0 ? UNKNOWN : [x[nearest], y[nearest], z[nearest]];
  };
}
