import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { azimuth, azimuthJson } from '../support/command.ts';
import { flightFile, rotate } from '../support/flights.ts';
import { saveFiles } from '../support/logged-drive.ts';
import { asArduPilot, blankParameters, flownLog } from '../support/logs/flown-log.ts';
import { findCorpus } from '../support/prerequisites.ts';
import { simulatedLog } from '../support/simulated-log.ts';

const corpus = findCorpus();

function correct(log: string, target: string) {
  const output = `${saveFiles({ placeholder: '' })[0]}.param`;
  const run = azimuth('correction', log, '--for', target, '-o', output);
  return { ...run, output, text: existsSync(output) ? readFileSync(output, 'utf8') : null };
}

const without = (pattern: RegExp) =>
  Object.fromEntries(Object.entries(blankParameters()).filter(([name]) => !pattern.test(name)));
const withIron = ([x, y, z], currentA) => [
  1.1 * x + 0.04 * y + 90,
  0.04 * x + 1.05 * y - 60 + 2 * currentA,
  1.08 * z + 30,
];
const CUSTOM = { CUST_ROT_ENABLE: 1, CUST_ROT1_ROLL: 0, CUST_ROT1_PITCH: 0, CUST_ROT1_YAW: 0 };
const FLOWN = {
  COMPASS_OFS_X: -40,
  COMPASS_DIA_Y: 1.04,
  COMPASS_ODI_X: 0.02,
  COMPASS_SCALE: 0.95,
  COMPASS_MOTCT: 2,
  COMPASS_MOT_Z: 1,
};

