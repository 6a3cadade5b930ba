import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decode, NoCorrection, writeCorrection, writeProfile } from '../../electron/library.ts';
import { profileFromJson } from '../../shared/compass/profile/profile.ts';
import { azimuth, azimuthJson } from '../support/command.ts';
import { saveFiles } from '../support/logged-drive.ts';
import { findCorpus, findProgram } from '../support/prerequisites.ts';
import { simulatedLog } from '../support/simulated-log.ts';

const [gcc, python, corpus] = [findProgram('gcc'), findProgram('python3'), findCorpus()];
const RAD = Math.PI / 180;
const wrap = (deg) => ((((deg + 180) % 360) + 360) % 360) - 180;
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
const HOSTILE = 'Van */ \\\n#error $VNRFS*5F ??/\r"""\nimport os # coding: nope\n<b>x</b>: [\\';

function correct(target, name, ...args) {
  const [path] = saveFiles({ [name]: '' });
  return {
    ...azimuthJson('correction', ...args, '--for', target, '-o', path),
    path,
    text: readFileSync(path, 'latin1'),
  };
}

/** What the written file itself gives for each row of arguments. Its own test vectors must hold. */
const RUN = {
  c(path, rows) {
    const call = rows[0].map((_, i) => `v[${i}]`);
    writeFileSync(
      `${path}.c`,
      `#include <stdio.h>\n#include "${path}"\nint main(void) { float v[5];
      while (scanf("${call.map(() => '%f').join(' ')}", ${call.map((v) => `&${v}`)}) > 0) printf("%f\\n", azimuth_true_heading_deg(${call}));
      return azimuth_self_test(); }\n`,
    );
    execFileSync(gcc, [
      '-std=c99',
      '-Wall',
      '-Wextra',
      '-pedantic',
      '-Werror',
      `${path}.c`,
      '-o',
      `${path}.out`,
      '-lm',
    ]);
    return piped(`${path}.out`, [], rows);
  },
  python(path, rows) {
    const program = `import runpy, sys\nm = runpy.run_path(sys.argv[1])\nassert m['azimuth_self_test']() == 0
for line in sys.stdin: print(m['azimuth_true_heading_deg'](*map(float, line.split())))`;
    return piped(python, ['-c', program, path], rows);
  },
};

function piped(program, args, rows) {
  const input = rows.map((row) => `${row.join(' ')}\n`).join('');
  return String(execFileSync(program, args, { input }))
    .trim()
    .split('\n')
    .map(Number);
}

/** Yaw, pitch, roll and the field in gauss. */
const sentences = (text) => [...text.matchAll(/\$VNYMR,([^*]*)/g)].map(([, body]) => body.split(',').map(Number));
const fieldRows = (samples) => samples.map(([, pitch, roll, x, y, z]) => [x, y, z, roll, pitch]);
const parameter = (text, name) => Number(new RegExp(`^ {4}${name}: (\\S+)$`, 'm').exec(text)?.[1]);
const times = (matrix, vector) => [0, 3, 6].map((at) => vector.reduce((sum, v, i) => sum + matrix[at + i] * v, 0));
const downOf = (pitch, roll) => [
  -Math.sin(pitch * RAD),
  Math.cos(pitch * RAD) * Math.sin(roll * RAD),
  Math.cos(pitch * RAD) * Math.cos(roll * RAD),
];

/** The textbook's: east is down × field, and north is east × down. Axes are forward, right and down. */
function magneticDeg([x, y, z], [a, b, c]) {
  const east = [b * z - c * y, c * x - a * z, a * y - b * x];
  return Math.atan2(east[0], east[1] * c - east[2] * b) / RAD;
}

