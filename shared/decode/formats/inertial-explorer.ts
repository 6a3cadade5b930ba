import { DAY_S, gpsToUtcS, isUnixTime, leapSecondsAt } from '../../gnss/time.ts';
import { type DateOrder, parseTimeText } from '../../gnss/time-text.ts';
import type { Vector3 } from '../../math/rotations.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import type { RecordSink } from '../../model/sink.ts';
import { UserError } from '../../text/user-error.ts';
import { logLines } from './log/log-lines.ts';
import { headingSource, LogRecords, scaled, setVelocity } from './log/log-records.ts';
import { cellNumber, type Fields, firstKnown } from './log/scalars.ts';

const SOURCE = 'Inertial Explorer';
const SPEED_UNITS: [RegExp, number][] = [
  [/\((km\/h|kph)\)/i, 1 / 3.6],
  [/\(mph\)/i, 0.44704],
  [/\((knots|kts)\)/i, 1852 / 3600],
  [/\((ft\/s|fps)\)/i, 0.3048],
];

/** What the two rows of the header say. Some columns have no unit, so the units are not counted off but known by sight. */
interface Profile {
  /** Where each column begins among a row's cells. */
  columns: Map<string, number>;
  width: number;
  /** A position in degrees, minutes and seconds takes three. */
  cellsPerAngle: number;
  mpsPerUnit: number;
  dateOrder: DateOrder;
}

/** A row of names, over a row of units in parentheses. */
export function isInertialExplorerText(head: string): boolean {
  const lines = head.split(/[\r\n]+/, 300).filter((line) => line.trim());
  return lines.some((line, i) => isNames(line) && /\((deg|\+\/-D M)/i.test(lines[i + 1] ?? ''));
}

function isNames(line: string): boolean {
  return [/\b(GPS|UTC)Time\b/, /\bLatitude\b/, /\bLongitude\b/].every((name) => name.test(line)) && !/[,;]/.test(line);
}

/** The text that the Export Wizard of NovAtel's Inertial Explorer and GrafNav writes, by the names of its variables. */
export function readInertialExplorer(fileName: string, chunks: Iterable<Uint8Array>, sink: RecordSink): void {
  const records = new LogRecords(fileName, sink);
  let names: string | undefined;
  let profile: Profile | undefined;
  let rows = 0;
  for (const { text, ended } of logLines(chunks)) {
    if (isNames(text)) [names, profile] = [text, undefined];
    else if (names && !profile) profile = readProfile(names, text);
    else if (profile && readRow(text.split(/\s+/), profile, records)) rows++;
    else if (profile) records.damage.line(text, ended);
  }
  if (rows === 0) {
    throw new UserError(`${fileName} has no row that fits its header. Export it again, with a value in every column.`);
  }
  records.finish();
}

function readProfile(names: string, units: string): Profile {
  const cellsPerAngle = units.includes('D M S') ? 3 : units.includes('D M') ? 2 : 1;
  const columns = new Map<string, number>();
  let width = 0;
  for (const name of names.replace('Project Name', 'Project').split(/\s+/)) {
    if (!columns.has(name)) columns.set(name, width);
    width += /^(Latitude|Longitude)$/.test(name) ? cellsPerAngle : 1;
  }
  const mpsPerUnit = SPEED_UNITS.find(([unit]) => unit.test(units))?.[1] ?? 1;
  return { columns, width, cellsPerAngle, mpsPerUnit, dateOrder: units.includes('DMY') ? 'day-first' : 'month-first' };
}

function readRow(cells: string[], profile: Profile, records: LogRecords): boolean {
  const { columns, cellsPerAngle, mpsPerUnit } = profile;
  const textOf = (name: string): string => cells[columns.get(name) ?? -1] ?? '';
  const fields: Fields = (name) => cellNumber(textOf(name).replace(',', '.'));
  const angleDeg = (name: string): number => {
    const parts = cells.slice(columns.get(name)).slice(0, cellsPerAngle);
    const sizeDeg = parts.reduce((sum, part, i) => sum + Math.abs(Number(part.replace(',', '.'))) / 60 ** i, 0);
    return textOf(name).startsWith('-') ? -sizeDeg : sizeDeg;
  };
  const timeS = timeOfRow(fields, textOf, profile.dateOrder);
  const fix = records.newFix(SOURCE, timeS);
  fix.latDeg = angleDeg('Latitude');
  fix.lonDeg = angleDeg('Longitude');
  fix.heightM = firstKnown(fields, 'H-Ell', 'H-MSL');
  if (cells.length !== profile.width || Number.isNaN(timeS + fix.latDeg + fix.lonDeg)) return false;
  const attitudeDeg = ['Roll', 'Pitch', 'Heading'].map(fields);
  const inBody = ['VelBdyX', 'VelBdyY', 'VelBdyZ'].map(fields);
  const velocity = columns.has('VEast') ? ['VEast', 'VNorth', 'VUp'].map(fields) : toLocal(inBody, attitudeDeg);
  setVelocity(fix, ...(scaled(velocity, mpsPerUnit) as Vector3));
  if (Number.isNaN(fix.speedMps)) [fix.speedMps, fix.courseDeg] = [fields('HzSpeed') * mpsPerUnit, fields('COG')];
  records.sink.read(`${SOURCE} row`);
  records.fix(fix);
  records.heading(headingSource(SOURCE, 'true', 'inertial'), timeS, attitudeDeg[2]);
  return true;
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
