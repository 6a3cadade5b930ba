import { expect, test } from 'vitest';
import { applyAction } from '../../../../shared/analysis/diagnosis/apply-action.ts';
import { raisedLive } from '../../../../shared/analysis/diagnosis/ranking.ts';
import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { angleSeries } from '../../../../shared/math/series/angle-series.ts';
import { wrap180Deg } from '../../../../shared/math/series/angles.ts';
import { analyzeTrack } from '../../../../shared/output/answer/analyze-track.ts';
import { withoutFlags } from '../../../../shared/text/without-flags.ts';
import { analyzeSynthetic, type Leg, SWING, syntheticDrive, type Truth } from '../../../support/synthetic-drive.ts';

/** Corners of uneven length and speed, so that no stretch repeats another. */
const TOWN: Leg[] = Array.from({ length: 24 }, (_, i): Leg[] => [
  [12 + ((i * 7) % 17), [6, 12, 20][i % 3]],
  [6 + ((i * 5) % 6), [4, 7, 11][i % 3], (i % 5 === 3 ? -1 : 1) * (9 + (i % 4))],
]).flat();
const SETTINGS = analysisSettings({ declinationDeg: 0, limits: { maxRmsDeg: 2 } });

const graveOf = ({ findings }) => findings.filter(({ severity }) => severity !== 'note');
const kindsOf = (analysis) => graveOf(analysis).map(({ kind }) => kind);
const bump = (timeS: number, atS: number, peakDeg: number) => peakDeg * Math.exp(-(((timeS - atS) / 2.5) ** 2));

function shiftedDrive(offsetS: number) {
  const input = syntheticDrive(TOWN);
  input.compass.samples.timeS = input.compass.samples.timeS.map((timeS) => timeS + offsetS);
  return input;
}

/** With a perfect gyro, and a compass that gives only its heading. */
function withGyro(truth: Truth, legs = TOWN) {
  const { timeS, headingDeg } = syntheticDrive(legs, { sigmaMagDeg: 0 }).compass.samples;
  return { ...syntheticDrive(TOWN, truth), gyro: angleSeries(timeS, headingDeg) };
}

test('several causes at once are each sized, ranked, and add up to the RMS', () => {
  const analysis = analyzeSynthetic(TOWN, {
    deviation: [9, 0, 0, 0],
    latencyS: 0.4,
    device: (deg, timeS) => deg + (timeS > 400 ? 7 : 0),
  });
  const [deviation, moved, lag] = graveOf(analysis);
  expect(kindsOf(analysis)).toEqual(['deviation', 'mount-moved', 'latency']);
  expect(Math.abs(deviation.size.value - 9)).toBeLessThan(0.5);
  expect(Math.abs(moved.size.value - 7)).toBeLessThan(0.5);
  expect(Math.abs(moved.fromS - 400)).toBeLessThan(3);
  expect(Math.abs(lag.size.value - 0.4)).toBeLessThan(0.05);
  expect(Math.hypot(...analysis.findings.map(({ partDeg }) => partDeg || 0)) / analysis.rmsDeg).toBeCloseTo(1, 1);
  expect(analysis.verdict.headline).toMatch(/^Calibrate this compass: its error falls from 7\.\d° to .* in doubt/);
});

test.each([
  ['wanders by tens of degrees', (timeS: number) => 30 * Math.sin(timeS / 17) + 20 * Math.sin(timeS / 7)],
  ['is knocked again and again', (timeS: number) => [0, 60, -30, 40, -50][Math.floor(timeS / 140) % 5]],
])('a compass that %s still follows the vehicle', (_, errorDeg) => {
  const analysis = analyzeSynthetic(TOWN, { device: (deg, timeS) => deg + errorDeg(timeS) });
  expect(analysis.rmsDeg).toBeGreaterThan(20);
  expect(kindsOf(analysis)).not.toContain('unrelated');
});

test('at one speed a lag is named with the lever arm that would do the same, and what to drive', () => {
  const [lead] = analyzeSynthetic([...SWING, ...SWING], { latencyS: -0.6 }).findings;
  expect([lead.kind, ...lead.alternatives].sort()).toEqual(['latency', 'lever-arm']);
  expect(lead.remedy).toContain('the same turns slowly and fast');
  expect(analyzeSynthetic(TOWN, { latencyS: -0.6 }).findings[0]).toMatchObject({ kind: 'latency', alternatives: [] });
});

