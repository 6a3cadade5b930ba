import Papa from 'papaparse';
import { parseNumber } from './layout/cells.ts';
import type { TableMapping } from './mapping/mapping.ts';
import { ACCELERATION, FIELD, GRAVITY, type Quantity, RATE } from './mapping/quantities.ts';

export interface ExportedFile {
  /** With forward slashes. */
  path: string;
  /** Its first lines. */
  head(): string;
}

/** How to read each file that belongs to an export. Null is for one that is of no use. */
export type ExportMappings = Map<string, TableMapping | null>;

/** What the apps say of their files in a file beside them. Each folder may hold an export of its own. */
export function phoneExportMappings(files: ExportedFile[]): ExportMappings {
  return new Map(
    files.flatMap((file) => {
      const [, folder, kind] = /^(.*?)(?<![^/])(Metadata\.csv|meta\/time\.csv)$/.exec(file.path) ?? [];
      if (!kind) return [];
      const own = files
        .filter(({ path }) => path.startsWith(folder) && /^(meta\/)?[^/]+\.csv$/.test(path.slice(folder.length)))
        .map((each) => ({ ...each, name: each.path.slice(folder.length, -'.csv'.length) }));
      const mappingOf = kind === 'Metadata.csv' ? sensorLogger(firstRow(file), own) : phyphox(firstRow(file));
      return mappingOf ? own.map(({ path, name }) => [path, mappingOf(name)] as const) : [];
    }),
  );
}

type Cells = Record<string, string | undefined>;
type Columns = Record<string, { column: string; unit: string }>;
type MappingOf = (name: string) => TableMapping | null;

function firstRow(file: ExportedFile | undefined): Cells {
  const { data } = Papa.parse<string[]>(file?.head().trim() ?? '', { preview: 2 });
  return Object.fromEntries((data[0] ?? []).map((header, i) => [header.trim(), data[1]?.[i]?.trim()]));
}

/** As UNITS.md and CROSSPLATFORM.md in github.com/tszheichoi/awesome-sensor-logger describe the app's files. */
function sensorLogger(metadata: Cells, files: (ExportedFile & { name: string })[]): MappingOf | undefined {
  if (!metadata.platform || !('sensors' in metadata)) return undefined;
  const vertical = metadata.platform.toLowerCase() === 'ios' && metadata.standardisation !== 'true' ? 'down' : 'up';
  const headersOf = (name: string): Cells => firstRow(files.find((each) => each.name === name));
  const vector = (parts: readonly Quantity[], unit: string): Columns =>
    Object.fromEntries(parts.map((quantity, axis) => [quantity, { column: 'xyz'[axis], unit }]));
  // Of each list, the first file that has data is read. Accelerometer.csv is not among them, as it lacks gravity.
  const sensors: [names: string[], Columns][] = [
    [['Location'], { speed: { column: 'speed', unit: 'm/s' }, course: { column: 'bearing', unit: 'deg' } }],
    [['Magnetometer', 'MagnetometerUncalibrated'], vector(FIELD, 'uT')],
    [['Compass'], { heading: { column: 'magneticBearing', unit: 'deg' } }],
    [['Gravity'], vector(GRAVITY, vertical)],
    [['Gyroscope', 'GyroscopeUncalibrated'], vector(RATE, 'rad/s')],
    [['TotalAcceleration', 'AccelerometerUncalibrated'], vector(ACCELERATION, vertical)],
  ];
  return (name) => {
    const [, columns] = sensors.find(([names]) => names.find((each) => headersOf(each).time) === name) ?? [];
    if (!columns) return null;
    return {
      columns: Object.fromEntries(Object.entries(columns).filter(([, { column }]) => column in headersOf(name))),
    };
  };
}

/** The headers of phyphox say all but the date. Its clock stands still in a pause, for all sensors alike. */
function phyphox(start: Cells): MappingOf | undefined {
  const startUtcS = parseNumber(start['system time'], true) - parseNumber(start['experiment time'], true);
  if (!(startUtcS > 0 && startUtcS < 1e10)) return undefined;
  return (name) => (name.startsWith('meta/') ? null : { startUtcS });
}
