import type { HeadingModel } from '../../compass/heading.ts';
import { correctedField, headingSeries } from '../../compass/heading.ts';
import { averagedField, LEVEL_AXES } from '../../compass/magnetometer/averaged-field.ts';
import { fitEllipse } from '../../compass/magnetometer/ellipse.ts';
import { ironFromTurning } from '../../compass/magnetometer/field-response.ts';
import { fitIronWhileDriving } from '../../compass/magnetometer/iron-fit.ts';
import { levelField } from '../../compass/magnetometer/level-field.ts';
import { headingCoverage, SECTORS_FOR_DEVIATION } from '../../compass/profile/coverage.ts';
import { harmonics } from '../../compass/profile/deviation.ts';
import type { Iron } from '../../compass/profile/profile.ts';
import type { IronFit } from '../../compass/profile/results.ts';
import { predicted, regress } from '../../math/least-squares.ts';
import type { AngleSeries } from '../../math/series/angle-series.ts';
import { angleSeries, anglesAt } from '../../math/series/angle-series.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import { firstIndexFrom, usualIntervalS } from '../../math/series/sampling.ts';
import { pickRows } from '../../math/series/table.ts';
import { median, rootMeanSquare, spreadIndices, thinned } from '../../math/statistics/samples.ts';
import type { Compass, CompassTable } from '../../model/compass.ts';
import type { RowMethod, Track } from '../../model/track.ts';
import { ROW_METHODS } from '../../model/track.ts';
import { nearDelayS } from '../evidence/lag-search.ts';
import type { SampledPairs, Signals } from '../evidence/signals.ts';
import { delayed, differencesOf, fewerPairs, headingsOf, mirrored, withDeviation } from '../evidence/signals.ts';
import { showsLag, turnAgreement } from '../evidence/turns.ts';
import { valuesAt } from '../pairing/differences.ts';

const MOST_FIELD_SAMPLES = 2000;
const MOST_PAIRS_SCORED = 1000;
/**
 * What a choice may leave of the RMS without it. Iron that the field shows by itself is dropped only if it does harm,
 * iron from the azimuth must gain, and the attitude is kept where it does alike, since the next drive may tilt more.
 */
const MOST_LEFT = { iron: 1.1, aidedIron: 0.95, level: 0.99 };
/** Positions are differenced one epoch each way, and a receiver smooths about as much. Doppler gives an instant's. */
const INTERVALS_COVERED: Partial<Record<RowMethod, number>> = { position: 2, receiver: 2, carrier: 1, combined: 1 };
/** A logger that keeps one fix in ten seconds does not make the receiver smooth any more. */
const LONGEST_SPAN_S = 2;

const latestAveraged = { tilted: new LatestResult<Compass>(), level: new LatestResult<Compass>() };

/** The sensor, corrected in its own axes. */
export interface Sensor {
  model: HeadingModel;
  /** Before deviation and bias, and averaged over `averagedOverS`. */
  reading: AngleSeries;
  averagedOverS: number;
  /** Null for the device's own heading. */
  ironFit: IronFit | null;
  /** The reading with its iron fitted to all but a span of time. Absent unless iron was fitted. */
  readingWithout?(span: TimeSpan): AngleSeries;
}

export function sensorAsGiven(compass: Compass, model: HeadingModel): Sensor {
  return { model, reading: headingSeries(compass, model), averagedOverS: 0, ironFit: null };
}

/**
 * Removes iron from a field, and averages it over `spanS` as the velocities are, where either does no harm. Turns pull
 * a device's attitude off the vertical, so the field is also tried as level.
 */
