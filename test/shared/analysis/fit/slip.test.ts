import { expect, test } from 'vitest';
import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { analyzeTrack } from '../../../../shared/output/answer/analyze-track.ts';
import { analyzeSynthetic, type Leg, SWING, syntheticDrive, type Truth } from '../../../support/synthetic-drive.ts';

const RAD = Math.PI / 180;
const LIMIT = { limits: { maxRmsDeg: 2 } };
/** Eight legs each way round, at 3 m/s. */
const ROUNDS = [3, -3].flatMap((rateDegps) =>
  Array.from({ length: 8 }, (): Leg[] => [
    [50, 3],
    [15, 3, rateDegps],
  ]).flat(),
);
const graveOf = ({ findings }) => findings.filter(({ severity }) => severity !== 'note');
const curveOf = ({ calibrated }) => Object.values(calibrated.deviation);
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 0));

/** A boat whose instruments log its speed through the water and a wind from the north, which gives it this leeway. */
function boat(truth: Truth, windMps: number | null, leewayDeg = 0, settings = {}) {
  const input = syntheticDrive(ROUNDS, { sigmaVelocityMps: 0.03, ...truth });
  const { track } = input;
  track.azimuthDeg = track.azimuthDeg.map((deg) => deg + leewayDeg * Math.sin(deg * RAD));
  const steady = (value: number) => ({ length: track.length, timeS: track.timeS, value: track.timeS.map(() => value) });
  const wind = windMps === null ? {} : { windMps: steady(windMps), windFromDeg: steady(0) };
  const logged = { ...input, platform: 'boat' as const, readings: { waterSpeedMps: steady(3), ...wind } };
  return analyzeTrack(logged, analysisSettings({ declinationDeg: 0, ...LIMIT, ...settings }));
}

test('a tide that the deviation hides is found from the velocities, and gives neither a wrong card nor a pass', () => {
  // 0.3 m/s to the east at 3 m/s turns the course by 5.7° cos ψ.
  const analysis = boat({ currentMps: [0.3, 0], deviation: [0, -5.7, 0, 0] }, 0.5);
  expect(analysis.rmsDeg).toBeLessThan(1);
  expect(curveOf(analysis)).toEqual(near(0, -5.7, 0, 0));
  expect(analysis.calibrated).toMatchObject({ doubts: [], slip: { current: { eastMps: expect.closeTo(0.3, 1) } } });
  expect([analysis.passed, analysis.passedReason]).toEqual([null, expect.stringMatching(/hides.*own share is 4\.\d°/)]);
});

test('a sound compass in a tide neither fails nor gains from a calibration, and its own share is given', () => {
  const { passed, passedReason, calibrated, compassShare, verdict } = boat({ currentMps: [0, 0.5] }, 0.5);
  expect([passed, calibrated.improves]).toEqual([null, false]);
  // The noise that went in: 0.03 m/s at 3 m/s, and 0.3°.
  expect(compassShare.rmsDeg).toBeCloseTo(Math.hypot(0.573, 0.3), 1);
  expect(passedReason).toMatch(/a current .* own share is .*0\.6\d°/);
  expect(verdict.headline).toMatch(/^Repeat the test at slack water/);
});

test('a compass that is too far off for the tide to excuse still fails', () => {
  expect(boat({ currentMps: [0, 0.5], deviation: [0, 0, 5, 0] }, 0.5).passed).toBe(false);
});

test('leeway in a logged wind is named, and is kept out of the card', () => {
  const analysis = boat({}, 8, 5);
  expect(graveOf(analysis)).toMatchObject([
    { kind: 'leeway', alternatives: ['deviation'], size: { value: expect.closeTo(5, 0) } },
  ]);
  expect([analysis.passed, ...curveOf(analysis)]).toEqual([null, ...near(0, 0, 0, 0)]);
});

test.each([
  ['in a logged calm', 0.5, []],
  ['in a breeze', 8, ['leeway']],
  ['with no wind logged', null, ['leeway']],
])("a boat's card %s has the doubts %j", (_, windMps, causes) => {
  const { calibrated } = boat({ deviation: [0, 7, 2, 0] }, windMps);
  expect(calibrated.doubts.map(({ cause }) => cause)).toEqual(causes);
  for (const { remedy } of calibrated.doubts) expect(remedy).toContain('in a calm');
});

test('the same drive in a car has no doubt, and fails', () => {
  const analysis = boat({ deviation: [5, 0, 0, 0] }, null, 0, { platform: 'car' });
  expect([analysis.platform, analysis.calibrated.doubts, analysis.passed]).toEqual([
    { kind: 'car', source: 'chosen' },
    [],
    false,
  ]);
});

test('a lag that a lever arm would explain as well does not fail the compass, and a longer one does', () => {
  const passedWith = (latencyS: number) => analyzeSynthetic([...SWING, ...SWING], { latencyS }, LIMIT).passed;
  expect([passedWith(-0.6), passedWith(-2.5)]).toEqual([null, false]);
});

const flown = Array.from({ length: 12 }, (): Leg[] => [
  [35, 20],
  [9, 20, 10],
]).flat();

test.each([
  ['car', SWING, {}],
  ['car', [[65, 3.5, 18]] as Leg[], { currentMps: [0.3, 0] }],
  ['boat', ROUNDS, {}],
  ['plane', flown, { currentMps: [4, 0] }],
  ['plane', flown, {}],
  ['walker', ROUNDS.map(([durationS, , rate]): Leg => [durationS, 1.3, rate]), {}],
])('a log that says nothing of its vehicle is taken for a %s by how it moves', (kind, legs, truth) => {
  expect(analyzeSynthetic(legs, truth).platform).toEqual({ kind, source: 'motion' });
});

test('two circles on a long drive still give the curve and the lag', () => {
  const legs: Leg[] = [
    [4000, 20],
    [40, 5, 9],
    [40, 5, -9],
    [4000, 20],
  ];
  const analysis = analyzeSynthetic(legs, { gnssHz: 5, deviation: [4, -3, 1.5, 0], latencyS: 0.4 });
  expect(curveOf(analysis)).toEqual(near(4, -3, 1.5, 0));
  expect(analysis.calibrated.latencyS).toBeCloseTo(0.4, 1);
});

test.each([
  [5, null],
  [40, false],
])('in a breeze, a mean difference of %i° against a limit of 3° gives %s', (biasDeg, passed) => {
  expect(boat({ biasDeg }, 8, 5, { limits: { maxBiasDeg: 3 } }).passed).toBe(passed);
});
