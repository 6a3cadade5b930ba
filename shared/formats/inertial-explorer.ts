import type { Vector3 } from '../gnss/geodesy.ts';
import { DAY_S, gpsToUtcS, isUnixTime, leapSecondsAt } from '../gnss/time.ts';
import { parseTimeText } from '../gnss/time-text.ts';
import type { RecordSink } from '../records/sink.ts';
import { RAD_PER_DEG } from '../series/angles.ts';
import { UserError } from '../text/user-error.ts';
import { logLines } from './log/log-lines.ts';
import { headingSource, LogRecords, setVelocity } from './log/log-records.ts';
import { cellNumber, type Fields, firstKnown } from './log/scalars.ts';

const SOURCE = 'Inertial Explorer';
const DEGREES_MINUTES_SECONDS = /D M S/;
const UNIT = /\([^)]*\)/g;

/** Where each named column begins among a row's cells. An angle in degrees, minutes and seconds takes three. */
type Columns = Map<string, { at: number; cells: number }>;

/** A row of names, over a row of units in parentheses. */
export function isInertialExplorerText(head: string): boolean {
  const lines = head.split(/[\r\n]+/, 200).filter((line) => line.trim());
  return lines.some((line, i) => isNames(line) && /^[\s"]*\(.*\)[\s"]*$/.test(lines[i + 1] ?? ''));
}

function isNames(line: string): boolean {
  return /\b(GPS|UTC)Time\b/.test(line) && /\bLatitude\s+Longitude\b/.test(line) && !line.includes(',');
}

/** What the Export Wizard of NovAtel's Inertial Explorer and GrafNav writes, by the Waypoint manual's "Output Variables". */
export function readInertialExplorer(fileName: string, chunks: Iterable<Uint8Array>, sink: RecordSink): void {
  const records = new LogRecords(fileName, sink);
  let names: string | undefined;
  let columns: Columns | undefined;
  let width = 0;
  for (const { text, ended } of logLines(chunks)) {
    if (isNames(text)) [names, columns] = [text, undefined];
    else if (names && !columns) {
      columns = placeColumns(names.split(/\s+/), text.match(UNIT) ?? []);
      width = [...columns.values()].reduce((sum, { cells }) => sum + cells, 0);
    } else if (columns) {
      const cells = text.split(/\s+/);
      if (cells.length === width && readRow(cells, columns, records)) sink.read(`${SOURCE} row`);
      else records.damage.line(text, ended);
    }
  }
  if (!columns) throw new UserError(`${fileName} has no rows under its header. Export it again with its data.`);
  records.finish();
}

/** Columns such as Q have no unit, so the units cannot simply be counted off. Only the position's matters. */
function placeColumns(names: string[], units: string[]): Columns {
  const isSexagesimal = units.some((unit) => DEGREES_MINUTES_SECONDS.test(unit));
  const columns: Columns = new Map();
  let at = 0;
  for (const name of names) {
    const cells = isSexagesimal && /^(Latitude|Longitude)$/.test(name) ? 3 : 1;
    columns.set(columns.has(name) ? `${name} ${at}` : name, { at, cells });
    at += cells;
  }
  return columns;
}

function readRow(cells: string[], columns: Columns, records: LogRecords): boolean {
  const textOf = (name: string): string => cells[columns.get(name)?.at ?? -1] ?? '';
  const fields: Fields = (name) => {
    const { at, cells: count } = columns.get(name) ?? { at: -1, cells: 1 };
    if (count === 1) return cellNumber(cells[at]);
    const sizeDeg = Math.abs(+cells[at]) + +cells[at + 1] / 60 + +cells[at + 2] / 3600;
    return cells[at].startsWith('-') ? -sizeDeg : sizeDeg;
  };
  const timeS = timeOfRow(fields, textOf);
  const fix = records.newFix(SOURCE, timeS);
  fix.latDeg = fields('Latitude');
  fix.lonDeg = fields('Longitude');
  fix.heightM = firstKnown(fields, 'H-Ell', 'H-MSL');
  if (Number.isNaN(timeS + fix.latDeg + fix.lonDeg)) return false;
  const attitudeDeg = ['Roll', 'Pitch', 'Heading'].map(fields);
  const stated = ['VEast', 'VNorth', 'VUp'].map(fields) as Vector3;
  const velocity = Number.isNaN(stated[0])
    ? toLocal(['VelBdyX', 'VelBdyY', 'VelBdyZ'].map(fields), attitudeDeg)
    : stated;
  setVelocity(fix, ...velocity);
  records.fix(fix);
  records.heading(headingSource(SOURCE, 'true', 'inertial'), timeS, attitudeDeg[2]);
  return true;
}

/** A profile may write the time in seconds of the week, since 1970 or as a clock, with or without a week or date. */
function timeOfRow(fields: Fields, textOf: (name: string) => string): number {
  const week = firstKnown(fields, 'Week', 'GPSWeek');
  if (week > 0 && fields('GPSTime') >= 0) return gpsToUtcS({ week, towS: fields('GPSTime') });
  if (isUnixTime(fields('UTCTime'))) return fields('UTCTime');
  const dayS =
    parseTimeText(textOf('UTCDate') || textOf('Date') || textOf('GPSDate'), 'month-first')?.dayS ?? Number.NaN;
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
