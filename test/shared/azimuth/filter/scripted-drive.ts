import { blankTrackRow, deriveAzimuth } from '../../../../shared/azimuth/azimuth.ts';
import { AzimuthFilter } from '../../../../shared/azimuth/filter/azimuth-filter.ts';
import { horizontalOffsetM, metresPerDegree } from '../../../../shared/gnss/geodesy.ts';
import { RAD_PER_DEG, wrap180Deg, wrap360Deg } from '../../../../shared/math/series/angles.ts';
import { rowAt, TableBuilder } from '../../../../shared/math/series/table.ts';
import { SeededRandom } from '../../../../shared/math/statistics/random.ts';
import { TRACK_COLUMNS } from '../../../../shared/model/track.ts';

const FINE_STEP_S = 0.01;
/** Each leg's acceleration and turn rate are reached over about this long, as a driver's are. */
const EASING_S = 0.5;

/** Legs of [seconds, speed at the end in m/s, turn rate in °/s]. It crosses north, stops and reverses. */
export const TOWN = [
  [10, 0, 0],
  [8, 12, 0],
  [40, 12, 0.3],
  [5, 6, 0],
  [6, 6, 15],
  [8, 20, 0],
  [60, 20, -0.5],
  [10, 0, 0],
  [20, 0, 0],
  [3, -2, 0],
  [8, -2, -8],
  [3, 0, 0],
  [6, 8, 0],
  [25, 8, -14],
  [40, 14, 0],
];

export function scriptedTruth(legs, stepS, start = { latDeg: 48, lonDeg: 11 }) {
  const truth = [];
  let { latDeg, lonDeg } = start;
  let [tick, speedMps, headingDeg, easedMps, turnDegps] = [0, 0, 350, 0, 0];
  for (const [durationS, endMps, legDegps] of legs) {
    const accelerationMps2 = (endMps - speedMps) / durationS;
    for (let i = 0; i < durationS / FINE_STEP_S; i++, tick++) {
      const veMps = easedMps * Math.sin(headingDeg * RAD_PER_DEG);
      const vnMps = easedMps * Math.cos(headingDeg * RAD_PER_DEG);
      if (tick % Math.round(stepS / FINE_STEP_S) === 0) {
        const azimuthDeg = wrap360Deg(headingDeg + (easedMps < 0 ? 180 : 0));
        const place = { latDeg, lonDeg: wrap180Deg(lonDeg) };
        truth.push({ timeS: tick * FINE_STEP_S, ...place, veMps, vnMps, speedMps: easedMps, headingDeg, azimuthDeg });
      }
      const scale = metresPerDegree(latDeg);
      latDeg += (vnMps * FINE_STEP_S) / scale.north;
      lonDeg += (veMps * FINE_STEP_S) / scale.east;
      speedMps += accelerationMps2 * FINE_STEP_S;
      easedMps += ((speedMps - easedMps) * FINE_STEP_S) / EASING_S;
      turnDegps += ((legDegps - turnDegps) * FINE_STEP_S) / EASING_S;
      headingDeg += turnDegps * FINE_STEP_S;
    }
  }
  return truth;
}

/** `correlationS` is how long the velocity errors last. */
export function measuredRows(truth, { seed = 1, sigmaMps = 0.1, sigmaM = 3, stated = true, correlationS = 0 } = {}) {
  const random = new SeededRandom(seed);
  const kept = Math.exp(-(truth[1].timeS - truth[0].timeS) / correlationS);
  const errors = [random.gaussian(), random.gaussian()];
  return truth.map((real) => {
    const [east, north] = errors.map((error, i) => {
      errors[i] = kept * error + Math.sqrt(1 - kept * kept) * random.gaussian();
      return sigmaMps * errors[i];
    });
    const scale = metresPerDegree(real.latDeg);
    const variance = stated ? sigmaMps ** 2 : Number.NaN;
    return deriveAzimuth({
      ...blankTrackRow(),
      timeS: real.timeS,
      latDeg: real.latDeg + (sigmaM * random.gaussian()) / scale.north,
      lonDeg: wrap180Deg(real.lonDeg + (sigmaM * random.gaussian()) / scale.east),
      veMps: real.veMps + east,
      vnMps: real.vnMps + north,
      varianceEastM2ps2: variance,
      varianceNorthM2ps2: variance,
      covarianceEastNorthM2ps2: 0 * variance,
      sigmaPositionM: stated ? sigmaM : Number.NaN,
    });
  });
}

export function toTrack(rows) {
  const builder = new TableBuilder(TRACK_COLUMNS);
  for (const row of rows) builder.push(row);
  return builder.toTable();
}

export function toRows(track) {
  return Array.from({ length: track.length }, (_, i) => rowAt(track, i));
}

export function filterLive(rows) {
  const filter = new AzimuthFilter();
  return rows.map((row) => filter.push(row));
}

export function rms(values) {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

/** Over the rows faster than `leastMps`. A missing azimuth there makes the figures NaN. */
export function errorsAgainst(truth, rows, leastMps = 3) {
  const moving = rows.flatMap((row, i) => (Math.abs(truth[i].speedMps) >= leastMps ? [[row, truth[i]]] : []));
  const errorsDeg = moving.map(([row, real]) => Math.abs(wrap180Deg(row.azimuthDeg - real.azimuthDeg)));
  return {
    rmsDeg: rms(errorsDeg),
    worstDeg: Math.max(...errorsDeg),
    within2Sigma: errorsDeg.filter((error, i) => error <= 2 * moving[i][0].sigmaAzimuthDeg).length / moving.length,
    positionRmsM: rms(rows.map((row, i) => Math.hypot(...Object.values(horizontalOffsetM(truth[i], row))))),
  };
}
