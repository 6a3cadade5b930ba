import { join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { azimuth, azimuthJson } from '../support/command.ts';
import { RAD, saveFiles, tableOf, windingDrive } from '../support/logged-drive.ts';
import { findCorpus } from '../support/prerequisites.ts';

const corpus = findCorpus();
const HEADER = 'time,lat,lon,speed_mps,course_deg';
const [METRES_NORTH, METRES_EAST] = [110_920, 92_490];
const points = windingDrive(1500, 0.2);
const row = (p) => [p.iso, p.lat, p.lon, p.speed, p.course];
const truth = (some = points) => tableOf(HEADER, row, { points: some });

/** 0.5° and 0.1 m/s off to either side in turn, and 2 m to the north. */
const erring = (p, i) => [
  p.iso,
  p.lat + 2 / METRES_NORTH,
  p.lon,
  p.speed + (i % 2 ? 0.1 : -0.1),
  p.course + (i % 2 ? 0.5 : -0.5),
];

function files(rowOf = erring, reference = truth(), header = HEADER, some = points) {
  const [log, path] = saveFiles({ 'log.csv': tableOf(header, rowOf, { points: some }), 'truth.csv': reference });
  return [log, '--reference', path];
}

const judged = (...args) => azimuthJson('analyze', ...args);

describe('a receiver against a reference', () => {
  test('is judged in azimuth, speed and position, with the 95th percentiles', () => {
    const limits = ['--limit-azimuth-rms', '0.6', '--limit-speed-rms', '0.2', '--limit-position-rms', '1.5'];
    const { passed, checks, reference } = judged(...files(), ...limits);
    expect(passed).toBe(false);
    expect(checks).toMatchObject(
      [
        ['azimuthRmsDeg', 0.5, true],
        ['speedRmsMps', 0.1, true],
        ['positionRmsM', 2, false],
      ].map(([figure, size, passed]) => ({
        figure,
        passed,
        value: expect.closeTo(size, 2),
        percentile95: expect.closeTo(size, 2),
      })),
    );
    expect(checks[0]).toMatchObject({ limitDeg: 0.6, valueDeg: expect.closeTo(0.5, 2) });
    expect(reference.antennaOffset).toEqual({ forwardM: 0, rightM: 0 });
  });

  test('exits with 0, 2 and 3 under --strict, and with 1 with neither a reference nor a compass', () => {
    const args = files();
    const status = (...more) => azimuth('analyze', '--strict', '--limit-azimuth-rms', ...more).status;
    expect([
      status('1', ...args),
      status('0.4', ...args),
      status('1', ...args, '--limit-from-speed', '40'),
      status('1', args[0]),
    ]).toEqual([0, 2, 3, 1]);
    expect(azimuth('analyze', args[0]).status).toBe(1);
  });

  test('counts only the speeds from --limit-from-speed, and says what was cut', () => {
    const args = files((p, i) => [
      p.iso,
      p.lat,
      p.lon,
      p.speed,
      p.course + (p.speed < 11 || p.t < 60 ? 5 : 0.5) * (i % 2 ? 1 : -1),
    ]);
    expect(judged(...args, '--limit-azimuth-rms', '1', '--exclude', '0:60').passed).toBe(false);
    expect(
      judged(...args, '--limit-azimuth-rms', '1', '--exclude', '0:60', '--limit-from-speed', '11.1'),
    ).toMatchObject({
      passed: true,
      caveats: [expect.stringMatching(/1:00 marked/)],
    });
  });

  test('takes its limits from a test definition, whose plan must be driven', () => {
    const [met, unmet] = [12, 30].map(
      (speedMps) =>
        saveFiles({
          't.json': JSON.stringify({
            version: 1,
            name: 'T',
            plan: { restS: 0, legs: [{ speedMps, usableS: 60 }] },
            limits: { maxAzimuthRmsDeg: 1 },
          }),
        })[0],
    );
    expect([met, unmet].map((path) => judged(...files(), '--test', path).passed)).toEqual([true, null]);
  });

  test.each([
    ['a reference that repeats it', () => files(row), /repeats/],
    [
      'a reference of a tenth of the drive',
      () => files(erring, truth(points.slice(0, 150))),
      /less than half of the drive/,
    ],
    [
      'a receiver that is mostly silent',
      () => files(erring, truth(), HEADER, [...points.slice(0, 200), ...points.slice(-200)]),
      /less than half of the time/,
    ],
    [
      'a reference in GPS time',
      () => files(erring, truth(points.map((p) => ({ ...p, iso: new Date((p.utc + 18) * 1000).toISOString() })))),
      /18 s/,
    ],
    ['a limit on a compass that is not there', () => [...files(), '--limit-rms', '5'], /no compass/],
  ])('cannot tell with %s', (_, argsOf, reason) => {
    expect(judged(...argsOf(), '--limit-azimuth-rms', '1')).toMatchObject({
      passed: null,
      passedReason: expect.stringMatching(reason),
    });
  });

  test("a compass's pass does not stand over its receiver's fail, or over a limit with no reference", () => {
    const args = files((p, i) => [...erring(p, i), p.heading + (i % 3) - 1], truth(), `${HEADER},true_heading_deg`);
    const limits = ['--limit-rms', '5', '--limit-position-rms', '1'];
    expect(judged(...args, ...limits)).toMatchObject({ passed: false, checks: [{ passed: true }, { passed: false }] });
    expect(judged(args[0], ...limits).passed).toBeNull();
  });

  test("takes out the antenna's offset, fitted or typed, and leaves a lag in", () => {
    const placed = points.map((p) => {
      const [sin, cos] = [Math.sin(p.course * RAD), Math.cos(p.course * RAD)];
      return { north: 1.5 * cos + 0.5 * sin, east: 1.5 * sin - 0.5 * cos };
    });
    const offset = (p, i) => {
      const [before, after] = [placed[i - 1] ?? placed[i], placed[i + 1] ?? placed[i]];
      const [ve, vn] = [p.ve + (after.east - before.east) / 0.4, p.vn + (after.north - before.north) / 0.4];
      return [
        p.iso,
        p.lat + placed[i].north / METRES_NORTH,
        p.lon + placed[i].east / METRES_EAST,
        Math.hypot(ve, vn),
        (Math.atan2(ve, vn) / RAD + 360) % 360,
      ];
    };
    const [fitted, typed, kept] = ['auto', '1.5,-0.5', '0,0'].map(
      (given) => judged(...files(offset), '--antenna-offset', given).reference,
    );
    expect(fitted.antennaOffset).toEqual({ forwardM: expect.closeTo(1.5, 1), rightM: expect.closeTo(-0.5, 1) });
    expect([fitted, typed, kept].map(({ overall }) => overall.positionRmsM)).toEqual(
      [0, 0, Math.hypot(1.5, 0.5)].map((m) => expect.closeTo(m, 1)),
    );
    expect(typed.overall.azimuthRmsDeg).toBeLessThan(kept.overall.azimuthRmsDeg / 10);
    const late = judged(...files((p, i) => [p.iso, ...row(points[Math.max(0, i - 1)]).slice(1)])).reference;
    expect(late.overall.positionRmsM).toBeGreaterThan(0.2 * 11);
  });

  test('is exported with the reference and the errors in the last columns', () => {
    const args = files();
    const { data, meta } = Papa.parse(azimuth('export', ...args, '--format', 'csv').stdout, {
      header: true,
      dynamicTyping: true,
    });
    expect(meta.fields.indexOf('reference_lat_deg')).toBe(meta.fields.indexOf('simulated') + 1);
    expect(data[11]).toMatchObject({
      reference_azimuth_deg: expect.closeTo(points[11].course, 2),
      azimuth_error_deg: expect.closeTo(0.5, 2),
      speed_error_mps: expect.closeTo(0.1, 2),
      position_error_m: expect.closeTo(2, 2),
    });
    for (const format of ['json', 'geojson', 'gpx', 'kml'])
      expect(azimuth('export', ...args, '--format', format).stdout).toContain('position_error_m');
  });

  test('is a run of a batch, and has a stamped report', () => {
    const args = [...files(), '--limit-speed-rms', '0.05', '--strict'];
    expect(azimuth('batch', ...args)).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(/0\.100? m\/s > 0\.050 m\/s/),
    });
    expect(azimuth('report', ...args, '-o', `${args[0]}.html`).status).toBe(2);
  });
});

