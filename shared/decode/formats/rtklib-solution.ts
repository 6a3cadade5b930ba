import { ecefToGeodetic, type Geodetic, geodeticToEcef, localAxes } from '../../gnss/geodesy.ts';
import { gpsToUtcS, WEEK_S } from '../../gnss/time.ts';
import { parseTimeText } from '../../gnss/time-text.ts';
import { apply, applyTransposed, plus } from '../../math/rotations.ts';
import { RTKLIB_QUALITIES } from '../../model/rtklib-quality.ts';
import { blankFix, type Fix } from '../../model/sink.ts';
import { textLines } from '../../text/text-lines.ts';
import { fromGpsScale } from '../units/written-numbers.ts';
import { type LogRecords, setVelocity } from './log/log-records.ts';

const COLUMN_HEADER = /^\s*"?%\s*(GPST|UTC|JST)\b.*?(latitude\(deg|latitude\(d'|x-ecef|e-baseline)/m;
/** A time, a position, Q, the satellites and six sigmas. */
const SOLUTION_LINE =
  /^(\d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d|\d{3,4}[ ,;\t]+\d+)(\.\d+)?([ ,;\t]+-?\d+(\.\d+)?){3,7}[ ,;\t]+[0-7][ ,;\t]+\d+([ ,;\t]+-?\d+\.\d{4}){6}/;
