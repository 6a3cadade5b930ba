import { DAY_S } from '../../gnss/time.ts';
import { parseTimeText } from '../../gnss/time-text.ts';
import { times } from '../../math/rotations.ts';
import { FIX_QUALITY } from '../../model/sink.ts';
import { UserError } from '../../text/user-error.ts';
import { MPS_PER_UNIT } from '../units/speed.ts';
import { digitsToSeconds } from '../units/written-numbers.ts';
import { logLines } from './log/log-lines.ts';
import { inertialSource, type LogRecords, STANDARD_GRAVITY_MPS2 } from './log/log-records.ts';
import { cellNumber, type Fields, firstKnown } from './log/scalars.ts';

const { none, estimated, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;
/** By solution type. The last two are a fixed position, and coasting on the IMU. */
const QUALITIES = [none, single, differential, rtkFloat, rtkFixed, single, estimated];
/** The count of satellites has 64 added for the brake trigger, and 128 for differential corrections. */
const SATELLITES = { count: 63, differential: 128 };
const SPEED_UNITS = { 'km/h': /\bk(m\/?h|ph)\b/, mph: /\bmph\b/, knots: /\b(knots|kts)\b/, 'm/s': /\bm\/s\b/ };
const RECEIVER = 'VBOX';

interface Header {
  /** When the file was made, which some loggers give in local time. NaN if it does not say. */
  createdS: number;
  channels: string[];
  columns: string[];
}

/**
 * A .vbo file, as in Racelogic's "VBO File Format". Positions are minutes of arc, with longitude positive to the west.
 * Its `heading` is the course; only a second antenna gives a heading, as `True_Head`.
 */
export function readLog(chunks: Iterable<Uint8Array>, records: LogRecords): void {
  const { name: fileName, sink } = records;
  const header: Header = { createdS: Number.NaN, channels: [], columns: [] };
  let section = '';
  let readRow: ((cells: string[]) => boolean) | undefined;
  for (const { text, ended } of logLines(chunks)) {
    if (/^\[[\w ]+\]$/.test(text)) section = text.toLowerCase();
    else if (section === '') header.createdS ||= createdAt(text);
    else if (section === '[header]') header.channels.push(text.toLowerCase());
    else if (section === '[column names]') header.columns.push(...text.toLowerCase().split(/\s+/));
    else if (section === '[data]') {
      readRow ??= rowReader(header, records);
      if (readRow(text.split(/\s+/))) sink.read('VBOX row');
      else records.damage.line(text, ended);
    }
  }
  if (!readRow) throw new UserError(`${fileName} is a VBOX file with no data. Check that the logger was started.`);
}

function createdAt(line: string): number {
  const text = /created on (.+)/i.exec(line)?.[1].replace(/ +(@|at) +/, ' ') ?? '';
  const time = parseTimeText(text) ?? parseTimeText(text, 'month-first');
  return time ? time.dayS + (Number.isNaN(time.timeOfDayS) ? DAY_S / 2 : time.timeOfDayS) : Number.NaN;
}

/** The reader gives false for a row that is damaged. */
function rowReader(header: Header, records: LogRecords): (cells: string[]) => boolean {
  const [{ channels, createdS }, fileName] = [header, records.name];
  // Lap timers repeat a channel's unit in its name, as a word of its own or after a dash.
  const columns = (header.columns.length > 0 ? header.columns : channels)
    .map((name) => name.replace(/(^|[ _-])(km\/?h|kph|mph|knots|kts)$/, '').replace(' ', '_'))
    .filter(Boolean);
  if (!columns.includes('time')) throw new UserError(`${fileName} is a VBOX file with no time channel. Log that too.`);
  const unitOf = (pattern: RegExp, usual: string): number => {
    const channel = [...channels, ...header.columns].find((name) => pattern.test(name)) ?? '';
    return MPS_PER_UNIT[Object.entries(SPEED_UNITS).find(([, spelling]) => spelling.test(channel))?.[0] ?? usual];
  };
  const [speedUnit, climbUnit] = [unitOf(/^(velocity|speed)/, 'km/h'), unitOf(/^vertical (velocity|speed)/, 'm/s')];
  const imu = inertialSource('VBOX IMU', null);
  let lastS = createdS || DAY_S / 2;
  let width = Number.NaN;
  return (cells) => {
    const fields: Fields = (name) => cellNumber(cells[columns.indexOf(name)]?.replace(',', '.'));
    const timeOfDayS = digitsToSeconds(fields('time'));
    // Some writers have names with spaces in them, so the rows show better than the names how wide a row is.
    width ||= cells.length;
    if (!(timeOfDayS <= DAY_S) || (cells.length !== columns.length && cells.length !== width)) return false;
    lastS = timeOfDayS + Math.round((lastS - timeOfDayS) / DAY_S) * DAY_S;
    const fix = records.newFix(RECEIVER, lastS);
    const satellites = firstKnown(fields, 'sats', 'satellites');
    const [lat, long] = [firstKnown(fields, 'lat', 'latitude'), firstKnown(fields, 'long', 'lng', 'lon', 'longitude')];
    // As minutes, these would be the open sea off West Africa.
    const inDegrees = Math.abs(lat) <= 90 && Math.abs(long) <= 180 && lat !== 0;
    if (inDegrees)
      records.sink.warn(`${fileName} has its positions in decimal degrees, in place of minutes. They were read so.`);
    [fix.latDeg, fix.lonDeg] = inDegrees ? [lat, long] : [lat / 60, -long / 60];
    fix.heightM = fields('height');
    fix.speedMps = firstKnown(fields, 'velocity', 'speed', 'vel') * speedUnit;
    fix.courseDeg = fields('heading');
    fix.vuMps = firstKnown(fields, 'vert-vel', 'vertvel') * climbUnit;
    if (satellites >= 0) fix.satellites = satellites & SATELLITES.count;
    const bySatellites = satellites & SATELLITES.differential ? differential : single;
    fix.quality = QUALITIES[fields('solution_type')] ?? (fix.satellites === 0 ? none : bySatellites);
    records.fix(fix);
    records.antennaHeading('VBOX true heading', lastS, firstKnown(fields, 'true_head', 'true_heading') || Number.NaN);
    const accelerationMps2 = times(['x_accel', 'y_accel', 'z_accel'].map(fields), STANDARD_GRAVITY_MPS2);
    records.inertial(imu, lastS, ['rollrate', 'pitchrate', 'yawrate'].map(fields), accelerationMps2);
    return true;
  };
}