test('on a boat the speed over ground tells a current from the deviation that looks like it', () => {
  const legs = Array.from({ length: 16 }, (): Leg[] => [
    [40, 3],
    [15, 3, 3],
  ]).flat();
  const [current] = graveOf(analyzeSynthetic(legs, { currentMps: [0.4, 0] }));
  expect(current).toMatchObject({ kind: 'current', alternatives: [] });
  expect(current.current.eastMps).toBeCloseTo(0.4, 1);
  expect(graveOf(analyzeSynthetic(legs, { deviation: [0, 7.6, 0, 0] }))).toMatchObject([
    { kind: 'deviation', alternatives: ['leeway'] },
  ]);
});

test('a clock that is off gives the shift that mends it, and no result', () => {
  const { findings, passed, passedReason } = analyzeTrack(shiftedDrive(18), SETTINGS);
  expect(findings[0].actions).toEqual([{ type: 'shift-compass', offsetS: -18 }]);
  expect(findings[0].message).toContain('GPS time');
  expect(passed).toBeNull();
  expect(passedReason).toContain("the compass's clock is off");
});

test('logs that are hours apart say by how much', () => {
  expect(() => analyzeTrack(shiftedDrive(7200), SETTINGS)).toThrow(/time zones.*--compass-offset=-7200\)/s);
});

test('the shift between two time scales leaves the compass its own lag, and any other shift says that it does not', () => {
  const shiftOf = (offsetS: number) => analyzeTrack(shiftedDrive(offsetS), SETTINGS).findings[0];
  expect(shiftOf(18.8).actions).toEqual([{ type: 'shift-compass', offsetS: -18 }]);
  expect(shiftOf(-36.2).actions).toEqual([{ type: 'shift-compass', offsetS: 37 }]);
  expect(shiftOf(50).actions).toEqual([{ type: 'shift-compass', offsetS: expect.closeTo(-50, 1) }]);
  expect(shiftOf(50).remedy).toContain("hides either device's own lag");
});

test("a receiver's glitches are not laid to a steady compass, nor called a frozen one", () => {
  const input = syntheticDrive([[600, 6]], { sigmaMagDeg: 0.05 });
  input.track.azimuthDeg = input.track.azimuthDeg.map((deg, i) => deg + bump(i, 100, 30) + bump(i, 300, -40));
  const analysis = analyzeTrack(input, SETTINGS);
  expect(kindsOf(analysis)).toEqual(['gnss-noise']);
  expect(analysis.findings[0].message).toMatch(/strays by up to 40°.* most from 4:5\d to 5:0\d/);
});

test("in stop-and-go traffic, the receiver's noise at a crawl is not laid to a steady compass", () => {
  const legs = Array.from({ length: 40 }, (_, i): Leg[] => [
    [5, 0],
    [4, 1.3],
    [5, 4, i % 3 ? 9 : -9],
    [22, 4 + (i % 4)],
    [4, 1.3],
  ]).flat();
  const { findings } = analyzeSynthetic(legs, { sigmaMagDeg: 0.02, sigmaVelocityMps: 0.15 });
  const partOf = (kind: string) => findings.find((each) => each.kind === kind)?.partDeg ?? 0;
  expect(partOf('compass-noise')).toBeLessThan(partOf('gnss-noise') / 2);
});

test('the speed that a noisy receiver is told to keep to brings its noise within 2°, and no more is given up', () => {
  const truth = { sigmaVelocityMps: 0.4, sigmaMagDeg: 0.05 };
  const [{ speedMps }] = analyzeSynthetic(TOWN, truth).findings[0].actions;
  // 0.4 m/s is 3.8° at 6 m/s, and 1.9° at 12 m/s.
  expect(speedMps).toBeGreaterThan(6);
  expect(speedMps).toBeLessThan(11);
  expect(analyzeSynthetic(TOWN, truth, { minSpeedMps: speedMps }).rmsDeg).toBeLessThan(2.1);
});

