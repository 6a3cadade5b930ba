import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { SeededRandom } from '../../../shared/math/statistics/random.ts';
import { blankCompassSample, blankFix, blankInertialSample } from '../../../shared/model/sink.ts';
import { bytesInput } from '../../support/bytes-input.ts';
import { driveOf, logOf, NOON_UTC_S, rmc, sentence } from '../../support/device-log.ts';
import { findCorpus } from '../../support/prerequisites.ts';

const corpus = findCorpus();
const ROLLOVER_S = 1024 * 7 * 86400;
/** The heading is the time at which it was measured, so that a sample shows where it belongs. */
const hdg = (second: number) => sentence(`HCHDG,${second.toFixed(1)},,,,`);
const stamped = (hostS: number, line: string) => `${hostS.toFixed(4)} ${line}`;
const tenths = Array.from({ length: 1200 }, (_, i) => i / 10);

function timingErrorsS({ compass }) {
  return [...compass.samples.timeS].map((timeS, i) => Math.abs(timeS - NOON_UTC_S - compass.samples.headingDeg[i]));
}

/** Both devices through one logger, whose clock reads `clock(second)`; fixes arrive up to `lateS` late. */
function loggedBy(clock: (second: number) => number, lateS = (_second: number) => 0) {
  const events = tenths.flatMap((second) => [
    { second, line: hdg(second) },
    ...(Number.isInteger(second) ? [{ second: second + lateS(second), line: rmc(second) }] : []),
  ]);
  return events.sort((a, b) => a.second - b.second).map(({ second, line }) => stamped(clock(second), line));
}

test('in a plain log the last heading before an epoch gets its time, and the others lie evenly between', () => {
  const drive = driveOf(tenths.flatMap((second) => [hdg(second), Number.isInteger(second) ? rmc(second) : '']));
  expect(drive.alignment).toBe('line-order');
  expect(Math.max(...timingErrorsS(drive))).toBeLessThan(1e-5);
});

test('a silence of both devices stays a gap in a plain log', () => {
  const heard = tenths.filter((second) => second <= 40 || second > 79.5);
  const drive = driveOf(heard.flatMap((second) => [hdg(second), Number.isInteger(second) ? rmc(second) : '']));
  expect(Math.max(...timingErrorsS(drive))).toBeLessThan(1e-5);
});

test('the earliest arrivals give the clock, despite jitter, drift and a stall', () => {
  const random = new SeededRandom(1);
  const lateS = (second: number) => Math.max(second % 7 ? 0.4 * random.uniform() : 0, second >= 50 ? 55 - second : 0);
  const drive = driveOf(loggedBy((second) => NOON_UTC_S - 1.72 + second * 1.0001, lateS));
  expect(drive.alignment).toBe('arrival-times');
  expect(Math.max(...timingErrorsS(drive))).toBeLessThan(0.005);
});

test.each([3600, -3600, -30])("a step of %i s in a logger's stamps moves no sample", (stepS) => {
  const drive = driveOf(loggedBy((second) => NOON_UTC_S + second + (second > 60.25 ? stepS : 0)));
  expect(Math.max(...timingErrorsS(drive))).toBeLessThan(0.001);
});

test.each([
  ['run faster than GNSS time', (second: number) => NOON_UTC_S + second / 20],
  ['are whole seconds', (second: number) => NOON_UTC_S + Math.floor(second + 0.3)],
])('line order is used when the stamps %s', (_, clock) => {
  const drive = driveOf(loggedBy(clock));
  expect(drive.alignment).toBe('line-order');
  expect(Math.max(...timingErrorsS(drive))).toBeLessThan(1e-5);
});

describe('separate files', () => {
  const gnss = bytesInput('gnss.log', logOf(tenths.filter(Number.isInteger).map((second) => rmc(second))));
  const compass = (line: (second: number) => string) => bytesInput('compass.log', logOf(tenths.map(line)));

  test('are joined by UTC stamps, with an offset that can be given', () => {
    const drive = buildDrive([gnss, compass((s) => stamped(NOON_UTC_S + s - 500, hdg(s)))], { compassOffsetS: 500 });
    expect(drive.alignment).toBe('utc-stamps');
    expect(Math.max(...timingErrorsS(drive))).toBeLessThan(0.001);
  });

  test('leave a heading in the receiver’s own log where it is', () => {
    const lines = tenths.filter(Number.isInteger).flatMap((s) => [sentence(`GPHDT,${s}.0,T`), rmc(s)]);
    const inputs = [bytesInput('gnss.log', logOf(lines)), compass((s) => stamped(NOON_UTC_S + s - 500, hdg(s)))];
    const [other] = buildDrive(inputs, { compassOffsetS: 500 }).otherCompasses;
    expect(Math.max(...timingErrorsS({ compass: other }))).toBeLessThan(0.001);
  });

  test.each([hdg, (second: number) => stamped(NOON_UTC_S + 9000 + second, hdg(second))])(
    'say when they share no clock',
    (line) => {
      const drive = buildDrive([gnss, compass(line)]);
      expect([drive.alignment, drive.warnings]).toEqual([
        'none',
        [expect.stringMatching(/compass.log.*no common clock/)],
      ]);
    },
  );
});

