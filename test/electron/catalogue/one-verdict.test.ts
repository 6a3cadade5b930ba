import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import { blankProfile } from '../../../shared/compass/profile/profile.ts';
import { azimuthJson } from '../../support/command.ts';
import { START_S, saveFiles, tableOf } from '../../support/logged-drive.ts';
import { openWorkstation } from '../../support/open-workstation.ts';

/** The compass is 4° off in the first minute, and 1° off after it. */
const LOG = tableOf('time,speed_mps,course_deg,true_heading_deg', (p, i) => [
  p.iso,
  p.speed,
  p.course,
  p.heading + (i < 60 ? 4 : 1) * (i % 2 ? 1 : -1),
]);
const FIRST_MINUTE = { mark: 'exclude', startS: START_S, endS: START_S + 60 };

async function imported() {
  const { api, workstation, dataFolder } = openWorkstation();
  const [{ handle }] = workstation.giveFiles(saveFiles({ 'drive.csv': LOG }));
  const { id } = (await api.importFiles('job', [{ handle }], {}, {})).recording;
  const path = join(dataFolder, 'report.html');
  const saved = async (save) => {
    await save(workstation.files.allowTarget(path));
    return readFileSync(path, 'utf8');
  };
  return { api, id, saved };
}

test("a report's command gives its figures whatever the recording stores later", async () => {
  const { api, id, saved } = await imported();
  const plan = { restS: 0, legs: [{ speedMps: 30, usableS: 60 }] };
  const settings = analysisSettings({
    profile: { ...blankProfile('Van'), biasDeg: 11 },
    test: 'Fast',
    plan,
    limits: { maxRmsDeg: 5 },
  });
  const html = await saved((target) => api.saveReport('job', id, { choices: {}, settings, format: 'html' }, target));
  const later = analysisSettings({
    spans: [FIRST_MINUTE],
    limits: { maxBiasDeg: 1 },
    selection: { maxTurnRateDegps: 3 },
  });
  await api.saveAnalysis(id, { compassOffsetS: 2 }, later, null);
  const [, command] = /<code>azimuth (.*?)<\/code>/.exec(html);
  const { pairs, rmsDeg, passed, checks } = azimuthJson(...command.split(' '));
  // Over 60 epochs at 4° and 140 at 1°, with the profile's bias 1° short. The plan's leg was never driven.
  expect([pairs, rmsDeg, passed, checks.length]).toEqual([
    200,
    expect.closeTo(Math.sqrt((60 * 16 + 140) / 200 + 1), 1),
    null,
    1,
  ]);
  expect(html).toContain('CANNOT TELL');
});

test('a campaign report names the test, the limit and the cut', async () => {
  const { api, id, saved } = await imported();
  await api.saveAnalysis(
    id,
    {},
    analysisSettings({ spans: [FIRST_MINUTE], test: 'Yard', limits: { maxRmsDeg: 0.5 } }),
    null,
  );
  const html = await saved((target) =>
    api.saveCampaignReport('job', { ids: [id], speedUnit: 'mps', test: null }, { format: 'html' }, target),
  );
  const [verdict] = /<div class="verdict">.*?<\/span>/s.exec(html);
  expect(verdict).toMatch(/Yard.*0\.50°.*Run 1: .*61 s cut.*FAIL/s);
  expect(html).toMatch(/>Cut<.*>1:01</s);
});

test('a recording opens although the compass that it was analysed with is gone', async () => {
  const { api, id } = await imported();
  await api.saveAnalysis(id, { compass: 'COM7 HCHDG' }, analysisSettings(), null);
  const { drive } = await api.openRecording('job', id, null);
  expect([drive.compass.samples.length, drive.warnings.join()]).toEqual([200, expect.stringContaining('COM7 HCHDG')]);
});
