import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { azimuth, azimuthJson } from '../support/command.ts';
import { rmc, sentence } from '../support/device-log.ts';
import { saveFiles } from '../support/logged-drive.ts';
import { findCorpus } from '../support/prerequisites.ts';
import { openScorer, RAW_SETS, rawFiles } from '../support/raw-corpus.ts';

const rowsOf = (csv) =>
  csv
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));

test("the receiver's velocity is written in the promised columns, with empty cells for what is unknown", () => {
  const [log] = saveFiles({ log: rmc(0) + rmc(1, { knots: '0.01', course: '' }) });
  const [header, moving, parked] = rowsOf(azimuth('solve', log).stdout);
  expect(header.join()).toBe(
    'utc,gps_week,gps_tow_s,lat_deg,lon_deg,height_m,ve_mps,vn_mps,vu_mps,speed_mps,azimuth_deg,sigma_azimuth_deg,satellites,method',
  );
  // Noon on Friday of week 2305, when GPS time was 18 s ahead.
  expect(moving.join()).toBe(
    '2024-03-15T12:00:00.000Z,2305,475218.000,48.116666667,11.516666667,,10.28889,0.00000,,10.28889,90.0000,,,receiver',
  );
  expect(parked[header.indexOf('azimuth_deg')]).toBe('');
});

test.each([
  [0, []],
  [0, ['--method', 'filter']],
  [1, ['--method', 'doppler', '--causal']],
  [1, ['--aided-heading']],
])('damage is told of once, with status %i from %j', (expected, flags) => {
  const lines = Array.from({ length: 40 }, (_, s) => (s % 4 === 1 ? rmc(s).replace('*', '0*') : rmc(s)));
  const { status, stderr } = azimuth('solve', ...saveFiles({ log: lines.join('') }), ...flags);
  expect([status, stderr.match(/10 of 40 messages are damaged/g)?.length]).toEqual([expected, 1]);
});

test('a log of a compass alone is said to have no fixes', () => {
  expect(azimuth('solve', ...saveFiles({ log: sentence('HCHDT,10.0,T').repeat(5) })).stderr).toMatch(/no GNSS fixes/);
});

test('a log whose checksums are often wrong gets a warning with their count', () => {
  const lines = Array.from({ length: 40 }, (_, s) => (s % 4 ? rmc(s) : rmc(s).replace('90.0', '91.0')));
  const { stdout, stderr } = azimuth('solve', ...saveFiles({ log: lines.join('') }));
  expect([rowsOf(stdout).length, stderr]).toEqual([31, expect.stringMatching(/10 of 40 messages.*bad checksum: 10/)]);
});

test('the aided heading follows a compass that is 20° off through a turn while the GNSS is out', () => {
  const trueDeg = (s) => 90 + Math.min(60, Math.max(0, 6 * (s - 65)));
  const lines = Array.from({ length: 120 }, (_, s) => {
    const stamp = new Date(Date.UTC(2024, 2, 15, 12, 0, s)).toISOString();
    const fix = s < 60 || s >= 90 ? `${stamp} ${rmc(s, { course: trueDeg(s).toFixed(1) })}` : '';
    return `${stamp} ${sentence(`HCHDT,${trueDeg(s) - 20},T`)}${fix}`;
  });
  const [header, ...rows] = rowsOf(azimuth('solve', ...saveFiles({ log: lines.join('') }), '--aided-heading').stdout);
  expect(rows.map((row) => Number(row[header.indexOf('heading_true_deg')]))).toEqual(
    lines.map((_, s) => expect.closeTo(trueDeg(s), 0)),
  );
});

test('--causal refuses the method that looks ahead', () => {
  const { status, stderr } = azimuth('solve', ...saveFiles({ log: rmc(0) }), '--causal', '--method', 'smooth');
  expect([status, stderr]).toEqual([1, expect.stringContaining('--method filter --causal')]);
});