test('a date 1024 weeks behind the logger is reported, and corrected only on request', () => {
  const log = loggedBy((second) => NOON_UTC_S + ROLLOVER_S + second);
  const [asSent, corrected] = [driveOf(log), driveOf(log, { weekRollovers: 1 })];
  expect(asSent.tracks.receiver?.timeS[0]).toBe(NOON_UTC_S);
  expect(asSent.warnings).toEqual([expect.stringContaining('--week-rollovers 1')]);
  expect([corrected.tracks.receiver?.timeS[0], corrected.warnings]).toEqual([NOON_UTC_S + ROLLOVER_S, []]);
});

describe.skipIf(!corpus)('the compass swing', () => {
  test('has at each epoch the heading that the reference pairs with it', () => {
    const folder = `${corpus}/compass/boat-taiohae-swing`;
    const { compass, tracks } = driveOf(readFileSync(`${folder}/2010-11-03.Taiohae.nmea`));
    const headingAt = new Map([...compass.samples.timeS].map((timeS, i) => [timeS, compass.samples.headingDeg[i]]));
    const epochsS = [...tracks.receiver.timeS].filter((_, i) => tracks.receiver.speedMps[i] >= 0);
    const reference = readFileSync(`${folder}/pairs.csv`, 'utf8').trim().split('\n').slice(1);
    expect(epochsS.map((timeS) => headingAt.get(timeS))).toEqual(reference.map((row) => Number(row.split(',')[3])));
  });
});

test("a logged loss of the compass's port is marked, however short", () => {
  const heard = loggedBy((second) => second + 0.5).filter((line) => !/HCHDG,30\.[123]/.test(line));
  const gaps = [30.5, 70.5].map((startS) => ({ startS, endS: startS + 0.4 }));
  const { compass } = buildDrive([{ ...bytesInput('drive.log', logOf(heard)), gaps }]);
  expect(compass?.breaksS).toEqual([expect.closeTo(NOON_UTC_S + 30.4, 3)]);
});

describe('a container', () => {
  const source = { name: 'imu', headingReference: 'magnetic', fieldUnit: 'uT', axes: null } as const;
  const gyro = { name: 'imu', rateUnit: 'deg/s', accelerationUnit: 'm/s2', axes: null } as const;
  const streams = (sampleTimes: (second: number) => object) => (sink) => {
    for (const second of tenths.filter(Number.isInteger))
      sink.fix({
        ...blankFix('gps'),
        timeS: NOON_UTC_S + second,
        dated: true,
        hostS: 7 + second,
        latDeg: 48,
        lonDeg: 11,
      });
    for (const second of tenths) {
      sink.compass({ ...blankCompassSample(source, Number.NaN), headingDeg: second, ...sampleTimes(second) });
      sink.inertial({ ...blankInertialSample(gyro, Number.NaN), rateZ: second, ...sampleTimes(second) });
    }
    sink.device({ name: 'imu', firmware: '2.1' });
    sink.device({ name: 'imu', serialNumber: '0042', firmware: undefined });
  };

  test.each([
    ['its own clock', (second: number) => ({ hostS: 7 + second })],
    ['the device’s GNSS time', (second: number) => ({ hostS: 9 + second, utcS: NOON_UTC_S + second })],
  ])('that gives one stream after the other is timed by %s', (_, sampleTimes) => {
    const drive = buildDrive([{ name: 'bag', read: streams(sampleTimes) }]);
    expect(Math.max(...timingErrorsS(drive))).toBeLessThan(1e-5);
    expect(drive.inertial[0].samples.timeS).toEqual(drive.compass.samples.timeS);
    expect(drive.devices).toEqual([{ name: 'imu', firmware: '2.1', serialNumber: '0042' }]);
  });
});