const SEPARATORS = /[\s,;"]+/;
const JAPAN_OFFSET_S = 9 * 3600;
const LEAST_EARTH_RADIUS_M = 6e6;
/** The places of the numbers after the position. */
const AFTER = { quality: 0, satellites: 1, sigmas: 2, velocity: 10, velocitySigmas: 13 };

/** By how the first column of the position is headed. */
const FORMS: Record<string, Form> = { 'latitude(deg': 'degrees', "latitude(d'": 'sexagesimal', 'x-ecef': 'ecef' };
type Form = 'degrees' | 'sexagesimal' | 'ecef' | 'baseline';

interface Header {
  timeSystem?: string;
  form?: Form;
  base?: Geodetic;
}

export function isLog(head: string): boolean {
  return COLUMN_HEADER.test(head.replaceAll('\r', '\n')) || SOLUTION_LINE.test(head.trimStart().slice(0, 300));
}

/** Every form of an RTKLIB .pos file (RTKLIB manual 2.4.2, appendix B.1), with or without its header. */
export function readLog(chunks: Iterable<Uint8Array>, { name, sink }: LogRecords): void {
  const header: Header = {};
  let usualLength = 0;
  for (const { text, length, ended } of textLines(chunks)) {
    const line = text.trim();
    if (line === '' && text.length === length) continue;
    if (/^"?%/.test(line)) readHeaderLine(line, header);
    else if (!ended && line.length < usualLength) sink.skipped('cut-off last row', length);
    else {
      const fix = readFix(name, line.split(SEPARATORS).filter(Boolean), header);
      if (!fix) sink.skipped('damaged solution line', length);
      else {
        usualLength = line.length;
        sink.read('RTKLIB solution');
        sink.fix(fix);
      }
    }
  }
  if (!header.timeSystem) sink.warn(`${name} has no header, so its times are taken as GPS time, RTKLIB's default.`);
  if (header.form === 'baseline' && !header.base)
    sink.warn(`${name} holds baselines but no "ref pos" line. Export it again as latitude and longitude.`);
}

function readHeaderLine(line: string, header: Header): void {
  const columns = COLUMN_HEADER.exec(line);
  if (columns) [header.timeSystem, header.form] = [columns[1], FORMS[columns[2]] ?? 'baseline'];
  const base = /ref pos\s*:(.*)/.exec(line)?.[1].split(SEPARATORS).filter(Boolean);
  if (base) header.base = readPosition(base, base.length > 3 ? 'sexagesimal' : formOf(base), undefined);
}

function formOf(fields: string[]): Form {
  if (Math.hypot(...fields.slice(0, 3).map(Number)) > LEAST_EARTH_RADIUS_M) return 'ecef';
  return fields[0]?.includes('.') ? 'degrees' : 'sexagesimal';
}

function readFix(name: string, [day, clock, ...fields]: string[], header: Header): Fix | undefined {
  const form = header.form ?? formOf(fields);
  const after = fields.slice(form === 'sexagesimal' ? 7 : 3).map(Number);
  const position = readPosition(fields, form, header.base);
  const timeS = readTimeS(day, clock, header.timeSystem);
  const quality = RTKLIB_QUALITIES[after[AFTER.quality]];
  if (!position || quality === undefined || after.some(Number.isNaN) || !(timeS > 0 && timeS < 1e10)) return undefined;
  const fix = { ...blankFix(name), ...position, timeS, dated: true, quality };
  fix.satellites = after[AFTER.satellites] ?? Number.NaN;
  fix.sigmaPositionM = horizontalSigma(after.slice(AFTER.sigmas), form, position);
  const velocity = after.slice(AFTER.velocity, AFTER.velocitySigmas);
  // Where it has no Doppler, RTKLIB writes a velocity of zero.
  if (velocity.length < 3 || velocity.every((part) => part === 0)) return fix;
  const [east, north, up] = localAxes(position.latDeg, position.lonDeg);
  const [first, second, vuMps] = form === 'ecef' ? apply([east, north, up], velocity) : velocity;
  // Beside latitude and longitude, north comes first.
  if (form === 'ecef' || form === 'baseline') setVelocity(fix, first, second, vuMps);
  else setVelocity(fix, second, first, vuMps);
  fix.sigmaVelocityMps = horizontalSigma(after.slice(AFTER.velocitySigmas), form, position);
  return fix;
}

function readTimeS(day: string, clock: string, timeSystem = 'GPST'): number {
  const text = /^\d+$/.test(day) ? undefined : parseTimeText(`${day} ${clock}`);
  const writtenS = text
    ? text.dayS + text.timeOfDayS
    : gpsToUtcS({ week: 0, towS: 0 }) + Number(day) * WEEK_S + Number(clock);
  if (timeSystem === 'GPST') return fromGpsScale(writtenS);
  return timeSystem === 'JST' ? writtenS - JAPAN_OFFSET_S : writtenS;
}

function readPosition(fields: string[], form: Form, base: Geodetic | undefined): Geodetic | undefined {
  const values = fields.slice(0, 7).map(Number);
  const degrees = (at: number): number =>
    (Math.abs(values[at]) + values[at + 1] / 60 + values[at + 2] / 3600) * (fields[at]?.startsWith('-') ? -1 : 1);
  if (form === 'degrees') return onEarth({ latDeg: values[0], lonDeg: values[1], heightM: values[2] });
  if (form === 'sexagesimal') return onEarth({ latDeg: degrees(0), lonDeg: degrees(3), heightM: values[6] });
  if (form === 'ecef') return onEarth(ecefToGeodetic(values));
  if (!base) return undefined;
  const [east, north, up] = localAxes(base.latDeg, base.lonDeg);
  return onEarth(ecefToGeodetic(plus(geodeticToEcef(base), applyTransposed([east, north, up], values))));
}

function onEarth(place: Geodetic): Geodetic | undefined {
  const { latDeg, lonDeg, heightM } = place;
  return Math.abs(latDeg) <= 90 && Math.abs(lonDeg) <= 180 && Number.isFinite(heightM) ? place : undefined;
}

/** Per horizontal axis. RTKLIB writes three sigmas, then the signed roots of the covariances xy, yz and zx. */
function horizontalSigma(roots: number[], form: Form, { latDeg, lonDeg }: Geodetic): number {
  const [xx, yy, zz, xy, yz, zx] = roots.map((root) => root * Math.abs(root));
  const [, , [x, y, z]] = localAxes(latDeg, lonDeg);
  const vertical = x * x * xx + y * y * yy + z * z * zz + 2 * (x * y * xy + y * z * yz + z * x * zx);
  return Math.sqrt((form === 'ecef' ? xx + yy + zz - vertical : xx + yy) / 2) || Number.NaN;
}
