import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { wrap180Deg } from '../../../../shared/math/series/angles.ts';
import { firstIndexFrom } from '../../../../shared/math/series/sampling.ts';
import { pickRows } from '../../../../shared/math/series/table.ts';
import { heldHeadings } from '../../../../shared/output/answer/aided-heading.ts';

const [CYCLE_S, KEPT_S, SCORED_END_S] = [180, 120, 3];
/** In its first minute a trip has not driven far enough to know north. */
const FIRST_OUTAGE_S = 60;

export const rms = (values: number[]) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

export function rowsWhere(table, keep: (timeS: number) => boolean) {
  return pickRows(
    table,
    [...table.timeS.keys()].filter((row) => keep(table.timeS[row])),
  );
}

/** The aided heading at any of its own times. */
export function headingsOf(drive, causal: boolean) {
  const table = heldHeadings(drive, analysisSettings({}), { causal });
  return (timeS: number) => {
    const row = firstIndexFrom(table.timeS, timeS - 1e-3);
    return { headingDeg: table.headingDeg[row], sigmaDeg: table.sigmaHeadingDeg[row] };
  };
}

/**
 * Takes out 60 s of fixes in every 180 s, once for each shift of that pattern, and scores the heading on the courses
 * from 3 m/s that were taken out. A heading that is unknown counts as outside its sigma.
 */
export function scoreOutages(
  drive,
  { causal = true, fromS = 0, toS = Number.POSITIVE_INFINITY, shiftsS = [0, 60, 120] },
) {
  const full = drive.tracks.receiver;
  const [firstS] = full.timeS;
  const scored = shiftsS.flatMap((shiftS) => {
    const phaseS = (timeS) => (timeS - firstS + shiftS) % CYCLE_S;
    const receiver = rowsWhere(full, (timeS) => phaseS(timeS) < KEPT_S && timeS - firstS < toS);
    const headingAt = headingsOf({ ...drive, tracks: { receiver } }, causal);
    const withheld = rowsWhere(full, (timeS) => {
      const [elapsedS, intoOutageS] = [timeS - firstS, phaseS(timeS) - KEPT_S];
      return intoOutageS >= 0 && elapsedS - intoOutageS >= FIRST_OUTAGE_S && elapsedS >= fromS && elapsedS < toS;
    });
    return [...withheld.timeS].flatMap((timeS, row) => {
      if (!(withheld.speedMps[row] >= 3) || Number.isNaN(withheld.azimuthDeg[row])) return [];
      const { headingDeg, sigmaDeg } = headingAt(timeS);
      const atEnd = phaseS(timeS) >= CYCLE_S - SCORED_END_S;
      return { errorDeg: wrap180Deg(headingDeg - withheld.azimuthDeg[row]), sigmaDeg, atEnd };
    });
  });
  const known = scored.filter(({ errorDeg }) => !Number.isNaN(errorDeg));
  return {
    endRmsDeg: rms(known.filter(({ atEnd }) => atEnd).map(({ errorDeg }) => errorDeg)),
    rmsDeg: rms(known.map(({ errorDeg }) => errorDeg)),
    withinTwoSigma: known.filter(({ errorDeg, sigmaDeg }) => Math.abs(errorDeg) < 2 * sigmaDeg).length / scored.length,
  };
}

/** The RMS change of the heading since the start of each stop of 9 s or more. */
export function stopWanderDeg(drive, causal: boolean, fromS: number, toS: number) {
  const { timeS, speedMps } = drive.tracks.receiver;
  const headingAt = headingsOf(drive, causal);
  const stops: number[][] = [[]];
  for (const [row, atS] of timeS.entries()) {
    if (speedMps[row] < 0.3 && atS - timeS[0] >= fromS && atS - timeS[0] < toS)
      stops.at(-1).push(headingAt(atS).headingDeg);
    else stops.push([]);
  }
  return rms(stops.filter(({ length }) => length >= 9).flatMap((stop) => stop.map((deg) => wrap180Deg(deg - stop[0]))));
}

/** The exit of the June trip's tunnel, where it has no fix for 92 s: the heading's miss just before the first course. */
export function tunnelExit(drive) {
  const { timeS, azimuthDeg } = drive.tracks.receiver;
  const exit = timeS.findIndex((atS, row) => atS - timeS[0] > 1700 && atS - timeS[row - 1] > 60);
  const receiver = rowsWhere(drive.tracks.receiver, (atS) => atS < timeS[exit]);
  const { headingDeg, sigmaDeg } = headingsOf({ ...drive, tracks: { receiver } }, true)(timeS[exit]);
  return { errorDeg: wrap180Deg(headingDeg - azimuthDeg[exit]), sigmaDeg };
}

/** The spans leave out a jump in the field, and the handling of the phone. */
export const TRIPS = {
  March: { file: '2025-03-01_16-46-39.csv', fromS: 0, toS: 3300 },
  June: { file: '2025-06-18_15-09-25.csv', fromS: 200, toS: 3400 },
  August: { file: '2023-08-09_16-37-41.csv', fromS: 400, toS: 2550 },
};
