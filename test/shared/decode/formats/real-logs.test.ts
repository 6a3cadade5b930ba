import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openInputs } from '../../../../electron/import/open-inputs.ts';
import { expandCompactRinex } from '../../../../shared/decode/formats/hatanaka/expand.ts';
import { buildDrive } from '../../../../shared/drive/build-drive.ts';
import { wavelengthM } from '../../../../shared/gnss/carrier.ts';
import { interpolateAngleDeg, wrap180Deg } from '../../../../shared/math/series/angles.ts';
import { median } from '../../../../shared/math/statistics/samples.ts';
import { readPaths } from '../../../support/logs/read-log.ts';
import { findCorpus } from '../../../support/prerequisites.ts';

const corpus = findCorpus();

/** The figures beside each log come from other readers. */
function sample(name: string) {
  const expected = JSON.parse(readFileSync(join(corpus, 'logs', name, 'expected.json'), 'utf8'));
  return { expected, path: join(corpus, 'logs', name, expected.file) };
}

/** The median of heading minus course, by the log's own clock. */
function medianDifferenceDeg(fixes, samples, leastSpeedMps: number): number {
  const differencesDeg = fixes.flatMap(({ hostS, speedMps, courseDeg }) => {
    const next = samples.findIndex((each) => each.hostS >= hostS);
    if (!(speedMps >= leastSpeedMps) || next < 1) return [];
    const [a, b] = [samples[next - 1], samples[next]];
    return wrap180Deg(
      interpolateAngleDeg(a.headingDeg, b.headingDeg, (hostS - a.hostS) / (b.hostS - a.hostS)) - courseDeg,
    );
  });
  return median(differencesDeg);
}

