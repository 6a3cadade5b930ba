import { describe, expect, test } from 'vitest';
import { DISTINCT_ROTATIONS, STANDARD_ROTATIONS_DEG } from '../../../shared/compass/three-axis/standard-rotations.ts';
import { applyTransposed, rotationFromEuler } from '../../../shared/math/rotations.ts';
import { pickRows, sliceRows } from '../../../shared/math/series/table.ts';
import { flown, realFlight, rotate, withFault } from '../../support/flights.ts';
import { findCorpus } from '../../support/prerequisites.ts';

const corpus = findCorpus();
const sound = () => realFlight(corpus, 'copter-sound');
const less = (a, b) => a.map((value, i) => value - b[i]);
const withImu = (drive, samples) => ({ ...drive, inertial: [{ ...drive.inertial[0], samples }] });

describe.skipIf(!corpus)('real flights', () => {
  test('a sound compass is left as it was flown', async () => {
    const drive = await sound();
    const { summary, flight } = flown(drive);
    expect(summary.yawSigmaDeg).toBeGreaterThan(1);
    expect(summary.yawSigmaDeg).toBeLessThan(3);
    expect(flight).toMatchObject({ autopilot: 'ardupilot', load: 'current', best: 'MAG', missing: [] });
    expect(flight.compasses.map(({ status }) => status)).toEqual(['as-good', 'as-good', 'as-good']);
    for (const [name, value] of Object.entries(flight.compasses[0].parameters))
      expect(value, name).toBeCloseTo(drive.parameters[name], 5);
  });

  test('a hover and a slow IMU show no yaw', async () => {
    expect(flown(await realFlight(corpus, 'copter-hover'))).toMatchObject({
      summary: { cannotTell: 'no-acceleration' },
      flight: null,
    });
    const drive = await sound();
    const { samples } = drive.inertial[0];
    const thinned = pickRows(
      samples,
      [...samples.timeS.keys()].filter((i) => i % 2 === 0),
    );
    expect(flown(withImu(drive, thinned)).summary.cannotTell).toBe('slow-imu');
  });

  test('a crash ends the flight, and what came before it is fitted', async () => {
    const drive = await sound();
    const samples = sliceRows(drive.inertial[0].samples, 0, 2400);
    const crashed = { ...samples, accelerationX: samples.accelerationX.with(2300, 150) };
    const { summary, flight } = flown(withImu(drive, crashed));
    expect(summary.cutBy).toBe('crash');
    expect(summary.endS).toBeLessThan(samples.timeS[2300] - 1);
    expect(flight.compasses[0].fitted.headingDeg).toBeLessThan(3.5);
  });

  test('150 mG of offset is found within 10, and 8 mG/A within 0.5', async () => {
    const drive = await sound();
    const [before] = withFault(drive, (field) => field).compasses;
    const [shifted] = withFault(drive, ([x, y, z]) => [x + 100, y - 100, z + 50]).compasses;
    expect(shifted).toMatchObject({ status: 'improved', supported: ['offset'] });
    expect(Math.hypot(...less(less(shifted.offsetMg, before.offsetMg), [100, -100, 50]))).toBeLessThan(10);
    const [loaded] = withFault(drive, ([x, y, z], currentA) => [x + 4.8 * currentA, y, z - 6.4 * currentA]).compasses;
    expect(loaded.supported).toContain('load');
    expect(Math.hypot(...less(less(loaded.motorMg, before.motorMg), [4.8, 0, -6.4]))).toBeLessThan(0.5);
  });

  test('every standard rotation is found', { tags: 'long' }, async () => {
    const drive = await sound();
    // It was flown rightly, at yaw 270°. The sensor is now turned so that another rotation is the right one.
    for (const number of DISTINCT_ROTATIONS) {
      const right = rotationFromEuler(STANDARD_ROTATIONS_DEG[number]);
      const [{ rotation, fitted }] = withFault(drive, (field) =>
        rotate([0, 0, 270], applyTransposed(right, field)),
      ).compasses;
      expect(rotation).toMatchObject({ number, wrong: number !== 6 });
      expect(fitted.headingDeg).toBeLessThan(3.5);
    }
  });

  test("PX4's rotation is put right, in the sensor's frame and under a levelled board", async () => {
    const drive = await realFlight(corpus, 'px4-copter');
    const [before] = flown(drive).flight.compasses;
    const parameters = { ...drive.parameters, CAL_MAG0_ROT: 12, SENS_BOARD_Y_OFF: 2 };
    const [{ rotation, parameters: written, fitted }] = flown({ ...drive, parameters }).flight.compasses;
    expect(rotation).toMatchObject({ wrong: true, number: 0, parameter: 'CAL_MAG0_ROT', flownNumber: 12 });
    expect(written).toMatchObject({ CAL_MAG0_ROT: 0, CAL_MAG0_ROLL: 0, CAL_MAG0_YAW: 0 });
    expect(written.CAL_MAG0_YOFF).toBeCloseTo(before.parameters.CAL_MAG0_YOFF, 1);
    expect(fitted.headingDeg).toBeLessThan(3.5);
  });

  test('offsets that were learnt in flight are undone', async () => {
    const drive = await sound();
    const { startS, endS } = flown(drive).summary;
    const middleS = (startS + endS) / 2;
    const plain = Object.entries(drive.parameters).filter(([name]) => !/^COMPASS_(DIA|ODI|SCALE)/.test(name));
    const parameters = Object.fromEntries(plain);
    const learnt = {
      length: 1,
      timeS: Float64Array.of(middleS),
      value: Float64Array.of(parameters.COMPASS_OFS_X + 80),
    };
    const readings = { ...drive.readings, 'parameter COMPASS_OFS_X': learnt };
    const fault = ([x, y, z], _, timeS) => [x + (timeS >= middleS ? 80 : 0), y, z];
    const [{ fitted, parameters: written }] = withFault(drive, fault, { parameters, readings }).compasses;
    expect(fitted.fieldMg).toBeLessThan(22);
    expect(Math.abs(written.COMPASS_OFS_X - parameters.COMPASS_OFS_X)).toBeLessThan(20);
    expect(Object.keys(written).filter((name) => /DIA|ODI|SCALE/.test(name))).toEqual([]);
  });

  test('a log with no current, parameters or second compass still gives a fit, and says what it lacks', async () => {
    const flight = withFault(await sound(), ([x, y, z]) => [-x, -y, z], { parameters: undefined, readings: {} });
    expect(flight).toMatchObject({ autopilot: null, load: null, missing: ['current', 'parameters', 'second-compass'] });
    expect(flight.compasses[0]).toMatchObject({ rotation: { wrong: true, number: 4 }, parameters: {} });
  });
});
