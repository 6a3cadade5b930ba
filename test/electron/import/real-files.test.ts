import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openInputs } from '../../../electron/import/open-inputs.ts';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { summariseAngles } from '../../../shared/math/series/angles.ts';
import { analysisToJson } from '../../../shared/output/answer/analysis-json.ts';
import { analyzeDrive } from '../../../shared/output/answer/analyze-drive.ts';
import { driveOfFiles, largestError } from '../../support/logged-drive.ts';
import { findCorpus, findProgram } from '../../support/prerequisites.ts';

const corpus = findCorpus();
const driveOf = async (paths, options = {}) =>
  buildDrive(
    await openInputs(
      paths.map((path) => join(corpus, path)),
      options,
    ),
  );

const VN100 = ['gps', 'imu'].map((part) => `compass/car-circles-vn100/circle_data_0_${part}.csv`);
const comma = (...names) => names.map((name) => `compass/car-comma2k19/${name}.csv`);
const phone = (trip) => [`compass/car-phone-sensorlogger/${trip}.csv`];
const UPRIGHT = { axes: { forward: '-z', down: '-y' } };
const FLAT = { axes: { forward: '+y', down: '-z' } };
/** The reference heading is atan2(−y, x), with no tilt, so the field columns are read in place of the sentences. */
const LEVEL_FIELD = { mapping: { columns: { fieldX: { column: 'mag_x' }, accelerationX: null } } };

describe.skipIf(!corpus)('real tables', () => {
  // The figures of each set's SOURCE.md: pairs, mean difference and RMS about it, with no declination.
  test.each([
    ['VN-100 yaw', VN100, { minSpeedMps: 2 }, [62, 162.88, 1.31], {}],
    [
      'VN-100 raw field',
      VN100,
      { minSpeedMps: 2, heading: 'field', axes: { forward: '+x', down: '+z' } },
      [62, 155.25, 56.44],
      LEVEL_FIELD,
    ],
    ['comma2k19', comma('gnss_ublox', 'magnetometer', 'accelerometer'), {}, [579, -46.0, 2.25], {}],
    [
      'comma2k19 uncalibrated',
      comma('gnss_ublox', 'magnetometer_uncalibrated', 'accelerometer'),
      {},
      [579, -176.92, 0.43],
      {},
    ],
    ['phone, March 2025', phone('2025-03-01_16-46-39'), UPRIGHT, [5011, 2.77, 17.62], {}],
    ['phone, June 2025', phone('2025-06-18_15-09-25'), FLAT, [5056, -115.73, 16.48], {}],
    ['phone, 2023', phone('2023-08-09_16-37-41'), UPRIGHT, [2086, -60.84, 72.96], {}],
    ['matched pairs', comma('pairs'), {}, [579, -46.0, 2.25], {}],
  ])('%s gives its reference figures', async (_, paths, settings, [pairs, biasDeg, rmsDeg], options) => {
    const drive = await driveOf(paths, options);
    const json = analysisToJson(
      analyzeDrive(
        drive,
        analysisSettings({ declinationDeg: 0, minSpeedMps: 3, selection: { excludeReversing: false }, ...settings }),
      ),
    );
    expect(json.pairs).toBe(pairs);
    expect(json.biasDeg).toBeCloseTo(biasDeg, 1);
    expect(json.rmsDeg).toBeCloseTo(rmsDeg, 1);
  });

  test('the Earth-fixed velocity of the comma2k19 pose has its reference mean course', async () => {
    const { tracks, compass } = await driveOf(comma('pose'));
    expect(summariseAngles(tracks.receiver.azimuthDeg).meanDeg).toBeCloseTo(2.453, 2);
    expect(compass).toBeNull();
  });

  test('milliseconds since the GPS epoch, and week and seconds, come to the same UTC', async () => {
    const startS = async (name) =>
      (await driveOf([`raw/drive-phone-mountain-view/${name}.csv`])).tracks.receiver.timeS[0];
    // Week 2155 began on 25 April 2021, when GPS time was 18 s ahead.
    expect(await startS('truth')).toBe(Date.UTC(2021, 3, 25) / 1000 + 339_561.5 - 18);
    expect((await startS('ground_truth')) - (await startS('truth'))).toBeCloseTo(0.93, 5);
  });

  test("every receiver's log is recognised as one, whatever its comments say", async () => {
    const folder = join(corpus, 'compass/gpsd-receiver-logs');
    const logs = readdirSync(folder).filter((name) => name.endsWith('.log') && !name.startsWith('skytraq'));
    expect(logs).toHaveLength(28);
    for (const name of logs) expect((await openInputs([join(folder, name)]))[0].format, name).toMatch(/ log$/);
  });

  test('a real SkyTraq log is named', async () => {
    await expect(driveOf(['compass/gpsd-receiver-logs/skytraq-A8.log'])).rejects.toThrow(/SkyTraq binary log/);
  });
});

