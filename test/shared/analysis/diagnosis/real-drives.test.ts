import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compare, decode } from '../../../../electron/library.ts';
import { applyAction } from '../../../../shared/analysis/diagnosis/apply-action.ts';
import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { assessDrive } from '../../../../shared/output/acceptance/assess-drive.ts';
import { summariseRun } from '../../../../shared/output/campaign/run-summary.ts';
import { findCorpus } from '../../../support/prerequisites.ts';

const corpus = findCorpus() as string;
const MARCH = 'compass/car-phone-sensorlogger/2025-03-01_16-46-39.csv';
const CIRCLES = ['gps', 'imu'].map((part) => `compass/car-circles-vn100/circle_data_0_${part}.csv`);

const driveOf = (...files: string[]) =>
  decode(
    files.map((file) => join(corpus, file)),
    { method: 'best' },
  );
async function judged(files: string[], settings = {}) {
  const analysis = compare(await driveOf(...files), { limits: { maxRmsDeg: 5 }, ...settings });
  return { ...analysis, grave: analysis.findings.filter(({ severity }) => severity !== 'note') };
}

// What each drive holds is taken from the SOURCE.md beside it.
describe.skipIf(!corpus)('real drives', { timeout: 60_000 }, () => {
  test('the swing at Taiohae has a course that is 7.6 s late, and then deviation', async () => {
    const swing = ['compass/boat-taiohae-swing/2010-11-03.Taiohae.nmea'];
    const { grave } = await judged(swing, { declinationDeg: 10, minSpeedMps: 1.5 });
    expect(grave.filter(({ severity }) => severity === 'fault')).toMatchObject([
      { kind: 'latency', evidence: { culprit: 'receiver' } },
      { kind: 'deviation' },
    ]);
    expect(Math.abs((grave[0].size?.value ?? 0) - 7.6)).toBeLessThan(0.6);
  });

  test('a stretch left out of that swing invents no moved mount, and the card stays', async () => {
    const drive = await driveOf('compass/boat-taiohae-swing/2010-11-03.Taiohae.nmea');
    const startS = (drive.tracks.receiver?.timeS[0] ?? 0) + 800;
    const { findings, calibrated, platform } = compare(drive, {
      spans: [{ mark: 'exclude', startS, endS: startS + 200 }],
    });
    expect([platform.kind, findings.some(({ kind }) => kind === 'mount-moved')]).toEqual(['boat', false]);
    expect(calibrated?.deviation).toMatchObject({ bDeg: expect.closeTo(-7.73, 0), dDeg: expect.closeTo(-5.42, 0) });
  });

  test('in the Pacific the scatter is the sea, and fails no compass', async () => {
    const { grave, passed } = await judged(['logs/n2k-two-compasses/triton-engine-setup.all']);
    expect([grave[0].kind, passed]).toEqual(['sea', null]);
  });

  test('a car in slow circles, with positions only and a raw field, is set by no current', async () => {
    const { platform, findings } = await judged(CIRCLES, { heading: 'field', method: 'position' });
    expect([platform.kind, findings.some(({ kind }) => kind === 'current')]).toEqual(['car', false]);
  });

  test('on the IJsselmeer the course is the noisy one, and a pass holds at that heading only', async () => {
    const { findings, verdict, passed, passedReason } = await judged(['compass/boat-zeus-ijsselmeer/bundg_zeus_9.log']);
    expect([findings[0].kind, verdict.kind]).toEqual(['gnss-noise', 'gnss-dominates']);
    expect(passed).toBe(true);
    expect(passedReason).toContain('at this heading only');
  });

  test("in circles the VN-100's own yaw is sound, and its raw field has hard iron", async () => {
    expect((await judged(CIRCLES)).grave).toEqual([]);
    expect((await judged(CIRCLES, { heading: 'field' })).grave[0]).toMatchObject({
      kind: 'deviation',
      severity: 'fault',
    });
  });

  test("velocities that are stamped by the logger alone join the fixes on the logger's clock, 1.72 s off", async () => {
    const { rmsDeg, grave } = await judged([...CIRCLES, 'compass/car-circles-vn100/pairs.csv']);
    expect(rmsDeg).toBeCloseTo(1.31, 1);
    expect(grave).toEqual([]);
  });

  test('a field that is mostly offset does not pass on a straight road, however small the difference', async () => {
    const files = ['gnss_ublox', 'magnetometer_uncalibrated'].map((name) => `compass/car-comma2k19/${name}.csv`);
    const { rmsDeg, passed, grave } = await judged(files);
    expect(rmsDeg).toBeLessThan(0.5);
    expect(passed).toBeNull();
    expect(grave[0].message).toMatch(/1\d\d µT/);
  });

  test('a calibration that is 60° off leads, on that road too', async () => {
    const { grave, passed } = await judged(
      ['gnss_ublox', 'magnetometer'].map((name) => `compass/car-comma2k19/${name}.csv`),
    );
    expect(grave[0]).toMatchObject({ kind: 'deviation', alternatives: ['one-heading'] });
    expect(passed).toBeNull();
  });

  test('the March trip jumps at 3,348 s, and the side before it is offered by itself', async () => {
    const drive = await driveOf(MARCH);
    const whole = compare(drive);
    const [lead] = whole.findings;
    expect(lead.kind).toBe('mount-moved');
    expect(Math.abs((lead.fromS ?? 0) - 3348)).toBeLessThan(10);
    const before = compare(drive, applyAction(whole.settings, lead.actions[0]));
    expect(before.findings.map(({ kind }) => kind)).not.toContain('mount-moved');
    expect(before.calibrated?.heldOutRmsDeg).toBeLessThan(8);
  });

  test("leaving out the March trip's disturbances gives 6.3°, and keeps 85% of the pairs", async () => {
    const drive = await driveOf(MARCH);
    const startS = drive.tracks.receiver?.timeS[0] ?? 0;
    const spans = [{ mark: 'include' as const, startS, endS: startS + 3300 }];
    const { pairs, calibrated } = compare(drive, { spans, selection: { excludeDisturbed: true } });
    expect(calibrated?.heldOutRmsDeg).toBeLessThan(6.3);
    expect(pairs / compare(drive, { spans }).pairs).toBeGreaterThan(0.85);
  });

  test.each(['2025-06-18_15-09-25', '2023-08-09_16-37-41'])('the phone of %s is a bad compass', async (trip) => {
    const { verdict, passed, grave } = await judged([`compass/car-phone-sensorlogger/${trip}.csv`]);
    expect([verdict.kind, passed, grave[0].kind]).toEqual(['bad-compass', false, 'deviation']);
  });

  test('a calibration is offered as a remedy only where it gains', async () => {
    const remedyOf = async (file: string) => {
      const { calibrated, rmsDeg, grave } = await judged([file]);
      const offered = grave.some(({ actions }) => actions.some(({ type }) => type === 'calibrate'));
      return { gains: (calibrated?.heldOutRmsDeg ?? rmsDeg) < rmsDeg, offered };
    };
    expect(await remedyOf('compass/boat-taiohae-swing/2010-11-03.Taiohae.nmea')).toEqual({
      gains: true,
      offered: true,
    });
    expect(await remedyOf('compass/car-phone-sensorlogger/2025-06-18_15-09-25.csv')).toEqual({
      gains: false,
      offered: false,
    });
  });

  test("a multicopter's compass is not judged by its course", async () => {
    const { passed, grave } = await judged(['logs/tlog-copter/flight.tlog']);
    expect([passed, ...grave.map(({ kind }) => kind)]).toEqual([null, 'yaw-unknown', 'moves-sideways']);
    const drive = await driveOf('logs/tlog-copter/flight.tlog');
    const run = summariseRun('flight', drive, assessDrive(drive, analysisSettings()));
    expect(run).toMatchObject({ follows: false, calibratedRmsDeg: Number.NaN, deviation: null });
  });
});