describe.skipIf(!corpus)('real logs', () => {
  test.each([
    ['dataflash-copter-nl', 'GPS', ['ATT'], 'MAG', 0.1],
    ['dataflash-sub-modern', null, [], 'MAG', 0.1],
    ['dataflash-text', 'GPS', []],
    ['gnsslogger-city', 'GPS', []],
    ['gnsslogger-walk', 'GPS', ['OrientationDeg'], 'UncalMag', 1],
    ['n2k-candump', 'N2K 43', ['N2K 204']],
    ['n2k-two-compasses', 'N2K 52', ['N2K 52 true', 'N2K 27']],
    ['n2k-ydwg', 'N2K 45', ['N2K 19']],
    ['ros1-husky', '/fix', ['/imu/data']],
    ['ros1-magneticfield', null, [], '/imu/mag', 1e6],
    ['ros2-db3-husky', '/fix', ['/imu/data']],
    ['ros2-mcap-husky', '/fix', ['/imu/data']],
    ['tlog-copter', 'GPS_RAW_INT', ['ATTITUDE'], 'RAW_IMU', 0.1],
    ['tlog-mavlink2', 'GPS_RAW_INT', ['ATTITUDE'], 'RAW_IMU', 0.1],
    ['ulog-copter', 'vehicle_gps_position', ['vehicle_attitude'], 'vehicle_magnetometer', 100],
    ['vbo-vbox3i', 'VBOX', []],
  ])('%s gives what another reader finds', async (name, receiver, headings, magnetometer?, utPerUnit?) => {
    const { expected, path } = sample(name);
    const log = await readPaths([path]);
    expect(log.warnings).not.toMatch(/damaged/);
    if (receiver) {
      const fixes = log.fixes[receiver];
      // The telemetry sends two fixes twice. Its times are the vehicle's, where the other reader has the radio's.
      const [repeats, toleranceS] = [name === 'tlog-mavlink2' ? 2 : 0, name.startsWith('tlog') ? 0.3 : 0.03];
      const { time, seconds, latDeg, lonDeg } = expected.firstFix;
      const firstS = name === 'n2k-ydwg' ? fixes[0].timeS % 86400 : fixes[0].timeS;
      expect(fixes).toHaveLength(expected.fixes - repeats);
      expect(Math.abs(firstS - (seconds ?? Date.parse(time) / 1000))).toBeLessThan(toleranceS);
      expect(Math.abs(fixes.at(-1).timeS - fixes[0].timeS - expected.spanS)).toBeLessThan(toleranceS);
      expect([fixes[0].latDeg, fixes[0].lonDeg]).toEqual([expect.closeTo(latDeg, 7), expect.closeTo(lonDeg, 7)]);
      const speedsMps = fixes.map(({ speedMps }) => speedMps || 0);
      if (!expected.courseFrom) expect(Math.max(...speedsMps)).toBeCloseTo(expected.maxSpeedMps, 1);
    } else expect(log.fixes).toEqual({});
    for (const [i, source] of headings.entries()) {
      const { what, samples, firstDeg, pairs, minSpeedMps, medianHeadingMinusCourseDeg } = expected.headings[i];
      const read = log.compasses[source];
      expect(read).toHaveLength(samples);
      expect(read[0].headingDeg).toBeCloseTo(firstDeg, 2);
      expect(read[0].source.headingReference).toBe(/true/i.test(what) ? 'true' : 'magnetic');
      if (pairs === 0 || expected.courseFrom) continue;
      const differenceDeg = medianDifferenceDeg(log.fixes[receiver], read, minSpeedMps);
      // A median is only as sharp as the differences are close together.
      expect(Math.abs(differenceDeg - medianHeadingMinusCourseDeg)).toBeLessThan(
        0.2 * expected.headings[i].medianAbsDeviationDeg,
      );
    }
    if (!magnetometer) return;
    const { samples, first, byInstance } = expected.magnetometer;
    const [{ fieldX, fieldY, fieldZ }] = log.compasses[magnetometer];
    expect(log.compasses[magnetometer]).toHaveLength(
      byInstance?.[0] ?? samples - (expected.magnetometerSamplesWithNaN ?? 0),
    );
    expect([fieldX, fieldY, fieldZ]).toEqual(first.map((value) => expect.closeTo(value * utPerUnit, 2)));
  });

  test.each([
    ['dataflash-copter-nl', 'IMU', 'MAG'],
    ['tlog-copter', 'RAW_IMU', 'RAW_IMU'],
    ['ulog-copter', 'sensor_combined', 'vehicle_magnetometer'],
    ['gnsslogger-walk', 'UncalMag', 'Mag'],
  ])('in %s the accelerometer reads one g against the tilt of the field', async (name, imu, magnetometer) => {
    const { inertials, compasses } = await readPaths([sample(name).path]);
    const middle = (samples, key) => median(samples.map((each) => each[key]));
    const upwardsMps2 = [...'XYZ'].reduce(
      (sum, axis) =>
        sum - middle(inertials[imu], `acceleration${axis}`) * middle(compasses[magnetometer], `down${axis}`),
      0,
    );
    // It shows the sign and the unit. These aircraft shake by a g, and the phone has ten samples.
    expect(Math.abs(upwardsMps2 - 9.8)).toBeLessThan(1.5);
  });

  test.each([
    ['ulog-copter', 'sensor_combined', 'vehicle_attitude'],
    ['dataflash-copter-nl', 'IMU', 'ATT'],
    ['n2k-two-compasses', 'N2K 27', 'N2K 27'],
  ])('in %s the gyro turns with the heading', async (name, imu, compass) => {
    const { inertials, compasses } = await readPaths([sample(name).path]);
    const near = (samples, timeS) => samples.find(({ hostS }) => hostS >= timeS) ?? samples.at(-1);
    let [product, square] = [0, 0];
    for (const { hostS, rateZ } of inertials[imu]) {
      const [a, b] = [near(compasses[compass], hostS - 0.2), near(compasses[compass], hostS + 0.2)];
      product += (rateZ * wrap180Deg(b.headingDeg - a.headingDeg)) / (b.hostS - a.hostS) || 0;
      square += rateZ ** 2;
    }
    expect(Math.abs(product / square - 1)).toBeLessThan(0.3);
  });

  test.each(['ulog-copter', 'dataflash-copter-nl', 'dataflash-text', 'tlog-copter'])(
    '%s is of a multicopter',
    async (name) => {
      expect(buildDrive(await openInputs([sample(name).path])).platform).toBe('multirotor');
    },
  );

  test("a VBOX's heading is its course, and no compass", async () => {
    expect((await readPaths([sample('vbo-vbox3i').path])).compasses).toEqual({});
  });

  test('a Hatanaka file expands to the very bytes that CRX2RNX gives', async () => {
    const { expected, path } = sample('crx-rinex3');
    const text = [...expandCompactRinex([readFileSync(path)], () => expect.unreachable())].join('');
    expect(createHash('sha256').update(text).digest('hex')).toBe(expected.expandedSha256);
    expect((await readPaths([path])).epochs).toHaveLength(expected.epochs);
  });

  test("a phone's raw measurements agree with the RINEX file that the app wrote a second later", async () => {
    // From pixel6.23o of gnss_lib_py, at 23:43:51. Its receiver clock differs, so ranges are taken against the first.
    const written = [
      ['G04', '1C', 23463091.84, -3551.685],
      ['G27', '1C', 23588775.031, -2034.98],
      ['R02', '1C', 19460934.475, -1813.155],
      ['R03', '1C', 20563817.266, 2390.648],
      ['E07', '5Q', 24237078.62, -1447.852],
    ] as const;
    const { epochs } = await readPaths([sample('gnsslogger-walk').path]);
    const { observations } = epochs.find(({ time }) => Math.round(time.towS) % 3600 === 43 * 60 + 50);
    const errors = written.map(([satellite, signal, rangeM, dopplerHz]) => {
      const own = observations.find((each) => each.satellite === satellite && each.signal === signal);
      const movedM = -own.dopplerHz * wavelengthM(satellite, signal, own.glonassChannel);
      return { rangeM: own.pseudorangeM + movedM - rangeM, dopplerHz: own.dopplerHz - dopplerHz };
    });
    for (const { rangeM, dopplerHz } of errors) {
      expect(Math.abs(rangeM - errors[0].rangeM)).toBeLessThan(30);
      expect(Math.abs(dopplerHz)).toBeLessThan(10);
    }
  });

  test("Inertial Explorer's velocity in the body's axes follows its own positions", async () => {
    const path = join(corpus, 'raw/city-hong-kong-whampoa/UrbanNav_whampoa_raw.txt');
    const { timeS, latDeg, lonDeg, heightM, veMps, vnMps, vuMps } = buildDrive(await openInputs([path])).tracks
      .receiver;
    expect([timeS[0], latDeg[0]]).toEqual([1621578524, expect.closeTo(22 + 18 / 60 + 5.61075 / 3600, 9)]);
    const errorMps = (position, metresPerUnit, velocity) =>
      median(
        velocity.map((value, i) =>
          Math.hypot(veMps[i], vnMps[i]) > 3
            ? Math.abs(((position[i + 1] - position[i - 1]) * metresPerUnit) / 2 - value)
            : Number.NaN,
        ),
      );
    expect(errorMps(latDeg, 110735, vnMps)).toBeLessThan(0.06);
    expect(errorMps(lonDeg, 103040, veMps)).toBeLessThan(0.06);
    expect(errorMps(heightM, 1, vuMps)).toBeLessThan(0.03);
  });
});
