import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { azimuth, azimuthJson } from '../support/command.ts';
import { RAD, saveFiles, tableOf, windingDrive } from '../support/logged-drive.ts';
import { pdfPages } from '../support/pdf.ts';
import { findProgram } from '../support/prerequisites.ts';
import { scratchFolder } from '../support/scratch.ts';

/** The compass is `errorDeg` off to either side in turn, which is then the RMS. */
function table(biasDeg, errorDeg, seconds = 300) {
  const rows = Array.from({ length: seconds }, (_, s) => {
    const courseDeg = 180 + 100 * Math.sin(s / 17) + 60 * Math.sin(s / 7.3);
    return [
      new Date(Date.UTC(2024, 2, 15, 12, 0, s)).toISOString(),
      36,
      courseDeg,
      courseDeg - biasDeg + (s % 2 ? errorDeg : -errorDeg),
    ];
  });
  return ['time,speed_kmh,course_deg,true_heading_deg', ...rows].join('\n');
}

function campaign() {
  const folder = scratchFolder();
  const inputs = ['long.csv', '=missing.csv', 'tuesday', 'noisy.csv'].map((name) => join(folder, name));
  writeFileSync(inputs[0], table(3, 1, 3000));
  mkdirSync(inputs[2]);
  writeFileSync(join(inputs[2], 'log.csv'), table(4, 1));
  writeFileSync(inputs[3], table(5, 3));
  return { folder, inputs };
}

test('each file or folder is a run, in the order given, and one that cannot be read stops nothing', () => {
  const { inputs } = campaign();
  const { runs, repeatability } = azimuthJson('batch', ...inputs, '--limit-rms', '2');
  expect(runs.map(({ input, passed }) => [input, passed])).toEqual(
    inputs.map((input, i) => [input, [true, null, true, false][i]]),
  );
  expect(runs[1].error).toContain('missing.csv');
  expect(runs[3]).toMatchObject({ pairs: 300, biasDeg: expect.closeTo(5, 2), rmsDeg: expect.closeTo(3, 2) });
  expect(repeatability.bias).toMatchObject({ runs: 3, meanDeg: expect.closeTo(4, 2), sigmaDeg: expect.closeTo(1, 2) });
});

test('--strict exits with 2 for any fail, and with 3 for a run that has no result', () => {
  const { inputs } = campaign();
  const status = (...some) => azimuth('batch', ...some, '--limit-rms', '2', '--strict').status;
  expect([status(...inputs), status(inputs[1], inputs[2]), status(inputs[2])]).toEqual([2, 3, 0]);
});

test('the table has a row for each run, and an unknown ending is refused before any', () => {
  const { folder, inputs } = campaign();
  expect(azimuth('batch', ...inputs, '-o', join(folder, 'runs.csv')).stdout).toContain(
    '4 runs: 3 with no limit set, 1 not analysed.',
  );
  expect(readFileSync(join(folder, 'runs.csv'), 'utf8').trimEnd().split('\n')).toHaveLength(5);
  expect(azimuth('batch', ...inputs, '-o', 'runs.docx')).toMatchObject({ status: 1, stdout: '' });
});

test.skipIf(!findProgram('pdftotext', 'poppler-utils'))('one report has every run and the repeatability', () => {
  const { folder, inputs } = campaign();
  expect(azimuth('batch', ...inputs, '--limit-rms', '2', '-o', join(folder, 'runs.pdf')).status).toBe(0);
  const [first, ...rest] = pdfPages(readFileSync(join(folder, 'runs.pdf')));
  expect(first).toMatch(
    /2 passed, 1 failed, 1 not analysed.*RMS difference ≤ 2\.00°.*between runs.*1\.00°.*Signature/s,
  );
  expect(rest.join('')).toMatch(/Mean difference by run.*missing/s);
  expect(rest.length).toBeLessThanOrEqual(2);
});

