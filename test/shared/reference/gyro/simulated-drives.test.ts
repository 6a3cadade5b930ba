import { describe, expect, test } from 'vitest';
import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { RAD_PER_DEG, wrap180Deg, wrap360Deg } from '../../../../shared/math/series/angles.ts';
import { unknownColumn } from '../../../../shared/math/series/table.ts';
import { mean } from '../../../../shared/math/statistics/samples.ts';
import { heldHeadings } from '../../../../shared/output/answer/aided-heading.ts';
import { mountGyro } from '../../../../shared/reference/gyro/choose-gyro.ts';
import { CoursePicker } from '../../../../shared/reference/gyro/course.ts';
import { BIAS } from '../../../../shared/reference/gyro/gyro-sensor.ts';
import { gyroTurning } from '../../../../shared/reference/gyro/gyro-turning.ts';
import { HeadingTracker } from '../../../../shared/reference/gyro/heading-tracker.ts';
import { SmoothedHeading } from '../../../../shared/reference/gyro/sensor-heading.ts';
import { simulateDrive } from '../../../../shared/simulation/simulate-drive.ts';
import { driveOf } from '../../../support/device-log.ts';
import { headingsOf, rms, rowsWhere } from './outages.ts';

/** Of the town scenario, in seconds from its start. The outage holds turns of 135° and 90°. */
const SPANS = { parked: [10, 80], stop: [283, 293], outage: [345, 440], reversing: [494, 502] };

function simulated(options = {}) {
  const simulation = simulateDrive({ scenario: 'town', compassFormat: 'vectornav', gnssRateHz: 2, ...options });
  const whole = driveOf([...simulation.chunks()].map(({ bytes }) => bytes));
  const startS = simulation.truth.start.utcS;
  const within =
    ([fromS, toS]) =>
    (timeS) =>
      timeS - startS >= fromS && timeS - startS < toS;
  const receiver = rowsWhere(whole.tracks.receiver, (timeS) => !within(SPANS.outage)(timeS));
  const truth = [...simulation.trajectory()];
  const score = (drive, causal: boolean, spans = Object.values(SPANS).slice(1)) => {
    const headingAt = headingsOf(drive, causal);
    const scored = truth
      .filter(({ utcS }) => spans.some((span) => within(span)(utcS)))
      .map(({ utcS, headingDeg }) => {
        const found = headingAt(utcS);
        return [wrap180Deg(found.headingDeg - headingDeg), found.sigmaDeg];
      });
    return {
      rmsDeg: rms(scored.map(([errorDeg]) => errorDeg)),
      sigmas: rms(scored.map(([errorDeg, sigmaDeg]) => errorDeg / sigmaDeg)),
    };
  };
  return { drive: { ...whole, tracks: { receiver } }, score, startS };
}

const town = simulated();
const [gyro] = town.drive.inertial;
const { rateX, rateY, rateZ, accelerationX, accelerationZ, length } = gyro.samples;
const none = unknownColumn(length);
const WITHOUT_ACCELEROMETER = { accelerationX: none, accelerationY: none, accelerationZ: none };
const UNSTATED = { rateUnit: 'unknown', axes: null };
const scaled = (factor) => ({
  rateX: rateX.map((v) => v * factor),
  rateY: rateY.map((v) => v * factor),
  rateZ: rateZ.map((v) => v * factor),
});
const tilted = (a, b) => [a.map((v, i) => 0.6 * v + 0.8 * b[i]), b.map((v, i) => 0.6 * v - 0.8 * a[i])];
const [[tiltedRateX, tiltedRateZ], [tiltedForceX, tiltedForceZ]] = [
  tilted(rateX, rateZ),
  tilted(accelerationX, accelerationZ),
];
const TILTED_RATES = { rateX: tiltedRateX, rateZ: tiltedRateZ };
const TILTED = { ...TILTED_RATES, accelerationX: tiltedForceX, accelerationZ: tiltedForceZ };
const withGyro = (source, columns) => ({
  ...town.drive,
  compass: null,
  inertial: [{ ...gyro, source: { ...gyro.source, ...source }, samples: { ...gyro.samples, ...columns } }],
});

