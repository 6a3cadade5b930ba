import type { Damage } from '../log/damage.ts';
import { cellNumber } from '../log/scalars.ts';

/** One line, read by the names in the comment that describes its type. Each gives the first of the names that it has. */
export interface LogRow {
  text(...names: string[]): string;
  number(...names: string[]): number;
}

const SENSOR = 'utcTimeMillis elapsedRealtimeNanos';
export const axes = (prefix: string, unit: string): string[] => [...'XYZ'].map((axis) => prefix + axis + unit);

/** For the rows that some versions write without describing them. */
const USUAL_COLUMNS = [
  'Fix Provider LatitudeDegrees LongitudeDegrees AltitudeMeters SpeedMps AccuracyMeters BearingDegrees UnixTimeMillis',
  `OrientationDeg ${SENSOR} yawDeg rollDeg pitchDeg`,
  ...Object.entries({ Mag: 'MicroT', Gyro: 'RadPerSec', Accel: 'Mps2' }).flatMap(([sensor, unit]) =>
    [sensor, `Uncal${sensor}`].map((type) => `${type} ${SENSOR} ${axes(type, unit).join(' ')}`),
  ),
];

/** By the type and then by the column, both in lower case. */
export class RowTypes extends Map<string, Map<string, number>> {
  constructor() {
    super();
    for (const names of USUAL_COLUMNS) this.describe(names.split(' '));
  }

  /** The cells of a comment such as `# Fix,Provider,…`, without its mark. */
  describe(cells: string[]): void {
    const names = cells.slice(0, cells.findLastIndex(Boolean) + 1).map((name) => name.toLowerCase());
    if (names.length > 2) this.set(names[0], new Map(names.map((name, index) => [name, index])));
  }
}

/** A cell that should be a number and holds something else is damage. */
export function logRow(cells: string[], columns: Map<string, number>, damage: Damage): LogRow {
  const text = (...names: string[]): string => {
    for (const name of names) {
      const index = columns.get(name.toLowerCase());
      if (index !== undefined) return cells[index] ?? '';
    }
    return '';
  };
  const number = (...names: string[]): number => {
    const cell = text(...names);
    const value = cellNumber(cell);
    if (Number.isNaN(value) && !/^(|NaN|null)$/.test(cell)) damage.skipped(cell.length);
    return value;
  };
  return { text, number };
}