test('the table and the CSV have each judged figure with its limit, after the released columns', () => {
  const { folder, inputs } = campaign();
  const { stdout } = azimuth(
    'batch',
    inputs[3],
    '--limit-rms',
    '2',
    '--limit-bias',
    '6',
    '-o',
    join(folder, 'runs.csv'),
  );
  expect(stdout).toMatch(/3\.00° > 2\.00° +5\.00° ≤ 6\.00°/);
  const { data, meta } = Papa.parse(readFileSync(join(folder, 'runs.csv'), 'utf8'), {
    header: true,
    dynamicTyping: true,
  });
  expect(meta.fields.indexOf('simulated')).toBe(18);
  expect(data[0]).toMatchObject({
    judged_rms_deg: expect.closeTo(3, 2),
    limit_rms_deg: 2,
    limit_bias_deg: 6,
    limit_speed_rms_mps: null,
  });
});

test("JUnit has a fail as a failure and cannot tell as an error, and a run's warnings are printed", () => {
  const { folder, inputs } = campaign();
  const short = join(folder, '<short> & "odd".csv');
  writeFileSync(short, `${table(4, 1, 12)}\nrubbish,a,b,c`);
  const { stderr } = azimuth('batch', ...inputs.slice(1), short, '--limit-rms', '2', '-o', join(folder, 'runs.xml'));
  expect(stderr).toMatch(/^warning: Runs? [\d, ]*4: /m);
  const tags = [];
  const parser = new SaxesParser();
  parser.on('opentag', (tag) => tags.push(tag));
  parser.write(readFileSync(join(folder, 'runs.xml'), 'utf8')).close();
  expect(tags[1].attributes).toMatchObject({ tests: '4', failures: '1', errors: '2' });
  const results = tags.filter(({ name }) => ['testcase', 'failure', 'error'].includes(name));
  expect(results.map(({ name, attributes }) => attributes.name ?? name)).toEqual([
    inputs[1],
    'error',
    inputs[2],
    inputs[3],
    'failure',
    short,
    'error',
  ]);
});

describe('before and after a correction', () => {
  /** The compass has a degree of noise, a bias, and a deviation of `deviationDeg` sin(heading). */
  const drive = (biasDeg, deviationDeg, noiseDeg = 1) =>
    tableOf(
      'time,speed_mps,course_deg,true_heading_deg',
      (p, i) => [
        p.iso,
        p.speed,
        p.course,
        p.course - biasDeg - deviationDeg * Math.sin(p.course * RAD) + (i % 2 ? noiseDeg : -noiseDeg),
      ],
      { points: windingDrive(660) },
    );
  const files = (...after) => saveFiles({ 'before.csv': drive(4, 3), 'after.csv': drive(...after) });

  test.each([
    ['is kept by a corrected compass', [0, 0], true, 1],
    ['is not kept if the bias went in with the wrong sign', [8, 0], false, Math.hypot(8, 1)],
    ['cannot be told on a noisier drive', [0, 0, 2], null, 2],
  ])('the promise %s', (_, after, kept, afterDeg) => {
    const { beforeAfter } = azimuthJson('batch', ...files(...after), '--before-after');
    expect(beforeAfter).toMatchObject({
      kept,
      afterDeg: expect.closeTo(afterDeg, 1),
      promisedDeg: expect.closeTo(1, 0),
    });
    expect(beforeAfter.beforeDeg).toBeCloseTo(Math.hypot(4, 3 / Math.SQRT2, 1), 0);
  });

  test.skipIf(!findProgram('pdftotext', 'poppler-utils'))('is one page, and --strict goes by the promise', () => {
    const path = join(scratchFolder(), 'proof.pdf');
    expect(azimuth('batch', ...files(8, 0), '--before-after', '--strict', '-o', path).status).toBe(2);
    expect(pdfPages(readFileSync(path))).toEqual([
      expect.stringMatching(/NOT KEPT.*Before +Promised +After.*Signature/s),
    ]);
  });
});
