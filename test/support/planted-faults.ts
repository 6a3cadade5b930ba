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
      results.push({ name, wrong: faultsOf(trial, drive.rmsDeg, await analyzed(drive, trial), routeOf === townRoute) });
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

async function analyzed({ files, extra }: ReturnType<Trial['make']>, { flags }: Trial) {
  const folder = mkdtempSync(join(tmpdir(), 'trial-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const drive = await decode(
      Object.keys(files).map((name) => join(folder, name)),
      { method: 'best' },
    );
    const maxBiasDeg = flags?.[0] === '--limit-bias' ? Number(flags[1]) : null;
    return compare(drive, {
      limits: { maxRmsDeg: 2, maxBiasDeg },
      profile: extra && JSON.parse(Object.values(extra)[0]),
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** On another route a fault may stay within the limit, or a sound drive exceed it, so there a plain result follows the RMS. */
function faultsOf(trial: Trial, soundDeg: number, { findings, passed, rmsDeg }, ownRoute: boolean): string[] {
  const kinds = findings.map(({ kind }) => kind);
  const grave = findings.filter(({ kind, severity }) => severity !== 'note' && kind !== trial.among);
  const allowed = ownRoute || trial.passed?.includes(null) ? trial.passed : trial.passed && [rmsDeg <= 2];
  return [
    trial.first && kinds[0] !== trial.first && `leads with ${kinds[0]}`,
    trial.among && !kinds.includes(trial.among) && `lacks ${trial.among}`,
    grave.length > (trial.healthy ? 0 : 3) && `false alarm among ${grave.map(({ kind }) => kind)}`,
    ((passed && rmsDeg > 2) || (allowed && !allowed.includes(passed))) &&
      (passed ? 'false pass' : `passed is ${passed}`),
    trial.sound && !(Math.abs(rmsDeg / soundDeg - 1) < 0.15) && `RMS ${rmsDeg} for ${soundDeg}`,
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