export function correctSensor(signals: Signals, logged: Compass, asked: HeadingModel, spanS: number): Sensor {
  const { axes } = asked.choice;
  if (!axes) return sensorAsGiven(logged, asked);
  const { compass, model: given } = correctedField(logged, asked);
  const few = fewerPairs(signals, MOST_PAIRS_SCORED);
  const scored = (sensor: Sensor): Sensor & { leftDeg: number } => ({ ...sensor, leftDeg: leftDeg(few, sensor) });

  const withIron = (model: HeadingModel, overS: number): ReturnType<typeof scored> => {
    const { tiltCompensated } = model.choice;
    const latest = latestAveraged[tiltCompensated ? 'tilted' : 'level'];
    const key = [compass.breaksS, axes.forward, axes.down, overS];
    const source = overS
      ? latest.of(compass.samples, key, () => averagedField(compass, axes, tiltCompensated, overS))
      : compass;
    const choice = overS ? { ...model.choice, axes: LEVEL_AXES, tiltCompensated: false } : { ...model.choice, axes };
    const readingBy = (iron: Iron | null): AngleSeries => headingSeries(source, { ...model, choice, iron });
    const driven = samplesDuring(signals.pairs, source.samples);
    const field = levelField(driven.samples, choice.axes, choice.tiltCompensated);
    const ironFit = fitIronWhileDriving(field, driven.azimuthsDeg);
    const without = scored({ model, reading: readingBy(model.iron), averagedOverS: overS, ironFit });
    if (!ironFit.iron) return without;
    // A profile's deviation curve belongs to the profile's iron.
    const fitted = scored({
      ...without,
      model: { ...model, iron: ironFit.iron, deviation: null },
      reading: readingBy(ironFit.iron),
    });
    if (!(fitted.leftDeg <= (ironFit.aided ? MOST_LEFT.aidedIron : MOST_LEFT.iron) * without.leftDeg))
      return { ...without, ironFit: { ...ironFit, iron: null, remarks: [{ kind: 'iron-no-gain' }] } };
    const readingWithout = ({ startS, endS }: TimeSpan): AngleSeries => {
      const { timeS } = driven.samples;
      const rows = spreadIndices(field.length, field.length).filter((row) => timeS[row] < startS || timeS[row] > endS);
      const others = pickRows(field, rows);
      const refit = ironFit.aided
        ? ironFromTurning(others, valuesAt(driven.azimuthsDeg, rows))
        : fitEllipse(others, ironFit.soft);
      return readingBy(refit?.iron ?? model.iron);
    };
    return { ...fitted, readingWithout };
  };
  const tiltedOrLevel = (overS: number): ReturnType<typeof scored> => {
    const tilted = withIron(given, overS);
    if (!tilted.ironFit?.iron || !given.choice.tiltCompensated) return tilted;
    const level = withIron(
      { ...given, choice: { ...given.choice, tiltCompensated: false }, iron: null, deviation: null },
      overS,
    );
    return level.leftDeg < MOST_LEFT.level * tilted.leftDeg ? level : tilted;
  };
  const averaged = spanS > signals.sampleS && tiltedOrLevel(spanS);
  const best =
    averaged && averaged.leftDeg <= leftDeg(few, sensorAsGiven(compass, averaged.model)) ? averaged : tiltedOrLevel(0);
  return { ...best, model: { ...best.model, threeAxis: asked.threeAxis } };
}

/** What is left of a heading, whichever way it turns, after a rough lag and any curve that the drive covers. */
function leftDeg(signals: Signals, { reading, model }: Sensor): number {
  const given = { ...signals, heading: withDeviation(reading, model.deviation) };
  const upright = turnAgreement(given) < 0 ? mirrored(given) : given;
  const best = delayed(upright, showsLag(upright) ? nearDelayS(upright) : 0);
  const [differencesDeg, headingsDeg] = [differencesOf(best), headingsOf(best)];
  if (headingCoverage(headingsDeg).sectorsCovered < SECTORS_FOR_DEVIATION) return rootMeanSquare(differencesDeg);
  const columns = [headingsDeg.map(() => 1), ...harmonics(headingsDeg)];
  const curveDeg = predicted(columns, regress(columns, differencesDeg, columns[0], []).solve());
  return rootMeanSquare(differencesDeg.map((deg, i) => deg - curveDeg[i]));
}

/** The time over which the track's usual velocity is a mean. */
export function velocitySpanS({ timeS, method }: Track): number {
  const usualMethod = ROW_METHODS[Math.round(median(thinned(method, MOST_PAIRS_SCORED)))] ?? 'receiver';
  return Math.min(LONGEST_SPAN_S, (INTERVALS_COVERED[usualMethod] ?? 0) * usualIntervalS(timeS)) || 0;
}

/** Some compass samples from the times of the pairs, each with its azimuth. */
function samplesDuring(
  pairs: SampledPairs,
  samples: CompassTable,
): { samples: CompassTable; azimuthsDeg: Float64Array } {
  const perPair = Math.max(1, Math.floor(MOST_FIELD_SAMPLES / pairs.length));
  const intervalS = usualIntervalS(pairs.timeS) || 0;
  const rows = new Set<number>();
  for (const timeS of pairs.timeS) {
    for (let part = 0; part < perPair; part++)
      rows.add(firstIndexFrom(samples.timeS, timeS + (part / perPair) * intervalS));
  }
  rows.delete(samples.length);
  const picked = pickRows(samples, Int32Array.from(rows).sort());
  const azimuthsDeg = anglesAt(angleSeries(pairs.timeS, pairs.azimuthDeg), picked.timeS, 0);
  const known = spreadIndices(picked.length, picked.length).filter(
    (i) => !Number.isNaN(azimuthsDeg[i] + picked.fieldX[i]),
  );
  return { samples: pickRows(picked, known), azimuthsDeg: valuesAt(azimuthsDeg, known) };
}
