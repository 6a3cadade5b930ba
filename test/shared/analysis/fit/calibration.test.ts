import { expect, test } from 'vitest';
import { profileFromJson, profileToJson } from '../../../../shared/compass/profile/profile.ts';
import { profileFromAnalysis } from '../../../../shared/output/answer/fitted-profile.ts';
import { analyzeSynthetic, SWING } from '../../../support/synthetic-drive.ts';

const REFINE = { refine: true };
const FIELD = { refine: true, heading: 'field', axes: { forward: '+x', down: '+z' } } as const;
const DEVIATION = [4, -3, 1.5, 0.8];
/** Hard iron of (12, −7) µT, and soft iron that stretches the field by 20% forward. */
const withIron = (forward, right, down) => [1.2 * forward + 12, right - 7, down];

test.each([-10, -2.3, -0.02, 0, 0.005, 0.2, 7.6, 10])(
  'a latency of %f s is fitted with bias and deviation',
  (latencyS) => {
    const { refined } = analyzeSynthetic(SWING, { gnssHz: 5, latencyS, biasDeg: 3, deviation: DEVIATION }, REFINE);
    expect(Math.abs(refined.latencyS - latencyS)).toBeLessThan(0.015);
    expect(refined.biasDeg).toBeCloseTo(3, 0.7);
    expect(Object.values(refined.deviation)).toEqual(DEVIATION.map((termDeg) => expect.closeTo(termDeg, 0.5)));
    // The noise that went in: 0.05 m/s at 5 m/s, and 0.3°.
    expect(refined.heldOutRmsDeg).toBeLessThan(1.2 * Math.hypot(0.573, 0.3));
  },
);

test('passing steel does not pull the fit', () => {
  const device = (headingDeg, timeS) => headingDeg + (timeS % 20 < 1.5 ? 25 : 0);
  const { refined } = analyzeSynthetic(SWING, { gnssHz: 5, latencyS: 0.4, biasDeg: 3, device }, REFINE);
  expect(refined.latencyS).toBeCloseTo(0.4, 1);
  expect(refined.biasDeg).toBeCloseTo(3, 0.5);
});

test('a straight road gives no deviation and no latency, and says what to drive', () => {
  const { refined } = analyzeSynthetic([[300, 10]], { deviation: DEVIATION, latencyS: 1 }, REFINE);
  expect([refined.deviation, refined.latencyS]).toEqual([null, Number.NaN]);
  expect(refined.advice.join()).toMatch(/Drive a slow, full circle.*figures of eight/);
});

test('two circles before a long road are a gain held out too', () => {
  const { calibrated } = analyzeSynthetic(
    [
      [40, 5, 9],
      [40, 5, -9],
      [450, 15],
      [10, 8, 9],
      [450, 15],
    ],
    { deviation: DEVIATION },
  );
  expect(calibrated.heldOutRmsDeg).toBeLessThan(0.5);
});

test('a steady circle cannot tell lag from bias', () => {
  const { refined } = analyzeSynthetic([[160, 5, 9]], { latencyS: 1 }, REFINE);
  expect(refined.latencyS).toBeNaN();
  expect(refined.advice.join()).toMatch(/steady circle cannot tell lag from bias/);
});

test('hard and soft iron come back from circles, and the budget falls at each step', () => {
  const { refined, budget } = analyzeSynthetic(SWING, { sensor: withIron, latencyS: 0.5, deviation: DEVIATION }, FIELD);
  expect(refined.iron).toMatchObject({ offsetForward: expect.closeTo(12, 1), offsetRight: expect.closeTo(-7, 1) });
  expect(refined.iron.scaleRight / refined.iron.scaleForward).toBeCloseTo(1.2, 2);
  const leftDeg = ['bias', 'iron', 'deviation', 'latency'].map(
    (name) => budget.find(({ step }) => step === name).rmsDeg,
  );
  expect(leftDeg).toEqual(leftDeg.toSorted((a, b) => b - a));
  expect([leftDeg[0] > 20, leftDeg[3] < 0.8]).toEqual([true, true]);
});

test.each([
  [
    'faces backwards',
    (x, y, z) => [-x, -y, z],
    { facing: 'backward', turnsWrongWay: false },
    { forward: '-x', down: '+z' },
  ],
  [
    'is upside down',
    (x, y, z) => [x, -y, -z],
    { facing: 'forward', turnsWrongWay: true },
    { forward: '+x', down: '-z' },
  ],
])('a sensor that %s is recognised', (_, sensor, mounting, suggestedAxes) => {
  expect(analyzeSynthetic(SWING, { sensor }, FIELD).mounting).toEqual({ ...mounting, suggestedAxes });
});

test('the vertical axis of a sensor on its side is found from the drive', () => {
  const { heading, rmsDeg } = analyzeSynthetic(SWING, { sensor: (x, y, z) => [z, x, y] }, { heading: 'field' });
  expect(heading.axes).toEqual({ forward: '+y', down: '+x' });
  expect(rmsDeg).toBeLessThan(0.8);
});

test('a profile from one drive, through JSON, corrects another', () => {
  const truth = { sensor: withIron, latencyS: 0.5, biasDeg: 3, deviation: DEVIATION };
  const labels = { name: 'Van', inputs: [], simulated: true, createdUtc: '2025-06-01T00:00:00Z' };
  const saved = profileToJson(profileFromAnalysis(analyzeSynthetic(SWING, truth, FIELD), labels));
  const other = analyzeSynthetic(
    [[200, 10, -4]],
    { ...truth, seed: 2 },
    { profile: profileFromJson(saved, 'van.json') },
  );
  expect(other.biasSource).toBe('profile');
  expect(other.rmsDeg).toBeLessThan(0.6);
});
