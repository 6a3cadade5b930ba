import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRinexDecoder } from '../../shared/formats/rinex/rinex.ts';
import { dot, geodeticToEcef, localAxes } from '../../shared/gnss/geodesy.ts';
import { satelliteState } from '../../shared/gnss/orbit.ts';
import { WEEK_S } from '../../shared/gnss/time.ts';
import { firstIndexFrom } from '../../shared/series/sampling.ts';
import { SeededRandom } from '../../shared/statistics/random.ts';
import { rawFiles } from './raw-corpus.ts';
import { edited, SceneSink, solveScene } from './raw-scene.ts';

export const STREET_SET = 'drive-phone-mountain-view';

/**
 * The real phone drive, put between invented walls that are on average `steepness` times as high as they are far.
 * A hidden signal is lost, or arrives by a reflection: weaker, longer, and with the Doppler of another direction.
 */
export function driveThroughStreet(corpus, steepness) {
  const scene = new SceneSink();
  for (const path of rawFiles(corpus, STREET_SET)) {
    const decoder = createRinexDecoder(scene);
    decoder.push(readFileSync(path), Number.NaN);
    decoder.finish();
  }
  const moments = readMoments(corpus, scene.epochs);
  const random = new SeededRandom(1);
  const walls = new Map();
  return edited(scene, (observation, index, wavelengthM) => {
    const { time } = scene.epochs[index];
    const ephemeris = scene.store.find(observation.satellite, time);
    if (!ephemeris) return null;
    if (!(walls.get(observation.satellite)?.until > index))
      walls.set(observation.satellite, newWall(random, index, steepness));
    const wall = walls.get(observation.satellite);
    const { positionM, axes, veMps, vnMps, streetRad } = moments[index];
    const towardsM = satelliteState(ephemeris, time).positionM.map((value, axis) => value - positionM[axis]);
    const [east, north, up] = [axes.east, axes.north, axes.up].map(
      (axis) => dot(towardsM, axis) / Math.hypot(...towardsM),
    );
    if (up > wall.steepness * Math.abs(east * Math.cos(streetRad) - north * Math.sin(streetRad))) return {};
    if (wall.fate < 0.45) return null;
    const level = Math.hypot(east, north);
    const detourMps =
      (east - level * Math.sin(wall.fromRad)) * veMps + (north - level * Math.cos(wall.fromRad)) * vnMps;
    // A wall along the street hardly changes the Doppler.
    const errorMps = wall.fate < 0.7 ? 0.05 * detourMps : detourMps;
    return {
      pseudorangeM: observation.pseudorangeM + wall.detourM,
      dopplerHz: observation.dopplerHz - errorMps / wavelengthM,
      phaseCycles: observation.phaseCycles + (wall.detourM + errorMps * (index - wall.since)) / wavelengthM,
      lostLock: observation.lostLock || (index === wall.since && wall.fate > 0.6),
      cn0DbHz: observation.cn0DbHz - wall.lossDb,
    };
  });
}

/** In the form that the scoring script takes. */
export function scorableRows(scene, method) {
  return solveScene(scene, { method, keepResiduals: false })[method].map((row) => ({
    t: row.solution.time.week * WEEK_S + row.solution.time.towS,
    ve: row.veMps,
    vn: row.vnMps,
    sigmaDeg: row.sigmaAzimuthDeg,
  }));
}

function newWall(random, since, steepness) {
  return {
    since,
    until: since + 1 + 6 * random.uniform(),
    steepness: 2 * steepness * random.uniform(),
    fate: random.uniform(),
    fromRad: 2 * Math.PI * random.uniform(),
    detourM: 10 + 80 * random.uniform(),
    lossDb: 12 * random.uniform(),
  };
}

function readMoments(corpus, epochs) {
  const lines = readFileSync(join(corpus, 'raw', STREET_SET, 'truth.csv'), 'utf8')
    .trim()
    .split('\n');
  const rows = lines.slice(1).map((line) => line.split(',').map(Number));
  const timesS = rows.map((row) => row[1]);
  let streetRad = 0;
  return epochs.map(({ time }) => {
    const [, , latDeg, lonDeg, heightM, veMps, vnMps] = rows[firstIndexFrom(timesS, time.towS)] ?? rows.at(-1);
    if (Math.hypot(veMps, vnMps) > 2) streetRad = Math.atan2(veMps, vnMps);
    return {
      positionM: geodeticToEcef({ latDeg, lonDeg, heightM }),
      axes: localAxes(latDeg, lonDeg),
      veMps,
      vnMps,
      streetRad,
    };
  });
}
