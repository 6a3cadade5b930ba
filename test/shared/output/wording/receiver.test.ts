import { expect, test } from 'vitest';
import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { summariseReceiver } from '../../../../shared/output/answer/receiver-summary.ts';
import { receiverVerdict } from '../../../../shared/output/wording/receiver.ts';
import { driveOfFiles, tableOf } from '../../../support/logged-drive.ts';

const driveOffBy = (offDeg: number) =>
  driveOfFiles({ log: tableOf('time,speed_mps,course_deg', (p) => [p.iso, p.speed, p.course + offDeg]) });

test.each([
  [0.5, /within 0\.50° of the reference/],
  [0, /repeats the azimuth/],
])('a reference that is %f° away', async (offDeg, headline) => {
  const [drive, reference] = [await driveOffBy(0), await driveOffBy(offDeg)];
  const summary = summariseReceiver(drive, analysisSettings({}), reference.tracks.receiver);
  expect(receiverVerdict(summary).headline).toMatch(headline);
});
