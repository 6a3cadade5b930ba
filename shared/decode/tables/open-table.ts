import type { Vector3 } from '../../math/rotations.ts';
import { longestStepS, nearestRow } from '../../math/series/sampling.ts';
import { TableBuilder } from '../../math/series/table.ts';
import type { RecordSink } from '../../model/sink.ts';
import { planTable } from './guessing/plan-table.ts';
import type { TableRow } from './layout/rows.ts';
import { dataRows, type Survey, surveyTable, type TableText } from './layout/survey.ts';
import type { TableMapping } from './mapping/mapping.ts';
import { readTable } from './read-table.ts';
import { hasFixColumns } from './reading/fix.ts';
import { isOwnExport, ownExportSettings } from './reading/own-export.ts';
import { attitudeReader, hasCompassColumns, meanDown, type TiltSource } from './reading/sensors.ts';
import type { TablePlan } from './reading/table-plan.ts';
import { cellChecker, timedRows } from './reading/timed-rows.ts';

export interface OpenedTable {
  plan: TablePlan;
  rows(): Iterable<TableRow>;
  role: 'gnss' | 'compass' | 'both' | null;
  /** What our own export says of its analysis. */
  settings: { declinationDeg?: number; sigmaMagDeg?: number } | undefined;
  /** Filled by `read`. */
  markers: { hostS: number; note: string }[];
  tilt?: { from: string; source: TiltSource };
  /** See `TableContext`. */
  deviceName?: string;
  readRows(rows: Iterable<TableRow>, sink: RecordSink): void;
}

export interface OpenedTextTable extends OpenedTable {
  read(chunks: Iterable<Uint8Array>, sink: RecordSink): void;
}

/** Undefined if the text is not laid out as a table. */
export function openTable(name: string, text: TableText, mapping?: TableMapping): OpenedTextTable | undefined {
  const survey = surveyTable(name, text);
  if (!survey) return undefined;
  const table = openSurveyed(name, survey, () => dataRows(text(), survey.layout), mapping);
  return Object.assign(table, {
    read: (chunks: Iterable<Uint8Array>, sink: RecordSink) => table.readRows(dataRows(chunks, survey.layout), sink),
  });
}

export function openSurveyed(
  name: string,
  survey: Survey,
  rows: OpenedTable['rows'],
  mapping?: TableMapping,
): OpenedTable {
  const plan = planTable(name, survey, mapping);
  const [gnss, compass] = [hasFixColumns(plan.mapped), hasCompassColumns(plan)];
  const table: OpenedTable = {
    plan,
    rows,
    role: gnss && compass ? 'both' : gnss ? 'gnss' : compass ? 'compass' : null,
    settings: isOwnExport(survey) ? ownExportSettings(survey) : undefined,
    markers: [],
    readRows(allRows, sink) {
      for (const warning of plan.warnings) sink.warn(warning);
      if (table.tilt) sink.warn(`${name} takes the tilt of its field sensor from ${table.tilt.from}.`);
      table.markers.length = 0;
      readTable(plan, allRows, sink, {
        tilt: table.tilt?.source,
        deviceName: table.deviceName,
        onMarker: (hostS, note) => table.markers.push({ hostS, note }),
      });
    },
  };
  return table;
}

/** For loggers that write each sensor to a table: the field gets its tilt, and the gyro becomes the compass's own. */
export function joinSensors(tables: OpenedTable[]): void {
  const [compasses, others] = [true, false].map((wanted) =>
    tables.filter(({ plan }) => hasCompassColumns(plan) === wanted),
  );
  const [gyros, accelerometers] = (['rateZ', 'accelerationX'] as const).map((quantity) =>
    tables.filter(({ plan }) => plan.mapped.has(quantity)),
  );
  if (gyros.length <= 1 && accelerometers.length <= 1) {
    const fields = compasses.filter(({ plan }) => plan.mapped.has('fieldX'));
    for (const table of others) table.deviceName = (fields.length === 1 ? fields : gyros)[0]?.plan.name;
  }
  const takers = tables.filter(({ plan }) => lacksTilt(plan));
  const giver = takers.length > 0 && bestTiltTable(tables);
  if (!giver) return;
  const tilt = { from: giver.plan.name, source: readTiltSource(giver.plan, giver.rows()) };
  for (const taker of takers) taker.tilt = tilt;
}

const UNKNOWN: Vector3 = [Number.NaN, Number.NaN, Number.NaN];
/** From the most direct to the least. */
const TILT_QUANTITIES = ['gravityX', 'quaternionW', 'roll', 'accelerationX'] as const;

function lacksTilt({ mapped }: TablePlan): boolean {
  return mapped.has('fieldX') && !TILT_QUANTITIES.some((quantity) => mapped.has(quantity));
}

/** Of the tables without a field of their own, the one that tells the tilt best. */
function bestTiltTable<Table extends { plan: TablePlan }>(tables: Table[]): Table | undefined {
  const fieldless = tables.filter(({ plan }) => !plan.mapped.has('fieldX'));
  return TILT_QUANTITIES.flatMap((quantity) => fieldless.filter(({ plan }) => plan.mapped.has(quantity)))[0];
}

/** For loggers that write each sensor to a file of its own, on one clock. */
function readTiltSource(plan: TablePlan, rows: Iterable<TableRow>): TiltSource {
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
  const { timeS, x, y, z } = builder.toTable();
  const farthestS = longestStepS(timeS);
  return (hostS) => {
    const nearest = nearestRow(timeS, hostS, farthestS);
    return nearest < 0 ? UNKNOWN : [x[nearest], y[nearest], z[nearest]];
  };
}
