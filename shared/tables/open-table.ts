import type { RecordSink } from '../records/sink.ts';
import { describeGuess } from './guessing/describe-guess.ts';
import { planTable } from './guessing/plan-table.ts';
import { bestTiltTable, lacksTilt, readTiltSource } from './guessing/tilt-source.ts';
import type { TableRow } from './layout/rows.ts';
import { dataRows, type Survey, surveyTable, type TableText } from './layout/survey.ts';
import type { TableMapping } from './mapping/mapping.ts';
import { readTable } from './read-table.ts';
import { hasCompassColumns, type TiltSource } from './reading/compass.ts';
import { hasFixColumns } from './reading/fix.ts';
import { isOwnExport, ownExportSettings } from './reading/own-export.ts';
import type { TablePlan } from './reading/table-plan.ts';

export interface OpenedTable {
  plan: TablePlan;
  rows(): Iterable<TableRow>;
  role: 'gnss' | 'compass' | 'both' | null;
  /** What our own export says of its analysis. */
  settings: { declinationDeg?: number; sigmaMagDeg?: number } | undefined;
  /** Filled by `read`. */
  markers: { hostS: number; note: string }[];
  tilt?: { from: string; source: TiltSource };
  readRows(rows: Iterable<TableRow>, sink: RecordSink): void;
}

export interface OpenedTextTable extends OpenedTable {
  read(chunks: Iterable<Uint8Array>, sink: RecordSink): void;
}

/** Undefined if the text is not laid out as a table. */
export function openTable(name: string, text: TableText, mapping?: TableMapping): OpenedTextTable | undefined {
  const survey = surveyTable(text);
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
      for (const warning of describeGuess(name, plan)) sink.warn(warning);
      if (table.tilt) sink.warn(`${name} takes the tilt of its field sensor from ${table.tilt.from}.`);
      table.markers.length = 0;
      readTable(plan, allRows, sink, {
        tilt: table.tilt?.source,
        onMarker: (hostS, note) => table.markers.push({ hostS, note }),
      });
    },
  };
  return table;
}

/** Gives each table of a magnetic field alone the tilt that another table of the same drive holds. */
export function shareTilt(tables: OpenedTable[]): void {
  const takers = tables.filter(({ plan }) => lacksTilt(plan));
  const giver = takers.length > 0 && bestTiltTable(tables);
  if (!giver) return;
  const tilt = { from: giver.plan.name, source: readTiltSource(giver.plan, giver.rows()) };
  for (const taker of takers) taker.tilt = tilt;
}