const corpus = findCorpus();
describe.skipIf(!corpus)('on real raw measurements', async () => {
  const scorer = corpus && (await openScorer(corpus));
  const PHONE = 'drive-phone-mountain-view';
  const at = (set, name) => join(corpus, 'raw', set, name);

  test('Doppler in a car solves every epoch, nearly all within 1°, with an honest sigma', () => {
    const score = scorer.ours(PHONE, 'doppler');
    expect(score.solvedShare).toBeGreaterThanOrEqual(0.98);
    expect(score.within1DegShare).toBeGreaterThanOrEqual(0.92);
    expect(score.azimuthMedianDeg).toBeLessThanOrEqual(0.2);
    expect(score.within2SigmaShare).toSatisfy((share) => share >= 0.88 && share <= 0.99);
  });

  test('smooth and --causal name themselves, and say that a Doppler is late', () => {
    for (const [name, ...flags] of [
      ['smooth', '--method', 'smooth'],
      ['filter', '--causal'],
    ]) {
      const { stdout, stderr } = azimuth('solve', ...rawFiles(corpus, 'Whampoa Mi 8'), ...flags);
      expect(rowsOf(stdout)[700].at(-1)).toBe(name);
      expect(stderr).toContain('The Doppler is 0.5 s late');
    }
  });

  test('carrier phase needs no Doppler, and reaches 1 mm/s at rest', () => {
    expect(scorer.ours('drive-open-sky-phase-only', 'carrier').within2DegShare).toBeGreaterThanOrEqual(0.98);
    expect(scorer.ours('static-rinex3-mosaic', 'carrier').velocityRmsMps).toBeLessThanOrEqual(0.001);
  });

  test.each(Object.keys(RAW_SETS).filter((set) => !set.startsWith('drive')))(
    'best beats every run of RTKLIB on %s',
    (set) => {
      const ours = scorer.ours(set, 'best');
      const runs = scorer.rtklib(set);
      expect(ours.solvedShare).toBeGreaterThanOrEqual(0.98 * Math.max(...runs.map((run) => run.solvedShare)));
      expect(ours.velocityMedianMps).toBeLessThan(Math.min(...runs.map((run) => run.velocityMedianMps)));
    },
  );

  test.each(Object.keys(RAW_SETS).filter((set) => set.startsWith('static')))(
    'at rest, best is no worse than carrier or doppler on %s',
    { tags: 'long' },
    (set) => {
      const [best, ...others] = ['best', 'carrier', 'doppler'].map((method) => scorer.ours(set, method));
      const roundingMps = 0.5e-5;
      for (const other of others) {
        expect(best.solvedShare).toBeGreaterThanOrEqual(other.solvedShare - 0.005);
        expect(best.velocityMedianMps).toBeLessThanOrEqual(other.velocityMedianMps + roundingMps);
        expect(best.velocityRmsMps).toBeLessThanOrEqual(other.velocityRmsMps + roundingMps);
      }
    },
  );

  test.each(['truth.csv', 'SPAN_Pixel5_10Hz.nmea'])('--reference %s scores as the independent script does', (name) => {
    const { bands } = azimuthJson(
      'solve',
      ...rawFiles(corpus, PHONE),
      '--method',
      'doppler',
      '--bands',
      '3',
      '--reference',
      at(PHONE, name),
    );
    expect(bands[1].azimuthMedianDeg).toBeCloseTo(scorer.ours(PHONE, 'doppler').azimuthMedianDeg, 1);
  });

  test('--reference takes the positions of an RTKLIB solution', () => {
    const set = 'drive-open-sky-phase-only';
    const { bands } = azimuthJson(
      'solve',
      ...rawFiles(corpus, set),
      '--bands',
      '3',
      '--reference',
      at(set, 'rtklib-rtk.pos'),
    );
    expect(bands[1].azimuthMedianDeg).toBeLessThan(1);
  });

  test('--systems leaves the other satellites out', () => {
    const [, ...rows] = rowsOf(
      azimuth('solve', ...rawFiles(corpus, 'static-rinex3-mosaic'), '--systems', 'E,C', '--residuals').stdout,
    );
    expect(new Set(rows.map((row) => row[3][0]))).toEqual(new Set('EC'));
  });

  test.each([
    [/no ephemeris/, ['static-rinex2-austin/arlm200a.15o']],
    [/wrong day/, ['static-rinex2-austin/arlm200a.15o', 'static-rinex3-mosaic/base.nav']],
    [
      /no Doppler observable.*use the method carrier/,
      ['SEPT265G.21O', 'SEPT2650.21P'].map((name) => `drive-open-sky-phase-only/${name}`),
    ],
  ])('%s is said, with no row', (message, paths) => {
    const { status, stdout, stderr } = azimuth(
      'solve',
      ...paths.map((path) => join(corpus, 'raw', path)),
      '--method',
      'doppler',
    );
    expect([status, stdout, stderr]).toEqual([1, '', expect.stringMatching(message)]);
  });
});