test.each([
  [
    'upside down, over a calibration',
    { ...blankParameters(), ...FLOWN },
    (field, currentA) => withIron(rotate([180, 0, 0], field), currentA),
    {},
  ],
  [
    'askew, with a custom rotation',
    { ...blankParameters(), ...CUSTOM },
    (field, currentA) => withIron(rotate([5, -4, -84], field), currentA),
    {},
  ],
  ['with firmware that has no scale', without(/SCALE/), withIron, {}],
  ['in 2013, with offsets alone', without(/SCALE|DIA|ODI|MOT/), ([x, y, z]) => [x + 90, y - 60, z], { utcS: 1.37e9 }],
])(
  "ArduPilot's own formula gives the true field by the file: %s",
  { tags: 'long' },
  (_, parameters, sense, options) => {
    const truth = [];
    const [log] = saveFiles({ 'log.bin': Buffer.concat([...flownLog({ parameters, sense, truth, ...options })]) });
    const { text } = correct(log, 'ardupilot');
    const written = Object.fromEntries(
      text
        .match(/^[^#\n].*/gm)
        .map((line) => line.split(','))
        .map(([name, value]) => [name, Number(value)]),
    );
    expect(Object.keys(written).sort()).toEqual(
      Object.keys(parameters)
        .filter((name) => name !== 'CUST_ROT_ENABLE')
        .sort(),
    );
    const squares = truth.map(({ raw, fieldMg, currentA }) =>
      asArduPilot(written, raw, currentA).reduce((sum, value, i) => sum + (value - fieldMg[i]) ** 2, 0),
    );
    expect(Math.sqrt(squares.reduce((a, b) => a + b) / squares.length)).toBeLessThan(6);
  },
);

const scorer = `${corpus}/../score-parameters.mjs`;
describe.skipIf(!corpus || !existsSync(scorer))('on real flights', () => {
  test.each([
    ['copter-wrong-rotation', 'ardupilot', 3, /^COMPASS_ORIENT,6$/m],
    ['copter-poor-calibration', 'ardupilot', 3.5, /^COMPASS_MOTCT,2$/m],
    ['px4-copter', 'px4', 3.5, /^1\t1\tCAL_MAG0_XOFF\t-0\.\d+\t9$/m],
  ])('the file for %s leaves under 20 mG', { tags: 'long' }, (name, target, mostDeg, line) => {
    const { output, text, stdout } = correct(flightFile(corpus, name), target);
    expect(text).toMatch(line);
    expect(stdout).toMatch(/no such file has\s+been\s+loaded/);
    const score = spawnSync(process.execPath, [scorer, output, `${corpus}/flights/${name}`], { encoding: 'utf8' });
    const [fieldMg, headingDeg] = score.stdout.match(/[\d.]+/g).map(Number);
    expect(fieldMg).toBeLessThan(20);
    expect(headingDeg).toBeLessThan(mostDeg);
  });

  test.each([
    ['copter-hover', 'ardupilot', 3, /Cannot tell.*hover.*Fly/],
    ['copter-sound', 'ardupilot', 3, /already as good/],
    ['px4-copter', 'ardupilot', 1, /--for px4/],
  ])('%s gets no file for %s', (name, target, status, reason) => {
    expect(correct(flightFile(corpus, name), target)).toMatchObject({
      status,
      text: null,
      stderr: expect.stringMatching(reason),
    });
  });
});

describe.skipIf(!corpus)('analyze, with no flag', () => {
  test('leads with a wrong rotation, and fills calibrated', { tags: 'long' }, () => {
    const file = flightFile(corpus, 'copter-wrong-rotation');
    const { findings, verdict, attitude, calibrated, trustedSource, mounting } = azimuthJson('analyze', file);
    expect(findings.slice(0, 2).map(({ kind }) => kind)).toEqual(['wrong-rotation', 'motor-interference']);
    expect(verdict.headline).toMatch(/^Set COMPASS_ORIENT to 6/);
    expect([trustedSource, mounting.suggestedAxes]).toEqual(['MAG', null]);
    expect(attitude.yawSigmaDeg).toBeLessThan(2);
    expect(calibrated.heldOutRmsDeg).toBeLessThan(3);
    expect(azimuth('analyze', file).stdout.trimEnd().split('\n').length).toBeLessThanOrEqual(25);
  });

  test('finds no fault in a sound compass', { tags: 'long' }, () => {
    const { findings, verdict } = azimuthJson('analyze', flightFile(corpus, 'copter-sound'));
    expect([findings, verdict.headline]).toEqual([[], expect.stringMatching(/already as good/)]);
  });

  test('cannot tell in a hover, and says what to fly', () => {
    const { findings, calibrated, attitude, verdict } = azimuthJson('analyze', flightFile(corpus, 'copter-hover'));
    expect([findings[0].kind, calibrated, attitude.cannotTell]).toEqual(['yaw-unknown', null, 'no-acceleration']);
    expect(verdict.headline).toMatch(/^Fly .* cannot tell/);
  });
});

test("a simulated flight's profile corrects another flight, and solve gives its yaw", { tags: 'long' }, () => {
  const [first, second] = saveFiles({
    'a.log': simulatedLog({ scenario: 'flight', durationS: 120 }),
    'b.log': simulatedLog({ scenario: 'flight', durationS: 90, seed: 2 }),
  });
  const fitted = azimuthJson('analyze', first, '--refine', '--save-profile', `${first}.json`);
  expect(fitted).toMatchObject({ platform: { kind: 'multirotor' }, settings: { referenceHeading: 'attitude' } });
  expect(fitted.rmsDeg).toBeGreaterThan(8);
  expect(fitted.calibrated.threeAxis.offset).toEqual([-6, 4, -8].map((ut) => expect.closeTo(ut, 0)));
  expect(azimuthJson('analyze', second, '--profile', `${first}.json`).rmsDeg).toBeLessThan(1);
  const rows = azimuth('solve', second, '--columns', 'attitude').stdout.split('\n');
  expect(rows[0]).toMatch(/,yaw_deg,sigma_yaw_deg,autopilot_yaw_deg$/);
  expect(Number(rows[100].split(',').at(-3))).toBeCloseTo(40, 0);
});
