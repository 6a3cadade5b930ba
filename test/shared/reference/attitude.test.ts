import { expect, test } from 'vitest';
import { attitudeTable } from '../../../shared/analysis/flight/attitude-table.ts';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { wrap180Deg } from '../../../shared/math/series/angles.ts';
import { solveAttitude } from '../../../shared/reference/attitude/attitude.ts';
import { simulateDrive } from '../../../shared/simulation/simulate-drive.ts';
import { bytesInput } from '../../support/bytes-input.ts';
import { simulatedLog } from '../../support/simulated-log.ts';

const options = { scenario: 'flight', durationS: 90 };
const drive = buildDrive([bytesInput('flight.log', simulatedLog(options))]);
const track = drive.tracks.receiver;

test('the yaw of a simulated flight is the true one within its sigma, with no compass at all', () => {
  const { summary, attitude } = solveAttitude(drive.inertial, track);
  expect(summary.gnssLagS).toBeCloseTo(0.1, 1);
  const truth = [...simulateDrive(options).trajectory()];
  const { yawDeg, yawSigmaDeg } = attitudeTable(
    drive,
    attitude,
    Float64Array.from(truth, ({ utcS }) => utcS),
  );
  const sigmas = truth.map(({ headingDeg }, i) => Math.abs(wrap180Deg(yawDeg[i] - headingDeg)) / yawSigmaDeg[i]);
  expect(sigmas.filter((each) => each < 2).length).toBeGreaterThan(0.98 * truth.length);
  expect(summary.yawSigmaDeg).toBeLessThan(1);
});

test('progress never falls, and can cancel', () => {
  const shares = [];
  const onProgress = (share) => {
    if (share > 0.5) throw new Error('cancelled');
    shares.push(share);
  };
  expect(() => solveAttitude(drive.inertial, track, { onProgress })).toThrow('cancelled');
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(new Set(shares).size).toBeGreaterThan(5);
});
