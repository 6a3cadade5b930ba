import { expect, test } from 'vitest';
import { analysisSettings, analysisSettingsSchema } from '../../../../shared/analysis/types/settings.ts';
import { analyzeTrack } from '../../../../shared/output/answer/analyze-track.ts';
import { analyzeSynthetic, type Leg, SWING, syntheticDrive } from '../../../support/synthetic-drive.ts';

const BACKS_OUT: Leg[] = [[14, -2.5], [5, 0], ...SWING];
/** Of 0.05 m/s at 5 m/s, and 0.3°. */
const SOUND_DEG = Math.hypot(0.573, 0.3);

test('reversing is left out and counted, and its keys stay filled', () => {
  const { rmsDeg, reversing, calibrated, findings } = analyzeSynthetic(BACKS_OUT);
  expect(rmsDeg).toBeCloseTo(SOUND_DEG, 1);
  expect(reversing).toEqual({
    pairs: 14,
    forwardRmsDeg: rmsDeg,
    excluded: true,
    forwardUnknown: false,
    spans: [{ startS: 0, endS: 13 }],
  });
  expect(calibrated.reversing).toMatchObject({ pairs: 14, forwardRmsDeg: calibrated.rmsDeg });
  expect(findings.map(({ message }) => message).join()).toMatch(/14 pairs, as in reversing/);
});

test('it can be put back', () => {
  const { rmsDeg, reversing } = analyzeSynthetic(BACKS_OUT, {}, { selection: { excludeReversing: false } });
  expect(rmsDeg).toBeCloseTo(180 * Math.sqrt(14 / 214), -0.3);
  expect(reversing).toMatchObject({ pairs: 14, excluded: false, forwardRmsDeg: expect.closeTo(SOUND_DEG, 1) });
});

test('a shuttle that goes back nearly as long as forth keeps its bias', () => {
  const { biasDeg, exclusions } = analyzeSynthetic(
    [
      [101, 3],
      [5, 0],
      [100, -3],
    ],
    { biasDeg: 4 },
  );
  expect([biasDeg, exclusions.reversing]).toEqual([expect.closeTo(4, 0), 100]);
});

test('a tram that goes back at full speed is reversing, since its azimuth flips and its heading stays', () => {
  const { exclusions } = analyzeSynthetic([
    [100, 15],
    [20, 0],
    [60, -15],
  ]);
  expect(exclusions.reversing).toBe(60);
});

test('a boat may back out, turn about on the spot, and go on the same way', () => {
  expect(analyzeSynthetic([[20, -2], [30, 0, 6], ...SWING]).exclusions.reversing).toBe(20);
});

test('a stuck compass is not excused when the vehicle turns about from a stop and speeds off', () => {
  const legs: Leg[] = [
    [100, 12],
    [10, 0, 10],
    [8, 10, 10],
    [60, 12],
  ];
  expect(analyzeSynthetic(legs, { device: () => 40 }).exclusions.reversing).toBe(0);
});

test('when most of a drive is backwards, forward cannot be told', () => {
  const { reversing, findings } = analyzeSynthetic([
    [30, 3],
    [5, 0],
    [100, -3],
  ]);
  expect(reversing).toMatchObject({ pairs: 30, forwardUnknown: true });
  expect(findings.map(({ title }) => title)).toContain('Forward cannot be told');
});

test.each([
  ['dead, on a road there and back', () => 40],
  ['mirrored', (deg) => -deg],
  ['turned round for a while', (deg, timeS) => (timeS > 20 && timeS < 40 ? deg + 180 : deg)],
])('a compass that is %s is not excused as reversing', (_, device) => {
  const { exclusions, rmsDeg } = analyzeSynthetic(
    [
      [100, 10],
      [20, 5, 9],
      [80, 10],
    ],
    { device },
  );
  expect(exclusions.reversing).toBe(0);
  expect(rmsDeg).toBeGreaterThan(20);
});

test('the false that the first release stored counts as unset, and one that is chosen lasts', () => {
  const released = { maxTurnRateDegps: null, excludeReversing: false, minFixQuality: null, maxFieldErrorPercent: null };
  expect(analysisSettingsSchema.parse({ selection: released }).selection.excludeReversing).toBe(true);
  const stored = JSON.stringify(analysisSettings({ selection: { excludeReversing: false } }));
  expect(analysisSettingsSchema.parse(JSON.parse(stored)).selection.excludeReversing).toBe(false);
});

test("one epoch that points backwards at a crawl is the receiver's outlier, and stays in the figures", () => {
  const input = syntheticDrive([[200, 2]]);
  input.track.azimuthDeg[100] += 180;
  const { reversing, rmsDeg } = analyzeTrack(input, analysisSettings());
  expect([reversing, rmsDeg]).toEqual([null, expect.closeTo(Math.hypot(180 / Math.sqrt(200), 1.46), 0)]);
});