describe.skipIf(!corpus || !findProgram('gpsbabel'))('GPX written by gpsbabel', () => {
  test.each(['1.0', '1.1'])('version %s holds the track of the NMEA log', async (version) => {
    const path = 'compass/boat-zeus-ijsselmeer/bundg_zeus_9.log';
    const gpx = execFileSync('gpsbabel', [
      '-i',
      'nmea',
      '-f',
      join(corpus, path),
      '-o',
      `gpx,gpxver=${version}`,
      '-F',
      '-',
    ]);
    const [track, expected] = [(await driveOfFiles({ gpx })).tracks.receiver, (await driveOf([path])).tracks.receiver];
    // gpsbabel leaves out some epochs, so each of its points is looked up by time.
    expect(track.length).toBe(String(gpx).match(/<trkpt/g).length);
    const sameEpochs = (column) => Array.from(track.timeS, (timeS) => column[expected.timeS.indexOf(timeS)]);
    // gpsbabel keeps the last sentence's position, and these differ in their decimals.
    expect(largestError(track.latDeg, sameEpochs(expected.latDeg))).toBeLessThan(1e-4);
    // It also takes the speed from the VTG that follows, where the log's RMC has another. Only version 1.0 has speeds.
    const speedsMps = Array.from(String(gpx).matchAll(/<speed>(.*?)</g), ([, text]) => Number(text));
    if (version === '1.0') expect([...track.speedMps].filter(Number.isFinite)).toEqual(speedsMps);
  });
});

describe.skipIf(!corpus || !findProgram('rnx2rtkp', 'rtklib'))('solutions written by RTKLIB', () => {
  const at = (name) => join(corpus, 'raw/static-rinex2-austin', name);
  const solve = (...flags) =>
    execFileSync('rnx2rtkp', ['-k', at('rtklib-single.conf'), ...flags, at('arlm200a.15o'), at('arlm200a.15n')], {
      stdio: 'pipe',
    }).toString();

  test('the stored solution has the time, place and velocity of its first line', async () => {
    const first = readFileSync(at('rtklib-single.pos'), 'utf8').match(/^\d.*/m)[0].split(/ +/).map(Number);
    const track = (await driveOf(['raw/static-rinex2-austin/rtklib-single.pos'])).tracks.receiver;
    // GPS time was 17 s ahead in July 2015.
    expect(track.timeS[0]).toBeCloseTo(Date.UTC(1980, 0, 6) / 1000 + first[0] * 604_800 + first[1] - 17, 5);
    expect([track.latDeg[0], track.lonDeg[0], track.vuMps[0]]).toEqual([first[2], first[3], first[17]]);
    expect(largestError([track.vnMps[0], track.veMps[0]], [first[15], first[16]])).toBeLessThan(1e-9);
  });

  test.each([
    ['calendar time', ['-t']],
    ['UTC', ['-t', '-u']],
    ['UTC as week and seconds', ['-u']],
    ['degrees, minutes and seconds', ['-g']],
    ['Earth-fixed coordinates', ['-e']],
    ['commas', ['-t', '-s', ',']],
    ['no header', ['-t'], (text) => text.replace(/^%.*\n/gm, '')],
  ])('%s gives the same track', async (_, flags, change = (text) => text) => {
    const expected = (await driveOfFiles({ plain: solve() })).tracks.receiver;
    const track = (await driveOfFiles({ other: change(solve(...flags)) })).tracks.receiver;
    const tolerances = {
      timeS: 1e-3,
      latDeg: 1e-8,
      lonDeg: 1e-8,
      heightM: 1e-3,
      veMps: 1e-4,
      vnMps: 1e-4,
      sigmaPositionM: 1e-3,
      varianceEastM2ps2: 1e-4,
    };
    for (const [column, tolerance] of Object.entries(tolerances)) {
      expect(largestError(track[column], [...expected[column]]), column).toBeLessThan(tolerance);
    }
  });

  test('baselines are placed by the position of the base', async () => {
    const files = ['SEPT265G.21O', '3034265G.21O', 'SEPT2650.21P'].map((name) =>
      join(corpus, 'raw/drive-open-sky-phase-only', name),
    );
    const relative = (...flags) =>
      execFileSync(
        'rnx2rtkp',
        ['-p', '1', '-ti', '30', '-l', '35.326681912', '139.466071726', '46.5', ...flags, ...files],
        { stdio: 'pipe' },
      );
    const [expected, track] = [await driveOfFiles({ a: relative() }), await driveOfFiles({ a: relative('-a') })].map(
      ({ tracks }) => tracks.receiver,
    );
    expect(expected.length).toBeGreaterThan(5);
    for (const column of ['latDeg', 'lonDeg'])
      expect(largestError(track[column], [...expected[column]])).toBeLessThan(1e-8);
  });
});