/** As navsat_transform does it, after an IMU filter if the file has a bias for one. */
function rosHeadings({ text }, samples) {
  const [x, y, z] = [...'xyz'].map((axis) => parameter(text, `mag_bias_${axis}`) * 1e4);
  return samples.map(([yaw, pitch, roll, f, r, d]) => {
    const heading = Number.isNaN(x) ? yaw : magneticDeg([f - x, r + y, d + z], downOf(pitch, roll));
    const anticlockwise =
      (90 - heading) * RAD + parameter(text, 'magnetic_declination_radians') + parameter(text, 'yaw_offset');
    return 90 - anticlockwise / RAD;
  });
}

function vectorNavHeadings({ text, declinationDeg }, samples) {
  const [iron, mounting] = [23, 26].map((id) =>
    new RegExp(`^\\$VNWRG,${id},(.*)\\*`, 'm').exec(text)[1].split(',').map(Number),
  );
  return samples.map(([, pitch, roll, ...field]) => {
    const compensated = times(
      iron,
      [0, 1, 2].map((i) => field[i] - iron[9 + i]),
    );
    return magneticDeg(times(mounting, compensated), times(mounting, downOf(pitch, roll))) + declinationDeg;
  });
}

describe.skipIf(!corpus || !gcc || !python)('run on the real car, each target keeps its promise', () => {
  const path = (name) => join(corpus, 'compass/car-circles-vn100', name);
  const files = () => [path('circle_data_0_gps.csv'), path('circle_data_0_imu.csv')];
  const read = (name) => readFileSync(path(name), 'utf8');

  test.each([
    ['c', 'field', ({ path }, samples) => RUN.c(path, fieldRows(samples))],
    ['python', 'field', ({ path }, samples) => RUN.python(path, fieldRows(samples))],
    [
      'c',
      'device',
      ({ path }, samples) =>
        RUN.c(
          path,
          samples.map(([yaw]) => [yaw]),
        ),
    ],
    [
      'python',
      'device',
      ({ path }, samples) =>
        RUN.python(
          path,
          samples.map(([yaw]) => [yaw]),
        ),
    ],
    ['ros', 'field', rosHeadings],
    ['ros', 'device', rosHeadings],
    ['vectornav', 'field', vectorNavHeadings],
  ])('%s, from the %s', (target, heading, run) => {
    const made = correct(target, 'correction', ...files(), '--heading', heading);
    const log = read('circle_data_0_imu.csv');
    const offsetS = target === 'ros' ? parameter(made.text, 'time_offset') : 0;
    const timesS = log.match(/^\d{10}\.\d+/gm).map((text) => Number(text) + offsetS);
    const headings = run(made, sentences(log));
    const errors = read('pairs.csv')
      .trim()
      .split('\n')
      .slice(1)
      .flatMap((line) => {
        const [atS, , course] = line.split(',').map(Number);
        const i = timesS.findIndex((timeS) => timeS > atS);
        const share = (atS - timesS[i - 1]) / (timesS[i] - timesS[i - 1]);
        return i > 0 ? wrap(course - headings[i - 1] - share * wrap(headings[i] - headings[i - 1])) : [];
      });
    expect(Math.abs(rms(errors) / made.rmsDeg - 1)).toBeLessThan(0.15);
    expect(made.rmsDeg).toBeLessThan(2.5);
    expect(made.notes.join(' ')).toMatch(/may not carry to the road/);
  });
});

