import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openInputs } from '../../electron/import/open-inputs.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import { scratchFolder } from './scratch.ts';

export const RAD = Math.PI / 180;
/** 2024-03-15T23:58:30Z, so that the drive passes midnight. */
export const START_S = Date.UTC(2024, 2, 15, 23, 58, 30) / 1000;
/** What the compass reads less than the course. */
export const COMPASS_ERROR_DEG = 12;

/** A winding drive near Cape Town by plain formulas, for tests to write as each logger would. */
export function windingDrive(count = 200, stepS = 1) {
  const speedAt = (t) => 12 + 4 * Math.sin(t / 17);
  const courseAt = (t) => 70 * Math.sin(t / 13) + 45 * Math.sin(t / 5.3) + 1.1 * t;
  let [lat, lon] = [-33.9, 18.4];
  return Array.from({ length: count }, (_, i) => {
    const t = i * stepS;
    const course = (courseAt(t) + 720) % 360;
    const heading = (course - COMPASS_ERROR_DEG + 360) % 360;
    const speed = speedAt(t);
    const point = {
      ...{ t, utc: START_S + t, iso: new Date((START_S + t) * 1000).toISOString(), lat, lon, speed, course, heading },
      ...{ ve: speed * Math.sin(course * RAD), vn: speed * Math.cos(course * RAD) },
      /** In µT along forward, right and down. */
      field: [22 * Math.cos(heading * RAD), -22 * Math.sin(heading * RAD), -24],
    };
    for (let part = 0.05; part < 1; part += 0.1) {
      const [metres, bearing] = [(speedAt(t + part * stepS) * stepS) / 10, courseAt(t + part * stepS) * RAD];
      lat += (metres * Math.cos(bearing)) / 110_920;
      lon += (metres * Math.sin(bearing)) / 92_490;
    }
    return point;
  });
}

export function tableOf(header: string, row, { separator = ',', points = windingDrive() } = {}) {
  return `${[header, ...points.map((point, i) => row(point, i).join(separator))].join('\n')}\n`;
}

/** Writes the files to a scratch folder, and gives their paths. */
export function saveFiles(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  return Object.entries(files).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
}

export async function driveOfFiles(files: Record<string, string | Uint8Array>, options = {}, driveOptions = {}) {
  return buildDrive(await openInputs(saveFiles(files), options), driveOptions);
}

/** The largest difference between two lists, of angles if a period is given. NaN if any value is unknown. */
export function largestError(actual: ArrayLike<number>, expected: number[], period = Number.POSITIVE_INFINITY) {
  if (actual.length !== expected.length) throw new Error(`${actual.length} values instead of ${expected.length}`);
  return Math.max(
    ...expected.map((value, i) => {
      const error = Math.abs(actual[i] - value) % period;
      return Math.min(error, period - error);
    }),
  );
}
