import { readFileSync } from 'node:fs';
import { decode } from '../../electron/library.ts';
import { flightOf } from '../../shared/analysis/flight/fit-flight.ts';
import { analysisSettings } from '../../shared/analysis/types/settings.ts';
import { trackByMethod } from '../../shared/drive/track-by-method.ts';
import { allCompasses } from '../../shared/model/drive.ts';

export function flightFile(corpus: string, name: string): string {
  return `${corpus}/flights/${name}/${JSON.parse(readFileSync(`${corpus}/flights/${name}/expected.json`, 'utf8')).file}`;
}

const drives = new Map();
export function realFlight(corpus: string, name: string) {
  if (!drives.has(name)) drives.set(name, decode(flightFile(corpus, name)));
  return drives.get(name);
}

export const flown = (drive, settings = {}) =>
  flightOf(drive, trackByMethod(drive, 'best').track, analysisSettings(settings));

/** The fit of MAG alone, after `fault` has changed each of its samples, in milligauss. */
export function withFault(
  drive,
  fault: (fieldMg: number[], currentA: number, timeS: number) => number[],
  changes = {},
) {
  const compass = allCompasses(drive).find(({ source }) => source.name === 'MAG');
  const { timeS, fieldX, fieldY, fieldZ } = compass.samples;
  const current = drive.readings.currentA;
  const fields = [...timeS].map((atS, i) => {
    const currentA = current?.value[current.timeS.findIndex((eachS) => eachS > atS - 0.05)] ?? 0;
    return fault([10 * fieldX[i], 10 * fieldY[i], 10 * fieldZ[i]], currentA, atS);
  });
  const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(fields, (field) => field[axis] / 10));
  const samples = { ...compass.samples, fieldX: x, fieldY: y, fieldZ: z };
  return flown({ ...drive, compass: { ...compass, samples }, otherCompasses: [], ...changes }).flight;
}

/** Roll, then pitch, then yaw, written out as the autopilots' documents give them. */
export function rotate([roll, pitch, yaw]: number[], [x, y, z]: number[]): number[] {
  const turn = (a, b, deg) => {
    const [sin, cos] = [Math.sin((deg * Math.PI) / 180), Math.cos((deg * Math.PI) / 180)];
    return [a * cos - b * sin, a * sin + b * cos];
  };
  [y, z] = turn(y, z, roll);
  [z, x] = turn(z, x, pitch);
  [x, y] = turn(x, y, yaw);
  return [x, y, z];
}