describe('a simulated drive with known truth', () => {
  const truth = { scenario: 'town', compassFormat: 'vectornav', gnssRateHz: 2, durationS: 420, restS: 0 };
  const bytes = simulatedLog({ ...truth, rollDeg: 8, pitchDeg: 5 });
  const log = () => saveFiles({ 'town.log': bytes })[0];
  const hostile = ['--vehicle', HOSTILE, '--sensor', HOSTILE];

  test.skipIf(!gcc || !python).each(['c', 'python'])(
    '%s levels the field, and keeps typed text a comment',
    (target) => {
      const made = correct(target, 'correction', log(), '--heading', 'field', ...hostile);
      const perfect = { biasDeg: 0, sigmaMagDeg: 0, deviation: { bDeg: 0, cDeg: 0, dDeg: 0, eDeg: 0 } };
      const trueDeg = sentences(String(simulatedLog({ ...truth, ...perfect }))).map(([yaw]) => yaw - 14.01);
      const headings = RUN[target](made.path, fieldRows(sentences(String(bytes))));
      expect(rms(headings.map((deg, i) => wrap(deg - trueDeg[i])))).toBeLessThan(0.6);
      expect(made.lagS).toBeCloseTo(-0.25, 1);
      expect(made.text).toMatch(/It holds no lag. The compass is 0.2\d s behind/);
      expect(made.rmsDeg).toBeGreaterThan(1.5 * made.withLagRmsDeg);
    },
  );

  test('ROS gets the signs of an anticlockwise yaw, tesla and the time offset', () => {
    const { text, rmsDeg } = correct('ros', 'a.yaml', log(), '--heading', 'field', ...hostile);
    expect(parameter(text, 'magnetic_declination_radians')).toBeCloseTo(14.01 * RAD, 3);
    expect(parameter(text, 'yaw_offset')).toBeCloseTo(-2 * RAD, 2);
    // The planted 6 and −4 µT, and the 20.5 µT of Boston times the planted B and C. ROS's y points left.
    expect(parameter(text, 'mag_bias_x') * 1e6).toBeCloseTo(6 + 20.5 * 2.5 * RAD, 0.5);
    expect(parameter(text, 'mag_bias_y') * 1e6).toBeCloseTo(4 + 20.5 * 1.5 * RAD, 0.5);
    expect(parameter(text, 'yaw_variance')).toBeCloseTo((rmsDeg * RAD) ** 2, 5);
    expect(parameter(text, 'time_offset')).toBeCloseTo(-0.25, 1);
    expect(text.split('\n').filter((line) => !/^(#.*| *\w+:( \S+)?|)$/.test(line))).toEqual([]);
  });

  test('VectorNav gets five commands with their checksums, whatever was typed', () => {
    const commands = correct('vectornav', 'a.txt', log(), ...hostile).text.match(/\$.*/g);
    expect(commands.map((line) => line.slice(1, 6))).toEqual(['VNWRG', 'VNWRG', 'VNWRG', 'VNWNV', 'VNRST']);
    for (const line of commands) {
      const [body, sum] = line.slice(1).split('*');
      expect(Buffer.from(body).reduce((a, b) => a ^ b)).toBe(Number.parseInt(sum, 16));
    }
  });

  test('the card has the deviation and the course to steer, and a profile gives the same', () => {
    const [profile] = saveFiles({ 'boat.json': '' });
    const { table, text } = correct('card', 'card.html', log(), '--vehicle', '<b>Tern</b>', '--save-profile', profile);
    // On east the planted curve adds 2 + 2.5 − 0.4, and on west 2 − 2.5 − 0.4.
    expect(table.rows[6]).toEqual(['090°', expect.stringMatching(/^4\.[0-2]° E$/), '090°', '086°']);
    expect(table.rows[18]).toEqual(['270°', expect.stringMatching(/^(0\.[89]|1\.0)° W$/), '270°', '271°']);
    expect(table.rows).toHaveLength(24);
    expect(text).toMatch(/&lt;b&gt;Tern.*2025-06-12.*<svg.*Signature/s);
    expect(correct('card', 'card.html', '--profile', profile).table.rows).toEqual(table.rows);
  });

  test('a doubt in a profile is printed on every correction', () => {
    const doubts = [{ cause: 'leeway', message: 'Leeway fits as well.', remedy: 'Swing in a calm.' }];
    const base = { version: 1, name: 'a', biasDeg: 1, doubts, deviation: { bDeg: 3, cDeg: 0, dDeg: 0, eDeg: 0 } };
    const [device, field] = saveFiles({
      'a.json': JSON.stringify(base),
      'b.json': JSON.stringify({ ...base, heading: 'field' }),
    });
    for (const target of ['c', 'python', 'ros', 'card', 'vectornav']) {
      const made = correct(target, 'out.html', '--profile', target === 'vectornav' ? field : device);
      expect(made.text).toContain('Leeway fits as well. Swing in a calm.');
      expect(made.rmsDeg).toBeNull();
    }
  });

  test.each([
    ['parked', { ...truth, restS: 100, durationS: 90 }],
    ['on one heading', { scenario: 'paper', restS: 0, durationS: 60 }],
  ])('a drive %s gets no file, what to drive, and exit code 3', (_, options) => {
    const [drive] = saveFiles({ 'drive.log': simulatedLog(options) });
    const run = azimuth('correction', drive, '--for', 'c', '-o', `${drive}.h`);
    expect(run).toMatchObject({ status: 3, stderr: expect.stringMatching(/No correction is written.*[Dd]rive/) });
    expect(existsSync(`${drive}.h`)).toBe(false);
  });
});

test.skipIf(!gcc || !python).each(['c', 'python'])('%s takes a sensor with z up in its own axes and unit', (target) => {
  // It faces right. Its y is 25% too strong and 10 µT out, and it is logged in milligauss.
  const threeAxis = {
    matrix: [
      [1, 0, 0],
      [0, 0.8, 0],
      [0, 0, 1],
    ],
    offset: [0, -8, 0],
    strength: 50,
  };
  const axes = { forward: '+y', down: '-z' };
  const stored = { version: 2, name: 'a', heading: 'field', fieldUnit: 'mgauss', axes, threeAxis, biasDeg: 1 };
  const [profile] = saveFiles({ 'a.json': JSON.stringify(stored) });
  const { path } = correct(target, 'correction', '--profile', profile, '--declination', '-3');
  // Heading east in 200 mG north and 400 mG down: level, and then with the nose 30° up, which is a roll about x.
  const logged = (forward, right, down) => [right, 1.25 * forward + 100, -down];
  const rows = [
    [...logged(0, -200, 400), 0, 0],
    [...logged(-400 * Math.sin(30 * RAD), -200, 400 * Math.cos(30 * RAD)), 30, 0],
  ];
  expect(RUN[target](path, rows)).toEqual([expect.closeTo(88, 2), expect.closeTo(88, 2)]);
});

test('a script writes a profile, and a correction from it', async () => {
  const [log, json, yaml] = saveFiles({
    log: simulatedLog({ scenario: 'town', restS: 0, durationS: 300 }),
    'van.json': '',
    yaml: '',
  });
  const profile = writeProfile(json, await decode(log));
  expect(profileFromJson(readFileSync(json, 'utf8'), json)).toEqual(profile);
  expect(profile).toMatchObject({ name: 'van', version: 1, biasDeg: expect.closeTo(2, 0.5) });
  await writeCorrection(yaml, null, 'ros', { profile });
  expect(parameter(readFileSync(yaml, 'utf8'), 'yaw_offset')).toBeCloseTo(-2 * RAD, 2);
  await expect(writeCorrection(yaml, null, 'vectornav', { profile })).rejects.toThrow(NoCorrection);
});

test.each([
  [{ bias: 3 }, /bias: a profile has no such key/],
  [{ deviation: { bDeg: 1, cDeg: 0, dDeg: 0, eDeg: 0, aDeg: 2 } }, /deviation.aDeg/],
])('a profile with a key that is not read is refused', (more, message) => {
  expect(() => profileFromJson(JSON.stringify({ version: 1, name: 'a', ...more }), 'a.json')).toThrow(message);
});

test.each(['c', 'ros', 'vectornav'])('writing %s again replaces the file, which is not taken for a log', (target) => {
  const [profile] = saveFiles({ 'a.json': '{"version": 1, "name": "a", "heading": "field", "biasDeg": 1}' });
  const { path } = correct(target, 'out', '--profile', profile);
  const again = azimuthJson('correction', '--profile', profile, '--bias', '2', '--for', target, '-o', path);
  expect(again).toMatchObject({ warnings: [], biasDeg: 2 });
});
