import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assess, decode, UserError, writeExport, writeReport } from '../../../electron/library.ts';
import { saveFiles, tableOf } from '../../support/logged-drive.ts';

test('the library judges a receiver, and writes its export and its report', async () => {
  const offBy = (deg) => tableOf('time,speed_mps,course_deg', (p) => [p.iso, p.speed, p.course + deg]);
  const [log, truth] = saveFiles({ 'log.csv': offBy(0.5), 'truth.csv': offBy(0) });
  const [drive, reference] = [await decode(log), await decode(truth)];
  const settings = { limits: { maxAzimuthRmsDeg: 0.4 } };
  expect(assess(drive, settings, reference).checks).toMatchObject([{ passed: false, value: expect.closeTo(0.5, 3) }]);

  writeExport(`${log}.json`, drive, settings, { reference });
  expect(JSON.parse(readFileSync(`${log}.json`, 'utf8')).epochs[5].azimuth_error_deg).toBeCloseTo(0.5, 3);
  expect(await writeReport(`${log}.html`, drive, settings, { reference })).toMatchObject({ passed: false });
  expect(readFileSync(`${log}.html`, 'utf8')).toContain(createHash('sha256').update(offBy(0)).digest('hex'));
  await expect(writeReport(`${log}.docx`, drive)).rejects.toThrow(UserError);
});
