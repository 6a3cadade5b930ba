import { expect, test } from 'vitest';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { LiveDecoder } from '../../../shared/drive/live/live-decoder.ts';
import { bytesInput } from '../../support/bytes-input.ts';
import { driveOf, logOf, NOON_UTC_S, rmc, sentence } from '../../support/device-log.ts';

const SPEED_MPS = (20 * 1852) / 3600;
const tenths = Array.from({ length: 1200 }, (_, i) => i / 10);

/** The heading is the second at which it was measured, and the position is where the car then was. */
function events(receiverErrorS: (second: number) => number, fixesPerS = 1) {
  return tenths.flatMap((second, i) => [
    { second, line: sentence(`HCHDG,${second.toFixed(1)},,,,`) },
    ...(i % (10 / fixesPerS) === 0
      ? [{ second, line: rmc(second + receiverErrorS(second) + 0.001, { course: '0.0', northM: second * SPEED_MPS }) }]
      : []),
  ]);
}
const stamped = (all, arrival = (second) => second) =>
  all.map(({ second, line }) => `${(NOON_UTC_S + 0.3 + arrival(second)).toFixed(4)} ${line}`);
const worstSampleErrorS = ({ compass: { samples } }) =>
  Math.max(...samples.timeS.map((timeS, i) => Math.abs(timeS - NOON_UTC_S - samples.headingDeg[i])));
const epochSeconds = ({ tracks }) =>
  [...tracks.receiver.timeS].map((timeS) => Math.round((timeS - NOON_UTC_S) * 10) / 10);

test.each([
  [-1, 1],
  [-2, 1],
  [-3, 10],
  [-18, 5],
  [2, 1],
  [3600, 10],
])('a step of %i s in the time of a receiver at %i Hz is followed', (stepS, fixesPerS) => {
  const drive = driveOf(stamped(events((second) => (second < 50 ? -stepS : 0), fixesPerS)));
  expect(drive.timeSteps).toEqual([{ timeS: expect.closeTo(NOON_UTC_S + 50, 3), stepS, followed: true }]);
  expect(epochSeconds(drive)).toEqual(tenths.filter((_, i) => i % (10 / fixesPerS) === 0));
  expect(worstSampleErrorS(drive)).toBeLessThan(0.001);
});

test('in a plain log, a short step back is told by the positions going on', () => {
  const drive = driveOf(events((second) => (second < 50 ? 3 : 0)).map(({ line }) => line));
  expect(drive.timeSteps).toMatchObject([{ stepS: -3, followed: true }]);
  expect(worstSampleErrorS(drive)).toBeLessThan(0.001);
});

test('a stretch that a plain log has twice is no step of the clock, and is counted', () => {
  const lines = events(() => 0).flatMap(({ line }) => (line.includes('RMC') ? line : []));
  const drive = driveOf([...lines.slice(0, 60), ...lines.slice(50)]);
  expect(epochSeconds(drive)).toEqual(tenths.filter(Number.isInteger));
  expect([drive.timeSteps, drive.warnings]).toEqual([[], [expect.stringContaining('overlap by')]]);
  expect(drive.tally.skipped['epoch that repeats a time'].count).toBe(10);
});

test('lost epochs and a step of the logger are no steps of the receiver', () => {
  const lossy = events(() => 0).filter(({ second }) => second < 30 || second > 36);
  expect(driveOf(stamped(lossy, (second) => second + (second > 80.05 ? 7 : 0))).timeSteps).toEqual([]);
});

test.each([
  ['logged', [{ startS: NOON_UTC_S + 40.3, endS: NOON_UTC_S + 60.3, stalled: true }]],
  ['not logged', []],
])('what waited through a stall that was %s is not paired', (_, gaps) => {
  const log = stamped(
    events(() => 0),
    (second) => (second > 40 && second < 60 ? 60 + second / 1e4 : second),
  );
  const drive = buildDrive([{ ...bytesInput('drive.log', logOf(log)), gaps }]);
  expect(worstSampleErrorS(drive)).toBeLessThan(0.001);
  expect(drive.compass.samples.length).toBeGreaterThan(990);
  expect([drive.tracks.receiver.length, drive.timeSteps]).toEqual([120, []]);
});

test.each([-1, -2, -18, 2])('live, every epoch around a step of %i s is placed at its arrival', (stepS) => {
  const decoder = new LiveDecoder({ streams: [{}] });
  for (const { second, line } of events((each) => (each < 50 ? -stepS : 0)))
    decoder.push(0, Buffer.from(line), 100 + second);
  const { timeS, latDeg } = decoder.take().tracks.receiver;
  const measuredS = [...latDeg].map((deg) => 100 + (((deg - 48) * 60 - 7) * 1853) / SPEED_MPS);
  expect(timeS.length).toBeGreaterThan(117);
  expect(Math.max(...measuredS.map((eachS, i) => Math.abs(timeS[i] - eachS)))).toBeLessThan(0.01);
});

test.each([
  ['every 5 s', (second: number) => second % 5 === 0],
  ['unevenly', (second: number) => [0, 1, 4, 8, 10].includes(second % 13)],
])('a step that hides between epochs which come %s is found', (_, isKept) => {
  const all = events((second) => (second < 60 ? 2 : 0)).filter(
    ({ second, line }) => !line.includes('RMC') || isKept(second),
  );
  const drive = driveOf(stamped(all));
  expect(drive.timeSteps).toMatchObject([{ stepS: -2, followed: true }]);
  expect(worstSampleErrorS(drive)).toBeLessThan(0.001);
});