describe.each([true, false])('causal: %s', (causal) => {
  test.each([
    ['as its format states', {}, {}],
    ['in radians', UNSTATED, scaled(RAD_PER_DEG)],
    ['in radians, and said to be in degrees', {}, scaled(RAD_PER_DEG)],
    ['in counts', UNSTATED, scaled(131)],
    ['with the other sign', {}, scaled(-1)],
    ['tilted by 53°', UNSTATED, TILTED],
    ['tilted, with no accelerometer', UNSTATED, { ...TILTED_RATES, ...WITHOUT_ACCELEROMETER }],
    ['with one axis only', {}, { rateX: none, rateY: none, ...WITHOUT_ACCELEROMETER }],
    [
      '4°/s off on every axis',
      {},
      { rateX: rateX.map((v) => v + 4), rateY: rateY.map((v) => v - 4), rateZ: rateZ.map((v) => v + 4) },
    ],
  ])('a gyro %s holds the heading at a stop, in an outage and in reverse', (_, source, columns) => {
    const { rmsDeg, sigmas } = town.score(withGyro(source, columns), causal);
    expect(rmsDeg).toBeLessThan(1.2);
    expect(sigmas).toBeLessThan(1.3);
  });

  test.each([7, -100, 180])('so does a compass alone that is %i° off', (offsetDeg) => {
    const { compass } = town.drive;
    const samples = {
      ...compass.samples,
      headingDeg: compass.samples.headingDeg.map((deg) => wrap360Deg(deg + offsetDeg)),
    };
    const drive = { ...town.drive, inertial: [], compass: { ...compass, samples } };
    const { rmsDeg, sigmas } = town.score(drive, causal, Object.values(SPANS).slice(causal ? 1 : 0));
    expect(rmsDeg).toBeLessThan(1.5);
    expect(sigmas).toBeLessThan(1.3);
  });

  test('the compass takes over when the gyro stops', () => {
    const samples = rowsWhere(gyro.samples, (timeS) => timeS - town.startS < 350);
    expect(town.score({ ...town.drive, inertial: [{ ...gyro, samples }] }, causal).rmsDeg).toBeLessThan(1.5);
  });

  test('a disturbed compass does not move the gyro', () => {
    const { compass } = town.drive;
    const headingDeg = compass.samples.headingDeg.map((deg, i) => deg + (i > 3800 && i < 4200 ? 40 : 0));
    const drive = { ...town.drive, compass: { ...compass, samples: { ...compass.samples, headingDeg } } };
    expect(town.score(drive, causal).rmsDeg).toBeLessThan(1);
  });

  test('a gyro that is knocked over in an outage says that it no longer knows', () => {
    const knock = (before, after) => before.map((value, i) => (i < 3900 ? value : after[i]));
    const columns = Object.fromEntries(
      Object.entries(TILTED).map(([name, after]) => [name, knock(gyro.samples[name], after)]),
    );
    columns.rateY = rateY.map((value, i) => value + (i >= 3890 && i < 3900 ? 53 : 0));
    const headingAt = headingsOf(withGyro({}, columns), causal);
    expect(headingAt(town.startS + 385).sigmaDeg).toBeLessThan(2);
    if (causal) expect(headingAt(town.startS + 400).sigmaDeg < 20).toBe(false);
    expect(town.score(withGyro({}, columns), causal, [SPANS.reversing]).rmsDeg).toBeLessThan(1.5);
  });
});

test.each([
  ['vectornav', -0.25],
  ['witmotion', 1.2],
])('the lag and bias of a %s are found', (compassFormat, latencyS) => {
  const { drive } = simulated({ compassFormat, latencyS, gyroBiasDegps: -0.8 });
  const courses = new CoursePicker().pick(drive.tracks.receiver);
  const { sensor } = mountGyro(drive.inertial, courses);
  const { lag, states } = new SmoothedHeading(sensor, courses);
  expect(lag.lagS).toBeCloseTo(latencyS, 1);
  expect(lag.sigmaS).toBeLessThanOrEqual(0.18);
  expect(mean(sensor.history.timesS.map((timeS) => states.at(BIAS, timeS)))).toBeCloseTo(-0.8, 1);
  expect(sensor.mounting.confirmed).toBe(true);
});

test('a gyro that does not turn with the vehicle is not used', () => {
  const drive = { ...withGyro({}, { rateZ: rateX.toReversed() }), compass: town.drive.compass };
  expect(gyroTurning(drive)).toBeNull();
  expect(heldHeadings(drive, analysisSettings({}))).toMatchObject({ usedGyro: false, usedCompass: true });
});

test('a boat that rocks and swings at anchor is not taken to be at rest', () => {
  const atAnchor = (i) => i > 7000;
  const swinging = simulated({ durationS: 720 });
  const { samples } = swinging.drive.inertial[0];
  const columns = {
    ...samples,
    rateX: samples.rateX.map((value, i) => value + (atAnchor(i) ? 2 * Math.sin(i / 8) : 0)),
    rateZ: samples.rateZ.map((value, i) => value + (atAnchor(i) ? 0.08 : 0)),
  };
  const headingAt = headingsOf({ ...swinging.drive, compass: null, inertial: [{ ...gyro, samples: columns }] }, true);
  const [fromDeg, toDeg] = [701, 719].map((second) => headingAt(swinging.startS + second).headingDeg);
  expect(toDeg - fromDeg).toBeCloseTo(18 * 0.08, 0);
});

test('the causal heading owes nothing to what comes later, and is what live batches give', () => {
  const endS = town.startS + 400;
  const tracker = new HeadingTracker();
  for (let toS = town.startS; toS <= endS; toS += 0.5) {
    const batch = (table) => rowsWhere(table, (timeS) => timeS > toS - 0.499 && timeS <= toS + 0.001);
    tracker.take(batch(town.drive.tracks.receiver), null, { source: gyro.source, samples: batch(gyro.samples) });
  }
  expect(tracker.heading.headingDeg).toBeCloseTo(headingsOf(withGyro({}, {}), true)(endS).headingDeg, 1);
});

test('hours of it leave the tracker with minutes of history, and as good a heading', () => {
  const long = simulated({ durationS: 3000, compassRateHz: 5, gnssRateHz: 1 });
  const tracker = new HeadingTracker();
  const { tracks, compass, inertial } = long.drive;
  for (let toS = long.startS; toS < long.startS + 2990; toS += 60) {
    const batch = (table) => rowsWhere(table, (timeS) => timeS > toS - 60 && timeS <= toS);
    tracker.take(batch(tracks.receiver), batch(compass.samples), {
      ...inertial[0],
      samples: batch(inertial[0].samples),
    });
  }
  expect(tracker.compass.history.latestS - tracker.compass.history.firstS).toBeLessThan(1300);
  expect(tracker.heading.sigmaHeadingDeg).toBeLessThan(1.5);
});
