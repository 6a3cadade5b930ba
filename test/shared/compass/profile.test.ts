import { expect, test } from 'vitest';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import { blankProfile } from '../../../shared/compass/profile/profile.ts';
import { analyzeTrack } from '../../../shared/output/answer/analyze-track.ts';
import { deviationCardOf } from '../../../shared/output/answer/deviation-card.ts';
import { profileFromAnalysis } from '../../../shared/output/answer/fitted-profile.ts';
import { analyzeSynthetic, type Leg, SWING, syntheticDrive } from '../../support/synthetic-drive.ts';

const LABELS = { name: 'Van', inputs: [], simulated: true, createdUtc: '2025-06-01T00:00:00Z' };
const TWO_SWINGS = [...SWING, ...SWING];
const saved = (legs: Leg[], truth, settings = {}) =>
  profileFromAnalysis(analyzeSynthetic(legs, truth, { refine: true, ...settings }), LABELS);

test("another vehicle's profile is reported and stays applied, and the vehicle's own fits", () => {
  const profile = saved(SWING, { deviation: [6, 0, 0, 0] });
  const other = analyzeSynthetic(SWING, { seed: 2 }, { profile });
  expect(other).toMatchObject({
    profile: 'Van',
    profileTrial: { status: 'misfits', withDeg: other.rmsDeg, withoutDeg: expect.closeTo(0.65, 0.7) },
  });
  expect(other.rmsDeg).toBeGreaterThan(3.5);
  expect(analyzeSynthetic(SWING, { seed: 2, deviation: [6, 0, 0, 0] }, { profile }).profileTrial.status).toBe('fits');
  expect(analyzeSynthetic(SWING, {}, { profile, heading: 'field' }).profileTrial.status).toBe('other-heading');
});

test.each([
  ['unknown', 'auto'],
  ['typed as zero', 0],
] as const)('a profile made with the declination %s gets none added later', (_, declinationDeg) => {
  // The model gives 4° at the drive's place, which the bias takes up.
  const undated = { ...syntheticDrive(SWING, { biasDeg: 5 }), utcS: Number.NaN };
  const profile = profileFromAnalysis(analyzeTrack(undated, analysisSettings({ declinationDeg })), LABELS);
  for (const later of ['auto', 4] as const) {
    const { rmsDeg, warnings } = analyzeSynthetic(SWING, { biasDeg: 5, seed: 2 }, { profile, declinationDeg: later });
    expect(rmsDeg).toBeLessThan(0.8);
    expect(warnings.join()).toMatch(/made without a declination/);
  }
});

test('a profile that was typed by hand takes the declination as usual', () => {
  const profile = { ...blankProfile('Typed'), biasDeg: 1 };
  expect(analyzeSynthetic(SWING, {}, { profile, declinationDeg: 'auto' }).declination.source).toBe('model');
});

test('a current is not saved as deviation, and the deviation beside it is', () => {
  const legs = Array.from({ length: 16 }, (): Leg[] => [
    [60, 3],
    [15, 3, 3],
  ]).flat();
  const profile = saved(legs, { currentMps: [0.3, -0.4], deviation: [0, 0, 2, 0] });
  expect(Object.values(profile.deviation)).toEqual([0, 0, 2, 0].map((deg) => expect.closeTo(deg, -0.1)));
  expect(analyzeSynthetic(SWING, { seed: 2, deviation: [0, 0, 2, 0] }, { profile }).rmsDeg).toBeLessThan(1);
});

test('a fit that is worse held out is no improvement, and is not saved', () => {
  const slips = { device: (deg, timeS) => deg + (timeS > 250 ? 10 : 0) };
  const analysis = analyzeSynthetic(TWO_SWINGS, slips, { refine: true });
  expect(analysis.calibrated.heldOutRmsDeg).toBeGreaterThan(analysis.rmsDeg);
  expect([analysis.calibrated.improves, analysis.azimuthQuality.basis]).toEqual([false, 'installed']);
  expect(profileFromAnalysis(analysis, LABELS)).toMatchObject({ deviation: null, latencyS: null });
  expect(deviationCardOf(analysis)).toBeNull();
});

test('a dead compass gives no profile', () => {
  expect(() => saved([[300, 10]], { device: () => 77 })).toThrow(/^No profile is saved/);
});

test('the deviation card has the curve that went in, with the bias', () => {
  const card = deviationCardOf(analyzeSynthetic(TWO_SWINGS, { biasDeg: 1, deviation: [4, -3, 0, 0] }));
  const at = (deg) => card.find(({ compassDeg }) => compassDeg === deg);
  expect([0, 90, 180, 270].map((deg) => at(deg).deviationDeg)).toEqual(
    [-2, 5, 4, -3].map((deg) => expect.closeTo(deg, 0.3)),
  );
  expect(at(0)).toMatchObject({ correctedDeg: expect.closeTo(358, 0.3), driven: true });
});
