import { closeSync, existsSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { SIMULATED_NOTICE } from '../../shared/decode/protocols/stream/sentence-reader.ts';
import { beginsLikeRecording, HEAD_BYTES, SQLITE_MAGIC } from './recording-signs.ts';

/** The simulator repeats its notice every ten seconds, which is within this at any of its rates. */
const SAMPLE_BYTES = 4 << 20;
const SIDE_FILE = /-(wal|shm|journal)$/;
/** How reports, pictures, tracks, JSON documents, our own tables and corrections begin. A JSON log has an object on each line. */
const MADE_FROM_DATA = [
  /^(%PDF-|\x89PNG|<!doctype html|<html|<svg)/i,
  /^<\?xml[^>]*>\s*<(kml|svg|gpx [^>]*creator="Azimuth Workstation)/,
  /^([{[]\r?\n|\{"type":"FeatureCollection")/,
  /^(\xef\xbb\xbf)?(utc[,;](elapsed_s|gps_week)|input)[,;]/,
  /^(#|\/\/) (Compass correction for|\w+ compass calibration from)\b/,
];
const SENTENCE = /[$!][A-Z][A-Z\d]{2,},|\$C\d/;
/** Other text is taken for measurements from this many lines with numbers. */
const LEAST_DATA_LINES = 10;

/** A SQLite file, a damaged recording, or the name of a file that SQLite keeps beside one. */
export function isPartOfDatabase(path: string): boolean {
  const realPath = existsSync(path) ? realpathSync(path) : path;
  if (!SIDE_FILE.test(realPath)) return isDatabase(realPath);
  const mainPath = realPath.replace(SIDE_FILE, '');
  return isDatabase(mainPath) || (mainPath.endsWith('.azdb') && existsSync(realPath));
}

/** Whether a file may hold measurements that cannot be had again. In doubt, it does. */
export function holdsDeviceData(path: string): boolean {
  const start = readText(path, 0, SAMPLE_BYTES);
  if (MADE_FROM_DATA.some((beginning) => beginning.test(start))) return false;
  // A real log may have been appended to a simulated one, or the other way round.
  const end = readText(path, Math.max(0, statSync(path).size - SAMPLE_BYTES), SAMPLE_BYTES);
  if (start.slice(0, HEAD_BYTES).includes(SIMULATED_NOTICE) && isSimulatedToItsEnd(end)) return false;
  if (/[^\t-\r -\xff]/.test(start) || SENTENCE.test(start)) return true;
  return start.length > HEAD_BYTES || (start.match(/\d.*/g)?.length ?? 0) >= LEAST_DATA_LINES;
}

export function haveSameBytes(first: string, second: string): boolean {
  const { size } = statSync(first);
  if (size !== statSync(second).size) return false;
  for (let at = 0; at < size; at += SAMPLE_BYTES) {
    if (readText(first, at, SAMPLE_BYTES) !== readText(second, at, SAMPLE_BYTES)) return false;
  }
  return true;
}

/** No more follows the last notice than lies between two of them, with a margin. */
function isSimulatedToItsEnd(end: string): boolean {
  const stretches = end.split(SIMULATED_NOTICE).map(({ length }) => length);
  const last = stretches.pop() ?? 0;
  return stretches.length > 0 && last <= Math.max(2 * Math.max(...stretches), stretches.length > 2 ? 0 : SAMPLE_BYTES);
}

function isDatabase(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  // Closing any handle on a database in use would drop this process's locks on it, so it is not even looked at.
  if (existsSync(`${path}-wal`)) return true;
  const head = readText(path, 0, HEAD_BYTES);
  return head.startsWith(SQLITE_MAGIC) || beginsLikeRecording(head);
}

export function readText(path: string, position: number, length: number): string {
  const buffer = Buffer.allocUnsafe(length);
  const file = openSync(path, 'r');
  try {
    return buffer.toString('latin1', 0, readSync(file, buffer, 0, length, position));
  } finally {
    closeSync(file);
  }
}
