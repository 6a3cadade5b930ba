import { describe, expect, test } from 'vitest';
import { decode } from '../../../../electron/library.ts';
import { differencePositions } from '../../../../shared/azimuth/position-difference.ts';
import { wrap180Deg } from '../../../../shared/math/series/angles.ts';
import { findCorpus } from '../../../support/prerequisites.ts';
import { headingsOf, rms, rowsWhere, scoreOutages, stopWanderDeg, TRIPS, tunnelExit } from './outages.ts';

const corpus = findCorpus();
const isHonest = (share) => share >= 0.85 && share <= 0.99;

describe.skipIf(!corpus)('on real drives', async () => {
  const open = (trip) => corpus && decode(`${corpus}/compass/car-phone-sensorlogger/${TRIPS[trip].file}`);
  const drives = { March: await open('March'), June: await open('June') };

  test('the gyro is within 1.5° after a minute without fixes', () => {
    const { endRmsDeg, withinTwoSigma } = scoreOutages(drives.March, TRIPS.March);
    expect(endRmsDeg).toBeLessThan(1.5);
    expect(withinTwoSigma).toSatisfy(isHonest);
  });

  test('smoothing is better still, with a sigma as honest', () => {
    const { rmsDeg, withinTwoSigma } = scoreOutages(drives.March, { ...TRIPS.March, causal: false, shiftsS: [0] });
    expect(rmsDeg).toBeLessThan(1);
    expect(withinTwoSigma).toSatisfy(isHonest);
  });

  test.each(['March', 'June'])('without its gyro, the %s trip states an honest sigma', (trip) => {
    const drive = { ...drives[trip], inertial: [] };
    expect(scoreOutages(drive, TRIPS[trip]).withinTwoSigma).toSatisfy(isHonest);
  });

  test('it comes out of a real tunnel within 3°, and within its sigma', () => {
    const { errorDeg, sigmaDeg } = tunnelExit(drives.June);
    expect(Math.abs(errorDeg)).toBeLessThan(Math.min(3, 2 * sigmaDeg));
  });

  test.each([true, false])('it wanders by under 0.5° at stops (causal: %s)', (causal) => {
    expect(stopWanderDeg(drives.March, causal, 0, 3300)).toBeLessThan(0.5);
  });

  test('a raw VN-100 that faces backwards carries a circling car through 30 s, after 30 s of positions', async () => {
    const drive = await decode(
      ['gps', 'imu'].map((name) => `${corpus}/compass/car-circles-vn100/circle_data_0_${name}.csv`),
    );
    const endS = drive.tracks.receiver.timeS[30];
    const receiver = rowsWhere(drive.tracks.receiver, (timeS) => timeS <= endS);
    const headingAt = headingsOf(
      { ...drive, compass: null, tracks: { receiver, position: differencePositions(receiver) } },
      true,
    );
    const withheld = rowsWhere(drive.tracks.position, (timeS) => timeS > endS && timeS <= endS + 30);
    expect(
      rms([...withheld.timeS].map((timeS, row) => wrap180Deg(headingAt(timeS).headingDeg - withheld.azimuthDeg[row]))),
    ).toBeLessThan(2.5);
  });
});
