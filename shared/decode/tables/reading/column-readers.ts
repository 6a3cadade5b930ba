import { DEG_PER_RAD, wrap180Deg } from '../../../math/series/angles.ts';
import { MICROTESLA_PER_UNIT } from '../../../model/field-units.ts';
import { DEGREES_PER_UNIT, directionReader } from '../../units/direction.ts';
import { MPS_PER_UNIT } from '../../units/speed.ts';
import { parseCoordinate, parseNumber } from '../layout/cells.ts';
import type { Column, Survey } from '../layout/survey.ts';
import { DEGPS_PER_UNIT, METRES_PER_UNIT, type Quantity } from '../mapping/quantities.ts';

export interface MappedColumn {
  column: Column;
  unit: string | undefined;
}

/** A table with its columns given their quantities, for good or on trial. */
export interface MappedTable {
  survey: Survey;
  mapped: Map<Quantity, MappedColumn>;
}

/** Gives one quantity of a row in degrees, metres, seconds or µT, or NaN. */
export type CellReader = (cells: string[]) => number;

export const readNothing: CellReader = () => Number.NaN;

const UNIT_SCALES: Record<string, number> = {
  ...MPS_PER_UNIT,
  ...METRES_PER_UNIT,
  ...MICROTESLA_PER_UNIT,
  ...DEGREES_PER_UNIT,
  ...DEGPS_PER_UNIT,
};

const COORDINATE_TO_DEGREES: Record<string, (value: number) => number> = {
  deg: (value) => value,
  rad: (value) => value * DEG_PER_RAD,
  'deg*1e7': (value) => value / 1e7,
  ddmm: (value) => Math.trunc(value / 100) + (value % 100) / 60,
  min: (value) => value / 60,
  'min-west': (value) => -value / 60,
  semicircles: (value) => (value * 180) / 2 ** 31,
};

/** The number as it is written. */
export function numberReader(column: Column | undefined, { decimalComma }: Survey): CellReader {
  return column ? (cells) => parseNumber(cells[column.index], decimalComma) : readNothing;
}

export function readerOf(quantity: Quantity, table: MappedTable, givenUnit?: string): CellReader {
  const [mapped, { survey }] = [table.mapped.get(quantity), table];
  if (!mapped) return readNothing;
  if (quantity === 'latitude' || quantity === 'longitude') return coordinateReader(quantity, mapped, survey);
  const [read, unit] = [numberReader(mapped.column, survey), givenUnit ?? mapped.unit ?? ''];
  if (quantity !== 'course' && quantity !== 'heading') {
    const scale = UNIT_SCALES[unit.replace('enu-', '')] ?? 1;
    return (cells) => read(cells) * scale;
  }
  // iOS writes −1 for an angle that it does not know.
  const isSigned = (value: number): boolean => value < 0 && value !== -1;
  const unknown = survey.rows.some((cells) => isSigned(read(cells))) ? Number.NaN : -1;
  const toDegrees = directionReader(unit);
  return (cells) => {
    const value = read(cells);
    return value === unknown ? Number.NaN : toDegrees(value);
  };
}

function coordinateReader(quantity: Quantity, { column, unit = 'deg' }: MappedColumn, survey: Survey): CellReader {
  const toDegrees = COORDINATE_TO_DEGREES[unit];
  const letters = quantity === 'latitude' ? /^\s*[NS]\s*$/i : /^\s*[EW]\s*$/i;
  const hemisphere = [column.index + 1, column.index - 1].find((index) =>
    letters.test(survey.columns[index]?.cells[0] ?? ''),
  );
  return (cells) => {
    const value = toDegrees(parseCoordinate(cells[column.index], survey.decimalComma));
    const signed = hemisphere !== undefined && /[SW]/i.test(cells[hemisphere] ?? '') ? -Math.abs(value) : value;
    if (quantity === 'latitude') return Math.abs(signed) <= 90 ? signed : Number.NaN;
    return Math.abs(signed) <= 360 ? wrap180Deg(signed) : Number.NaN;
  };
}

export function vectorReader(quantities: readonly Quantity[], table: MappedTable): (cells: string[]) => number[] {
  const readers = quantities.map((quantity) => readerOf(quantity, table));
  return (cells) => readers.map((read) => read(cells));
}