test('a compass in whole degrees may stand still on a straight leg', () => {
  const analysis = analyzeSynthetic([[120, 5], ...SWING], { sigmaMagDeg: 0.05, device: Math.round });
  expect(kindsOf(analysis)).toEqual([]);
});

test.each([0, 1])('a copy of the course is found when it is %i epochs old', (age) => {
  const { azimuthDeg } = syntheticDrive(TOWN).track;
  const device = (_: number, timeS: number) => azimuthDeg[Math.max(0, Math.floor(timeS) - age)] + 3;
  const analysis = analyzeSynthetic(TOWN, { device }, SETTINGS);
  expect([analysis.passed, ...kindsOf(analysis)]).toEqual([null, 'not-independent']);
});

test.each([
  ['rounded to whole degrees', (pastDeg: number[]) => Math.round(pastDeg[0] + 3.3)],
  ['averaged over three epochs', (pastDeg: number[]) => (pastDeg[0] + pastDeg[1] + pastDeg[2]) / 3],
  ['damped', (pastDeg: number[]) => pastDeg.reduce((sum, deg, age) => sum + deg / 2 ** (age + 1), 0)],
])('a copy of the course is found when it is %s', (_, filter) => {
  const { azimuthDeg } = syntheticDrive(TOWN).track;
  const unwrappedDeg = [...azimuthDeg];
  for (let i = 1; i < azimuthDeg.length; i++)
    unwrappedDeg[i] = unwrappedDeg[i - 1] + wrap180Deg(azimuthDeg[i] - azimuthDeg[i - 1]);
  const device = (_: number, timeS: number) =>
    filter(Array.from({ length: 30 }, (_, age) => unwrappedDeg[Math.max(0, Math.floor(timeS) - age)]));
  const analysis = analyzeSynthetic(TOWN, { device }, SETTINGS);
  expect([analysis.passed, ...kindsOf(analysis)]).toEqual([null, 'not-independent']);
});

test.each([
  ['in whole degrees', Math.round],
  ['in tenths', (deg: number) => Math.round(10 * deg) / 10],
  ['not rounded', (deg: number) => deg],
])('a very steady compass that is %s is no copy', (_, device) => {
  for (const sigmaVelocityMps of [0.02, 0.05]) {
    const analysis = analyzeSynthetic(TOWN, { sigmaMagDeg: 0.01, sigmaVelocityMps, device }, SETTINGS);
    expect([analysis.passed, ...kindsOf(analysis)]).toEqual([true]);
  }
});

test('figures that are void bring no claim about the receiver', () => {
  const { azimuthDeg } = syntheticDrive(TOWN).track;
  const device = (_: number, timeS: number) => azimuthDeg[Math.floor(timeS)];
  const analysis = analyzeSynthetic(TOWN, { device }, { sigmaMagDeg: 0.3 });
  expect(analysis.bands.some(({ belowCompassNoise }) => belowCompassNoise)).toBe(true);
  expect(analysis.warnings.join()).not.toContain('below the compass noise');
});

test.each([
  ['at a stop', 10, 0],
  ['at a stop, in slow traffic', 4, 0],
  ['on the move', 10, 10],
])('a heading that turns round %s is not excused as reversing', (_, speedMps, meanwhileMps) => {
  const legs: Leg[] = [...SWING, [20, speedMps], [20, meanwhileMps], [100, speedMps]];
  const analysis = analyzeSynthetic(legs, { device: (deg, timeS) => deg + (timeS > 230 ? 180 : 0) }, SETTINGS);
  expect([analysis.passed, analysis.reversing, ...kindsOf(analysis)]).toEqual([false, null, 'mount-moved']);
  expect(analysis.findings[0]).toMatchObject({ size: { value: expect.closeTo(180, -0.5) }, toS: 339 });
  expect(Math.abs(analysis.findings[0].fromS - 235)).toBeLessThan(6);
});

