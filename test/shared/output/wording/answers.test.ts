import { expect, test } from 'vitest';
import { elapsedSpans } from '../../../../cli/options/option-values.ts';
import { answerBandTable, threeAnswers } from '../../../../shared/output/wording/answers.ts';
import { actionFlags } from '../../../../shared/output/wording/findings/actions.ts';
import { biasIntervalText, latencyText } from '../../../../shared/output/wording/installation.ts';
import { withoutFlags } from '../../../../shared/text/without-flags.ts';
import { analyzeSynthetic, type Leg, SWING } from '../../../support/synthetic-drive.ts';

const PARKED_THEN_SWINGS: Leg[] = [[120, 0], ...SWING, ...SWING];
const values = (analysis) => threeAnswers(analysis).map(({ value }) => value);

test("with no flag, the compass's deviation and lag are not charged to the receiver", () => {
  const truth = { gnssHz: 5, compassHz: 5, deviation: [5, 0, 0, 0], latencyS: 0.4, sigmaVelocityMps: 0.1 };
  const analysis = analyzeSynthetic(PARKED_THEN_SWINGS, truth, { limits: { maxSigmaGnssDeg: 1.5, maxRmsDeg: 2 } });
  const [installed, calibrated, receiver] = values(analysis).map(Number.parseFloat);
  expect(installed).toBeGreaterThan(3.5);
  // 0.1 m/s at 5 m/s, with and without the compass's 0.3°.
  expect([calibrated, receiver]).toEqual([expect.closeTo(1.18, 1), expect.closeTo(1.146, 1)]);
  expect(analysis.checks.map(({ passed }) => passed)).toEqual([false, true]);
  expect([analysis.refined, analysis.budget.at(-1).step]).toEqual([null, 'bias']);
  expect(analysis.bands[0].sigmaGnssDeg).toBeGreaterThan(3.5);
});

test('a dead compass on a straight road gives no figure to sign', () => {
  const analysis = analyzeSynthetic([[300, 10]], { device: () => 77 });
  expect(values(analysis)).toEqual(['Cannot tell', 'Cannot tell', 'Cannot tell']);
  expect(answerBandTable(analysis).head).not.toContain('GNSS sigma');
});

test('a sound compass gains nothing, and a straight road cannot tell', () => {
  expect(values(analyzeSynthetic(PARKED_THEN_SWINGS))[1]).toBe('No gain');
  const [installed, calibrated] = threeAnswers(analyzeSynthetic([[300, 10]]));
  expect([installed.detail, calibrated.value]).toEqual([expect.stringMatching(/this heading only/), 'Cannot tell']);
});

test('the speed unit holds in every sentence, with round bands', () => {
  const legs: Leg[] = [
    [100, 5],
    [100, 10],
    [100, 20],
  ];
  const analysis = analyzeSynthetic(legs, {}, { speedUnit: 'kmh' });
  const table = answerBandTable(analysis);
  expect(table.rows.map(([band]) => band)).toEqual(['10 to 25 km/h', '25 to 50 km/h', '50 km/h and up']);
  expect(table.head).toContain('Mean speed, km/h');
  expect(JSON.stringify([table, threeAnswers(analysis), analysis.warnings, analysis.verdict])).not.toMatch(/\bm\/s/);
});

test.each([
  [0.1, -0.05, 0.25, /no lag is shown$/],
  [0.3, 0.2, 0.4, /the GNSS is late$/],
  [-0.3, -0.4, -0.2, /the compass is late$/],
])('a lag of %f s, from %f to %f', (latencyS, low, high, text) => {
  expect(latencyText({ latencyS, latencyIntervalS: { low, high } })).toMatch(text);
});

test("the bias's interval says whether the declination's sigma is in it", () => {
  const modelled = analyzeSynthetic(SWING, {}, { declinationDeg: 'auto' });
  const { low, high } = modelled.biasWithDeclinationIntervalDeg;
  expect((high - low) / 2).toBeCloseTo(1.96 * modelled.declination.sigmaDeg, 1);
  expect(biasIntervalText(modelled)).toMatch(/, including the declination's sigma/);
  expect(biasIntervalText(analyzeSynthetic(SWING))).toMatch(/not including/);
});

test('flags and commands leave a sentence, and other parentheses stay', () => {
  expect(withoutFlags('Off by 3° (± 1°). Shift it (--compass-offset=-18), or rest (azimuth calibrate).')).toBe(
    'Off by 3° (± 1°). Shift it, or rest.',
  );
});

test.each([
  ['leave-out-span', 0, 0],
  ['leave-out-span', -1, -0.5],
  ['keep-span', 7.2, 7.8],
] as const)('the flag that is offered to %s from %f s to %f s is accepted', (type, fromS, toS) => {
  const [, span] = actionFlags({ type, fromS, toS, span: { startS: fromS, endS: toS } }).split(' ');
  expect(elapsedSpans(span)).toHaveLength(1);
});
