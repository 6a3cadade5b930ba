import { expect, test } from 'vitest';
import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { analyzeTrack } from '../../../../shared/output/answer/analyze-track.ts';
import { analyzeSynthetic, SWING, syntheticDrive } from '../../../support/synthetic-drive.ts';

test('without a limit there is no result, and no reason', () => {
  expect(analyzeSynthetic(SWING)).toMatchObject({ passed: null, passedReason: null, checks: [] });
});

test('a limit inside the interval follows the value, and is marginal', () => {
  const { rmsDeg } = analyzeSynthetic(SWING);
  const checkAt = (share: number) => analyzeSynthetic(SWING, {}, { limits: { maxRmsDeg: share * rmsDeg } }).checks[0];
  expect([0.5, 0.99, 1.01, 2].map(checkAt)).toMatchObject([
    { passed: false, marginal: false, figure: 'rmsDeg' },
    { passed: false, marginal: true },
    { passed: true, marginal: true },
    { passed: true, marginal: false },
  ]);
});

test('a bias limit needs more than one heading, and an RMS limit passes at that heading only', () => {
  const judged = (limits) => analyzeSynthetic([[200, 10]], {}, { limits });
  expect(judged({ maxBiasDeg: 3 })).toMatchObject({
    passed: null,
    passedReason: expect.stringContaining('one heading'),
  });
  expect(judged({ maxRmsDeg: 2 })).toMatchObject({
    passed: true,
    passedReason: expect.stringContaining('at this heading only'),
  });
});

test('a bias limit needs a known declination', () => {
  const limits = { maxBiasDeg: 3 };
  const undated = analyzeTrack({ ...syntheticDrive(SWING), utcS: Number.NaN }, analysisSettings({ limits }));
  expect(undated).toMatchObject({ passed: null, passedReason: expect.stringContaining('declination is unknown') });
  expect(analyzeSynthetic(SWING, {}, { limits }).passed).toBe(true);
});

test('a fast receiver does not make five seconds enough', () => {
  expect(analyzeSynthetic([[5, 10]], { gnssHz: 20 }, { limits: { maxRmsDeg: 2 } }).passed).toBeNull();
});

test('a dead compass passes no limit, not even on its sigma at rest', () => {
  const limits = { maxRmsDeg: 2, maxSigmaMagDeg: 1, maxSigmaGnssDeg: 5 };
  const { checks } = analyzeSynthetic([[200, 10]], { device: () => 77.7 }, { limits, sigmaMagDeg: 0.1 });
  expect(checks.map(({ passed }) => passed)).toEqual([null, null, null]);
});

test("the receiver does not fail for the compass's noise, but does for its own", () => {
  const settings = { limits: { maxSigmaGnssDeg: 2 }, sigmaMagDeg: 0.3 };
  expect(analyzeSynthetic(SWING, { sigmaMagDeg: 5 }, settings).passed).toBeNull();
  expect(analyzeSynthetic(SWING, { sigmaVelocityMps: 0.5 }, settings).passed).toBe(false);
});

test('a drive that falls short of its plan does not pass, but may fail', () => {
  const plan = { restS: 0, legs: [{ speedMps: 20, usableS: 120 }] };
  const judged = (maxRmsDeg: number) => analyzeSynthetic(SWING, {}, { plan, limits: { maxRmsDeg } });
  expect(judged(2)).toMatchObject({ passed: null, passedReason: expect.stringContaining('20 m/s') });
  expect(judged(0.1).passed).toBe(false);
});

test.each([
  [75, 'fault', null],
  [500, 'caution', true],
])('a compass that falls silent %i s into ten minutes is a %s', (silentFromS, severity, passed) => {
  const device = (deg: number, timeS: number) => (timeS < silentFromS ? deg : Number.NaN);
  const analysis = analyzeSynthetic([...SWING, ...SWING, ...SWING], { device }, { limits: { maxRmsDeg: 2 } });
  expect(analysis.findings[0]).toMatchObject({ kind: 'heading-gap', severity, fromS: silentFromS });
  expect([analysis.passed, analysis.passedReason]).toEqual([passed, expect.stringMatching(/heading/)]);
});

test('a pass says what it stands beside, what was taken out and what was cut', () => {
  const spans = [{ mark: 'exclude' as const, startS: 0, endS: 119.5 }];
  const truth = { biasDeg: 12, deviation: [4, 0, 0, 0] };
  const { passed, passedReason, caveats } = analyzeSynthetic([...SWING, ...SWING], truth, {
    spans,
    limits: { maxRmsDeg: 5 },
  });
  expect([passed, passedReason]).toEqual([true, 'It passes in spite of deviation.']);
  expect(caveats).toEqual([
    expect.stringMatching(/^Taken out: a mean difference of 1[23]\./),
    'Left out: 2 min cut by hand.',
  ]);
});

test('a compass that is 60° off on one heading does not pass', () => {
  expect(analyzeSynthetic([[200, 15]], { biasDeg: 60 }, { limits: { maxRmsDeg: 2 } }).passed).toBeNull();
});