test('a compass that froze on a long straight is shown by the one corner at its end', () => {
  const legs: Leg[] = [...SWING, [240, 6], [10, 6, 9]];
  const device = (deg: number, timeS: number) => (timeS < 210 ? deg : -5 + 0.01 * Math.sin(timeS));
  expect(kindsOf(analyzeSynthetic(legs, { device }))).toEqual(['frozen-compass']);
});

test('a compass that falls quiet is shown to be frozen by a change of lane, and a quiet one is not', () => {
  const legs: Leg[] = [...SWING, [100, 8], [2, 8, 3], [6, 8], [2, 8, -3], [100, 8]];
  const device = (deg: number, timeS: number) => (timeS < 210 ? deg : -5 + 0.03 * Math.sin(timeS ** 2));
  const frozen = analyzeSynthetic(legs, { device }, SETTINGS);
  expect([frozen.passed, ...kindsOf(frozen)]).toEqual([null, 'frozen-compass']);

  const glitchy = syntheticDrive([...SWING, [210, 8]], { sigmaMagDeg: 0.03 });
  glitchy.track.azimuthDeg = glitchy.track.azimuthDeg.map((deg, i) => deg + (i >= 300 && i < 308 ? 6 : 0));
  expect(kindsOf(analyzeTrack(glitchy, SETTINGS))).not.toContain('frozen-compass');
});

test('a turn that the compass misses in the last seconds is not laid to the receiver alone', () => {
  const legs: Leg[] = [...SWING, [20, 5], [7, 5, 12]];
  const [lead] = analyzeSynthetic(legs, { device: (deg, timeS) => (timeS < 220 ? deg : -5) }).findings;
  expect([lead.kind, ...lead.alternatives]).toContain('frozen-compass');
});

test('a course that the receiver holds through a corner is laid to the receiver, with its place', () => {
  const input = syntheticDrive(TOWN);
  input.track.azimuthDeg.fill(input.track.azimuthDeg[300], 300, 345);
  const analysis = analyzeTrack(input, SETTINGS);
  expect(kindsOf(analysis)).toEqual(['gnss-noise']);
  const [{ title, fromS, toS, actions }] = analysis.findings;
  expect(title).toContain('holds its course');
  expect([fromS >= 300, toS <= 345, actions[0].type]).toEqual([true, true, 'leave-out-span']);
});

test('the jump from a held course is no turn that the compass missed', () => {
  const input = syntheticDrive([...SWING, [10, 5, 9], [120, 10]]);
  input.track.azimuthDeg.fill(input.track.azimuthDeg[200], 200, 260);
  expect(kindsOf(analyzeTrack(input, SETTINGS))).toEqual(['gnss-noise']);
});

test('a heading that swings from sample to sample is no copy, at any length of drive', () => {
  const swingDeg = (timeS: number) => (timeS % 2 ? 1 : -1);
  const truth = { compassHz: 1, sigmaMagDeg: 0, sigmaVelocityMps: 0, device: (deg, timeS) => deg + swingDeg(timeS) };
  for (const durationS of [1200, 3000, 6000]) {
    const input = syntheticDrive([[durationS, 10, 0.02]], truth);
    input.track.azimuthDeg = input.track.azimuthDeg.map((deg, timeS) => deg + 0.3 * swingDeg(timeS));
    expect(kindsOf(analyzeTrack(input, SETTINGS))).not.toContain('not-independent');
  }
});

test('in one steady turn, where a lag is only another bias, none is named', () => {
  const circles = [5, 10, 20].map((speedMps): Leg => [600, speedMps, 0.6]);
  for (let seed = 1; seed <= 12; seed++) {
    const truth = { seed, compassHz: 1, sigmaMagDeg: 0.88, sigmaVelocityMps: 0.3 };
    expect(analyzeSynthetic(circles, truth).findings.map(({ kind }) => kind)).not.toContain('latency');
  }
});

test('the gyro says how late each device is', () => {
  const [{ evidence }] = analyzeTrack(withGyro({ latencyS: 1 }), SETTINGS).findings;
  expect(evidence.behindGyroS).toEqual({ receiver: expect.closeTo(1, 1), compass: expect.closeTo(0, 1) });
});

