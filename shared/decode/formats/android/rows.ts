import { cellNumber } from '../log/scalars.ts';

/** One line, read by the names in the comment that describes its type. Each gives the first of the names that it has. */
export interface LogRow {
  text(...names: string[]): string;
  number(...names: string[]): number;
}

const SENSOR = ['utcTimeMillis', 'elapsedRealtimeNanos'];
const axes = (prefix: string, unit: string): string[] => [...'XYZ'].map((axis) => prefix + axis + unit);

/** For the rows that some versions write without describing them. */
const USUAL_COLUMNS: Record<string, string[]> = {
  OrientationDeg: [...SENSOR, 'yawDeg', 'rollDeg', 'pitchDeg'],
  Mag: [...SENSOR, ...axes('Mag', 'MicroT')],
  Gyro: [...SENSOR, ...axes('Gyro', 'RadPerSec')],
  Accel: [...SENSOR, ...axes('Accel', 'Mps2')],
  UncalMag: [...SENSOR, ...axes('UncalMag', 'MicroT')],
  UncalGyro: [...SENSOR, ...axes('UncalGyro', 'RadPerSec')],
  UncalAccel: [...SENSOR, ...axes('UncalAccel', 'Mps2')],
  Fix: 'Provider LatitudeDegrees LongitudeDegrees AltitudeMeters SpeedMps AccuracyMeters BearingDegrees UnixTimeMillis'.split(
    ' ',
  ),
};

export class RowTypes {
  private readonly columns = new Map<string, Map<string, number>>();

  constructor() {
    for (const [type, names] of Object.entries(USUAL_COLUMNS)) this.describe([type, ...names]);
  }

  /** The cells of a comment such as `# Fix,Provider,…`, without its mark. */
  describe(cells: string[]): void {
    const names = cells.slice(0, cells.findLastIndex(Boolean) + 1);
    if (names.length > 2)
      this.columns.set(names[0].toLowerCase(), new Map(names.map((name, index) => [name.toLowerCase(), index])));
  }

  /** How many cells a whole row has. Undefined for a type that nothing describes. */
  width(type: string): number | undefined {
    return this.columns.get(type.toLowerCase())?.size;
  }

  /** `onDamage` is told of a cell that should be a number and holds something else. */
  row(cells: string[], onDamage: (cell: string) => void): LogRow {
    const columns = this.columns.get(cells[0].toLowerCase());
    const text = (...names: string[]): string => {
      for (const name of names) {
        const index = columns?.get(name.toLowerCase());
        if (index !== undefined) return cells[index] ?? '';
      }
      return '';
    };
    const number = (...names: string[]): number => {
      const cell = text(...names);
      const value = cellNumber(cell);
      if (Number.isNaN(value) && !/^(|NaN|null)$/.test(cell)) onDamage(cell);
      return value;
    };
    return { text, number };
  }
}

export function vectorOf(row: LogRow, prefix: string, unit: string): number[] {
  return axes(prefix, unit).map((name) => row.number(name));
}
