import type { RecordSink } from '../../../model/sink.ts';
import { isBlank, parseCoordinate } from '../layout/cells.ts';
import type { TablePlan } from './table-plan.ts';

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