describe.skipIf(!corpus)('real receivers', { tags: 'long' }, () => {
  const inSet = (set, ...names) => names.map((name) => join(corpus, 'raw', set, name));

  test('the phone passes at 3° and fails at 0.05°', () => {
    const [log, navigation, reference] = inSet(
      'drive-phone-mountain-view',
      'Pixel5_GnssLog.21o',
      'hour1180.21n',
      'truth.csv',
    );
    expect(
      ['3', '0.05'].map((deg) => judged(log, navigation, '--reference', reference, '--limit-azimuth-rms', deg).passed),
    ).toEqual([true, false]);
  });

  test('the survey antenna in Whampoa is found 1.43 m behind the other, to within 0.3 m', () => {
    const navigation = ['c', 'g', 'l', 'n'].map((system) => `hkqt141g.21${system}`);
    const [reference, ...logs] = inSet(
      'city-hong-kong-whampoa',
      'truth.csv',
      '20210521.medium-urban.whampoa.novatel.flexpak6.obs',
      ...navigation,
    );
    expect(Math.abs(judged(...logs, '--reference', reference).reference.antennaOffset.forwardM + 1.43)).toBeLessThan(
      0.3,
    );
  });

  test("an RTK receiver is judged by its own positions, and not by the raw solver's", () => {
    const [log, reference] = inSet('walk-ubx-rtk', 'gnss_1730.ubx', 'truth.csv');
    expect(judged(log, '--reference', reference).reference.overall.positionMedianM).toBeLessThan(0.1);
  });
});
