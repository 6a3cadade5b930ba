import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compare, decode, solve } from '../../electron/library.ts';
import { wrap180Deg } from '../../shared/math/series/angles.ts';

const PHONE = 'compass/car-phone-sensorlogger';
export const REAL_ROUTES = {
  yacht: 'compass/boat-taiohae-swing/2010-11-03.Taiohae.nmea',
  'March roads': `${PHONE}/2025-03-01_16-46-39.csv`,
  'June motorway': `${PHONE}/2025-06-18_15-09-25.csv`,
  'August roads': `${PHONE}/2023-08-09_16-37-41.csv`,
  'Mountain View': 'raw/drive-phone-mountain-view/SPAN_Pixel5_10Hz.nmea',
  'Hong Kong': 'raw/city-hong-kong-whampoa/truth.csv',
};
const ROUTE_S = 1000;
const STEP_S = 0.1;
/** These trials drive a route of their own. */
const OWN_ROUTE = /straight legs|straight road|three seconds|one heading driven|boat in a current/;

/** The trials that lie beside the corpus: drives with one planted fault each, from a generator that is not ours. */
export async function openTrials(corpus: string, only?: string) {
  const load = (name: string) => import(pathToFileURL(join(corpus, '..', 'trials', name)).href);
  const [{ random, townRoute }, { TRIALS }] = await Promise.all([load('drive.mjs'), load('trials.mjs')]);
  /** What is wrong with the answer to each trial. Without `routeOf` the route is the generator's town. */
  return async (seed: number, routeOf = townRoute) => {
    const results: { name: string; wrong: string[] }[] = [];
    for (const [index, [name, trial]] of Object.entries<Trial>(TRIALS).entries()) {
      if ((only && name !== only) || (routeOf !== townRoute && OWN_ROUTE.test(name))) continue;
      const draw = random(seed * 100 + index);
      const drive = trial.make(draw, routeOf(draw));
      // On a borrowed route the generator's vehicle still goes where it points, whatever really drove there.
      const platform = routeOf === townRoute ? 'auto' : 'car';
      const maxBiasDeg = trial.flags?.[0] === '--limit-bias' ? Number(trial.flags[1]) : null;
      const profile = drive.extra && JSON.parse(Object.values<string>(drive.extra)[0]);
      const answer = await analyzeFiles(drive.files, { platform, profile, limits: { maxRmsDeg: 2, maxBiasDeg } });
      results.push({ name, wrong: faultsOf(trial, drive, answer, routeOf === townRoute) });
    }
    return results;
  };
}

interface Trial {
  make(draw, route): { files: Record<string, string>; extra?: Record<string, string>; rmsDeg: number };
  flags?: string[];
  first?: string;
  among?: string;
  passed?: (boolean | null)[];
  sound?: boolean;
  healthy?: boolean;
}

export async function analyzeFiles(files: Record<string, string>, settings) {
  const folder = mkdtempSync(join(tmpdir(), 'trial-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const paths = Object.keys(files).map((name) => join(folder, name));
    return compare(await decode(paths, { method: 'best' }), settings);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The RMS about the mean of what the generator wrote, read here and not by the product. NaN for its tables. */
function plantedRmsDeg(log = '', reverses: boolean) {
  const rows = [...log.matchAll(/HCHDG,([\d.]+).*\s+.*GNRMC(?:,[^,]*){6},([\d.]+),([\d.]+)/g)]
    .filter(([, , knots]) => Number(knots) * 0.514444 >= 1)
    .map(([, heading, , course]) => ((Number(course) - Number(heading)) * Math.PI) / 180);
  const meanRad = Math.atan2(
    ...([Math.sin, Math.cos].map((wave) => rows.reduce((sum, rad) => sum + wave(rad), 0)) as [number, number]),
  );
  const errorsDeg = rows
    .map((rad) => (Math.acos(Math.cos(rad - meanRad)) * 180) / Math.PI)
    .filter((deg) => !reverses || deg < 90);
  return Math.sqrt(errorsDeg.reduce((sum, deg) => sum + deg * deg, 0) / errorsDeg.length);
}

/** On another route a fault may stay within the limit, or a sound drive exceed it, so there a plain result follows the truth. */
function faultsOf(
  trial: Trial,
  drive: ReturnType<Trial['make']>,
  { findings, passed, rmsDeg },
  ownRoute: boolean,
): string[] {
  const kinds = findings.map(({ kind }) => kind);
  const grave = findings.filter(({ kind, severity }) => severity !== 'note' && kind !== trial.among);
  const trueDeg = plantedRmsDeg(drive.files['drive.log'], trial.among === 'reversing');
  const allowed = ownRoute || trial.passed?.includes(null) ? trial.passed : trial.passed && [trueDeg <= 2];
  return [
    trial.first && kinds[0] !== trial.first && `leads with ${kinds[0]}`,
    trial.among && !kinds.includes(trial.among) && `lacks ${trial.among}`,
    grave.length > (trial.healthy ? 0 : 3) && `false alarm among ${grave.map(({ kind }) => kind)}`,
    ((passed && !(trueDeg <= 2)) || (allowed && !allowed.includes(passed))) &&
      (passed ? 'false pass' : `passed is ${passed}`),
    trial.sound && !(Math.abs(rmsDeg / drive.rmsDeg - 1) < 0.15) && `RMS ${rmsDeg} for ${drive.rmsDeg}`,
  ].filter((fault) => typeof fault === 'string');
}

/** Draws stretches of a real track, as the generator wants a route. They are smoothed over 2 s, or its noise would be motion. */
export async function realRoute(corpus: string, name: keyof typeof REAL_ROUTES) {
  const { timeS, speedMps, azimuthDeg, length } = solve(await decode(join(corpus, REAL_ROUTES[name])));
  const points: number[][] = [];
  for (let i = 0, headingDeg = Number.NaN; i < length; i++) {
    if (speedMps[i] > 0.9 && !Number.isNaN(azimuthDeg[i]))
      headingDeg = headingDeg + wrap180Deg(azimuthDeg[i] - headingDeg) || azimuthDeg[i];
    if (!Number.isNaN(headingDeg + speedMps[i]))
      points.push([timeS[i], speedMps[i] < 0.5 ? 0 : speedMps[i], headingDeg]);
  }
  const [firstS, lastS] = [points[0][0], points[points.length - 1][0]];
  return (draw) => {
    const fromS = draw.between(firstS, Math.max(firstS, lastS - ROUTE_S));
    const steps: number[][] = [];
    for (let atS = fromS, k = 0; atS < Math.min(lastS, fromS + ROUTE_S); atS += STEP_S) {
      while (points[k + 1][0] < atS) k++;
      const share = (atS - points[k][0]) / (points[k + 1][0] - points[k][0]);
      steps.push([1, 2].map((c) => points[k][c] + share * (points[k + 1][c] - points[k][c])));
    }
    return steps.map((_, i) => {
      const near = steps.slice(Math.max(0, i - 10), i + 11);
      const [speed, heading] = [0, 1].map((c) => near.reduce((sum, step) => sum + step[c], 0) / near.length);
      return { speedMps: speed, headingDeg: heading };
    });
  };
}
