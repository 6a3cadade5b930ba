import { DAY_S, gpsToUtcS, isUnixTime, leapSecondsAt } from '../../gnss/time.ts';
import { type DateOrder, parseTimeText } from '../../gnss/time-text.ts';
import { times, type Vector3 } from '../../math/rotations.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { UserError } from '../../text/user-error.ts';
import { MPS_PER_UNIT } from '../units/speed.ts';
import { logLines } from './log/log-lines.ts';
import { headingSource, type LogRecords, setVelocity } from './log/log-records.ts';
import { cellNumber, type Fields, firstKnown } from './log/scalars.ts';

const SOURCE = 'Inertial Explorer';
const SPEED_UNITS = {
  'km/h': /\((km\/h|kph)\)/i,
  mph: /\(mph\)/i,
  knots: /\((knots|kts)\)/i,
  'ft/s': /\((ft\/s|fps)\)/i,
};

/** A row of names, over a row of units in parentheses. */
export function isLog(head: string): boolean {
  const lines = head.split(/[\r\n]+/, 300).filter((line) => line.trim());
  return lines.some((line, i) => isNames(line) && /\((deg|\+\/-D M)/i.test(lines[i + 1] ?? ''));
}

function isNames(line: string): boolean {
  return [/\b(GPS|UTC)Time\b/, /\bLatitude\b/, /\bLongitude\b/].every((name) => name.test(line)) && !/[,;]/.test(line);
}

/** The text that the Export Wizard of NovAtel's Inertial Explorer and GrafNav writes, by the names of its variables. */
export function readLog(chunks: Iterable<Uint8Array>, records: LogRecords): void {
  let names: string | undefined;
  let readRow: ((cells: string[]) => boolean) | undefined;
  let rows = 0;
  for (const { text, ended } of logLines(chunks)) {
    if (isNames(text)) [names, readRow] = [text, undefined];
    else if (names && !readRow) readRow = rowReader(names, text, records);
    else if (readRow?.(text.split(/\s+/))) rows++;
    else if (readRow) records.damage.line(text, ended);
  }
  if (rows > 0) return;
  throw new UserError(
    `${records.name} has no row that fits its header. Export it again, with a value in every column.`,
  );
}

/** Some columns have no unit, so the units are not counted off but known by sight. The reader gives false for damage. */
function rowReader(names: string, units: string, records: LogRecords): (cells: string[]) => boolean {
  const cellsPerAngle = units.includes('D M S') ? 3 : units.includes('D M') ? 2 : 1;
  const cellNames = names
    .replace('Project Name', 'Project')
    .split(/\s+/)
    .flatMap((name) => Array<string>(/^(Latitude|Longitude)$/.test(name) ? cellsPerAngle : 1).fill(name));
  const columns = new Map(cellNames.map((name) => [name, cellNames.indexOf(name)]));
  const [speedUnit = 'm/s'] = Object.entries(SPEED_UNITS).find(([, spelling]) => spelling.test(units)) ?? [];
  const [mpsPerUnit, isDayFirst] = [MPS_PER_UNIT[speedUnit], units.includes('DMY')];
  return (cells) => {
    const textOf = (name: string): string => cells[columns.get(name) ?? -1] ?? '';
    const fields: Fields = (name) => cellNumber(textOf(name).replace(',', '.'));
    const angleDeg = (name: string): number => {
      const parts = cells.slice(columns.get(name)).slice(0, cellsPerAngle);
      const sizeDeg = parts.reduce((sum, part, i) => sum + Math.abs(Number(part.replace(',', '.'))) / 60 ** i, 0);
      return textOf(name).startsWith('-') ? -sizeDeg : sizeDeg;
    };
    const timeS = timeOfRow(fields, textOf, isDayFirst ? 'day-first' : 'month-first');
    const fix = records.newFix(SOURCE, timeS);
    [fix.latDeg, fix.lonDeg] = ['Latitude', 'Longitude'].map(angleDeg);
    fix.heightM = firstKnown(fields, 'H-Ell', 'H-MSL');
    if (cells.length !== cellNames.length || Number.isNaN(timeS + fix.latDeg + fix.lonDeg)) return false;
    const attitudeDeg = ['Roll', 'Pitch', 'Heading'].map(fields);
    const inBody = ['VelBdyX', 'VelBdyY', 'VelBdyZ'].map(fields);
    const velocity = columns.has('VEast') ? ['VEast', 'VNorth', 'VUp'].map(fields) : toLocal(inBody, attitudeDeg);
    setVelocity(fix, ...times(velocity, mpsPerUnit));
    if (Number.isNaN(fix.speedMps)) [fix.speedMps, fix.courseDeg] = [fields('HzSpeed') * mpsPerUnit, fields('COG')];
    records.sink.read(`${SOURCE} row`);
    records.fix(fix);
    records.heading(headingSource(SOURCE, 'true', 'inertial'), timeS, attitudeDeg[2]);
    return true;
  };
}

/** A profile may write the time in seconds of the week, since 1970 or as a clock, with or without a week or date. */
function timeOfRow(fields: Fields, textOf: (name: string) => string, dateOrder: DateOrder): number {
  const week = firstKnown(fields, 'Week', 'GPSWeek');
  if (week > 0 && fields('GPSTime') >= 0) return gpsToUtcS({ week, towS: fields('GPSTime') });
  if (isUnixTime(fields('UTCTime'))) return fields('UTCTime');
  const dayS = parseTimeText(textOf('UTCDate') || textOf('Date') || textOf('GPSDate'), dateOrder)?.dayS ?? Number.NaN;
  const [utcS, gpsS] = ['UTCTime', 'GPSTime'].map((name) =>
    textOf(name).includes(':') ? (parseTimeText(textOf(name))?.timeOfDayS ?? Number.NaN) : fields(name),
  );
  if (Number.isNaN(dayS)) return Number.isNaN(gpsS) ? utcS : gpsS;
  if (!Number.isNaN(utcS)) return dayS + (utcS % DAY_S);
  return dayS + (gpsS % DAY_S) - leapSecondsAt(dayS);
}

/** The body's axes point right, forward and up. Roll is about y, then pitch about x, then the heading. */
function toLocal([right, forward, up]: number[], attitudeDeg: number[]): Vector3 {
  const [roll, pitch, heading] = attitudeDeg.map((angleDeg) => angleDeg * RAD_PER_DEG);
  const turn = (a: number, b: number, angle: number): [number, number] => [
    a * Math.cos(angle) - b * Math.sin(angle),
    a * Math.sin(angle) + b * Math.cos(angle),
  ];
  const [rolledUp, levelRight] = turn(up, right, roll);
  const [levelForward, levelUp] = turn(forward, rolledUp, pitch);
  return [...turn(levelRight, levelForward, -heading), levelUp];
}
