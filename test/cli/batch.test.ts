import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { azimuth, azimuthJson } from '../support/command.ts';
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
  expect(first).toMatch(/2 passed, 1 failed, 1 not analysed.*Bias between runs.*1\.00°/s);
  expect(rest.join('')).toMatch(/Bias by run.*Signature/s);
});
