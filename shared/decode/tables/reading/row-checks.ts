import { median } from '../../../math/statistics/quantile.ts';
import type { RecordSink } from '../../../model/sink.ts';
import { isBlank, parseCoordinate } from '../layout/cells.ts';
import type { TableRow } from '../layout/rows.ts';
import { isSummary, type Survey, spread } from '../layout/survey.ts';
import type { TablePlan } from './table-plan.ts';

/** With fewer than this share, short rows are damage and not the writer's habit. */
const HABITUAL_SHARE = 0.2;
/** Above the nine in ten that a writer who drops trailing zeros reaches. */
const FIXED_DECIMALS_SHARE = 0.98;

/** The rows that have their columns in place. The others are counted as skipped. */
export function* wholeRows(
  allRows: Iterable<TableRow>,
  survey: Survey,
  sink: Pick<RecordSink, 'skipped'>,
): Generator<{ cells: string[]; length: number }> {
  const { layout, rows } = survey;
  const width = layout.titles.findLastIndex((title, i) => title !== '' || survey.columns[i].cells.length > 0) + 1;
  const shortIsUsual = rows.filter((cells) => cells.length < width).length > Math.max(1, rows.length * HABITUAL_SHARE);
  for (const row of allRows) {
    const { cells, length, ended } = row;
    if (!ended && (cells.length < width || isCutShort(cells, survey))) sink.skipped('cut-off last row', length);
    else if (cells.length === 0) sink.skipped('overlong row or stray quote', length);
    else if (cells.length < width ? !shortIsUsual : !cells.slice(layout.names.length).every(isBlank)) {
      sink.skipped('wrong number of cells', length);
    } else if (isSummary(cells)) sink.skipped('summary row', length);
    else yield row;
  }
}

/** A last line with no line end is whole unless its last number has fewer decimals than all the others have. */
function isCutShort(cells: string[], survey: Survey): boolean {
  const decimals = (cell: string): number => /[.,](\d*)\s*$/.exec(cell)?.[1].length ?? 0;
  const others = spread(survey.columns[cells.length - 1]?.cells.slice(0, -1) ?? []).map(decimals);
  const last = cells[cells.length - 1];
  const usual = median(others);
  const fixed =
    others.length > 2 && others.filter((count) => count === usual).length > others.length * FIXED_DECIMALS_SHARE;
  return fixed && last !== '' && decimals(last) < usual;
}

const NUMBERS_CHECKED = [
  'latitude',
  'longitude',
  'speed',
  'course',
  'velocityEast',
  'velocityNorth',
  'heading',
  'fieldX',
  'fieldY',
  'fieldZ',
] as const;

/** The checker blanks a row's placeholders, and counts them and the cells that are no numbers. */
export function cellChecker(
  { mapped, survey, name }: TablePlan,
  sink: Pick<RecordSink, 'skipped' | 'warn'>,
): (cells: string[]) => void {
  const withPlaceholders = [...mapped.values()]
    .map(({ column }) => column)
    .filter(({ placeholders }) => placeholders.size > 0);
  const numeric = NUMBERS_CHECKED.flatMap((quantity) => mapped.get(quantity)?.column ?? []);
  return (cells) => {
    for (const column of withPlaceholders) {
      const cell = cells[column.index];
      if (!column.placeholders.has(cell)) continue;
      cells[column.index] = '';
      sink.skipped('placeholder value', cell.length);
      sink.warn(`${name}: ${cell.trim()} in column "${column.name}" is taken to mean no value.`);
    }
    for (const column of numeric) {
      const cell = cells[column.index];
      if (!cell || !Number.isNaN(parseCoordinate(cell, survey.decimalComma)) || isBlank(cell)) continue;
      sink.skipped('cell that is not a number', cell.length);
      sink.warn(`${name}: column "${column.name}" has cells that are not numbers. They are left out.`);
    }
  };
}