test('the gyro says which device does not show the turns', () => {
  const other = TOWN.toReversed().map(([s, mps, rate = 0], i): Leg => [s + (i % 3), mps, i % 4 ? rate : -rate]);
  const { headingDeg } = syntheticDrive(other).compass.samples;
  const device = (_: number, timeS: number) => headingDeg[Math.round(timeS * 10)];
  const culprit = (legs: Leg[]) => analyzeTrack(withGyro({ device }, legs), SETTINGS).findings[0];
  expect(culprit(TOWN)).toMatchObject({ kind: 'unrelated', evidence: { culprit: 'compass' } });
  expect(culprit(other)).toMatchObject({ kind: 'unrelated', evidence: { culprit: 'receiver' } });
});

const steel = (forward: number, right: number, down: number, timeS: number) => {
  const near = bump(timeS, 200, 9) + bump(timeS, 450, -9);
  return [forward + near + 30, right + near - 12, down + near];
};

test.each(['gyro', 'field'])('steel on the way is found by the %s, in spite of hard iron', (witness) => {
  const input = { ...withGyro({ sensor: steel }), ...(witness === 'field' && { gyro: null }) };
  const { disturbances } = analyzeTrack(input, { ...SETTINGS, heading: 'field' });
  const middlesS = disturbances.map(({ startS, endS }) => (startS + endS) / 2);
  expect(new Set(middlesS.map((timeS) => 10 * Math.round(timeS / 10)))).toEqual(new Set([200, 450]));
});

test('a remedy, carried out, removes its finding, and names its flags only in a parenthesis', () => {
  const input = syntheticDrive(TOWN, { device: (deg, timeS) => deg + (timeS > 300 ? 8 : 0) });
  const { findings } = analyzeTrack(input, SETTINGS);
  expect(raisedLive(findings)).toMatchObject([{ kind: 'mount-moved' }]);
  expect(findings[0].remedy).toContain('--include');
  expect(withoutFlags(findings[0].remedy)).not.toContain('--');
  expect(findings[0].actions).toHaveLength(2);
  for (const action of findings[0].actions)
    expect(analyzeTrack(input, applyAction(SETTINGS, action)).passed).toBe(true);
});

test('the lag of the finding is that of the calibration, and is given once', () => {
  const { findings, calibrated } = analyzeSynthetic(TOWN, { latencyS: 0.6, device: (deg, timeS) => deg + timeS / 60 });
  expect(findings.find(({ kind }) => kind === 'latency').size.value).toBe(calibrated.latencyS);
  expect(calibrated.latencyS).toBeCloseTo(0.6, 1);
});

test('a remedy leaves out as much as it says', () => {
  const inputs = [
    withGyro({ sensor: steel }),
    syntheticDrive(TOWN, { sigmaVelocityMps: 0.4, device: (deg, timeS) => deg + (timeS > 300 ? 20 : 0) }),
  ];
  const settings = [{ ...SETTINGS, heading: 'field' as const }, SETTINGS];
  const tried = inputs.flatMap((input, i) => {
    const { findings, pairs } = analyzeTrack(input, settings[i]);
    return findings.flatMap(({ actions, remedy }) =>
      actions
        .filter(({ leavesOutShare }) => leavesOutShare !== undefined)
        .map((action) => {
          const share = 1 - analyzeTrack(input, applyAction(settings[i], action)).pairs / pairs;
          expect(remedy).toContain(`${Math.round(100 * share)}%`);
          return action.type;
        }),
    );
  });
  expect(new Set(tried)).toEqual(new Set(['exclude-disturbed', 'keep-span', 'set-min-speed']));
});

test('the course with noise added is a copy, and a compass that shares only the weaving is none', () => {
  const { azimuthDeg } = syntheticDrive(TOWN).track;
  const device = (_: number, timeS: number) => azimuthDeg[Math.floor(timeS)] + 0.42 * Math.sin(timeS ** 2);
  expect(kindsOf(analyzeSynthetic(TOWN, { device }))).toEqual(['not-independent']);
  const weaving = Array.from({ length: 300 }, (_, i): Leg => [2, 10, 2 * Math.sin(i * i)]);
  expect(kindsOf(analyzeSynthetic(weaving, { sigmaVelocityMps: 0.01 }))).toEqual([]);
});
