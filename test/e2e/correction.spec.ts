import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatSentence } from '../../shared/decode/protocols/nmea/sentence.ts';
import { pdfPages } from '../support/pdf.ts';
import { findCorpus } from '../support/prerequisites.ts';
import { simulatedLog } from '../support/simulated-log.ts';
import { step } from './demo-steps.ts';
import { explore } from './desk-steps.ts';
import { button, connect, goTo, keepSending, test } from './live-steps.ts';
import { expect, expectAccessible } from './workstation.ts';

/** A field of 0.5 gauss that winds over the whole sphere, with hard iron of 0.2, −0.1 and 0.3 gauss. */
function turning(n: number) {
  const [z, angle] = [Math.sin(n / 37), n / 4];
  const level = Math.sqrt(1 - z * z);
  const field = [0.2 + 0.5 * level * Math.cos(angle), -0.1 + 0.5 * level * Math.sin(angle), 0.3 + 0.5 * z];
  return formatSentence(`VNYMR,0,0,0,${field.map((gauss) => gauss.toFixed(4))},0,0,-9.8,0,0,0`);
}

test('a sensor turned by hand is calibrated live, and written as a C header', async ({
  page,
  workstation,
  scratch,
  plug,
}) => {
  const terminal = await plug('compass');
  const sending = keepSending(terminal, (n) => [0, 1, 2, 3, 4].map((i) => turning(5 * n + i)).join(''));
  await connect(page, terminal);
  await goTo(page, 'Calibrate');
  await step(page, 'By hand').click();
  await button(page, 'Start measuring').click();
  await expect(page.getByRole('img', { name: /^([7-9]\d|100)% of directions covered/ })).toBeVisible({
    timeout: 30_000,
  });
  await button(page, 'Finish').click();
  sending.stop();
  await expect(page.getByRole('main')).toContainText('20.00, -10.00, 30.00 µT');
  await expectAccessible(page);
  await button(page, 'Save to profile').click();
  await button(page, 'Switch and save').click();
  await page.getByRole('dialog').getByLabel('Name').fill('Bench');
  await page.keyboard.press('Enter');
  await button(page, 'Write a correction…').click();
  await expect(page.getByRole('dialog')).toContainText('raw field in gauss');
  const header = await workstation.saveFile(join(scratch, 'a.h'), () => button(page, 'Save…').click());
  expect(String(header)).toMatch(/AZIMUTH_OFFSET_X \(-0\.(2|1999)/);
});

test('the summary of a recording shows the promise, and saves a card of one page', async ({
  page,
  workstation,
  scratch,
}) => {
  const path = join(scratch, 'swing.nmea');
  writeFileSync(path, simulatedLog({ scenario: 'town', restS: 0, durationS: 300 }));
  await explore(page, path);
  await button(page, 'Write a correction…').click();
  await page.getByLabel('For', { exact: true }).selectOption('vectornav');
  await expect(page.getByRole('dialog')).toContainText(/No correction can be written.*no field vector/);
  await page.getByLabel('For', { exact: true }).selectOption('card');
  await page.getByLabel('Vehicle or vessel').fill('Tern');
  await expect(page.getByRole('dialog')).toContainText(/This correction leaves \d\.\d\d° RMS held out/);
  await expectAccessible(page);
  const pdf = await workstation.saveFile(join(scratch, 'card.pdf'), () => button(page, 'Save…').click());
  expect(pdfPages(pdf)).toEqual([expect.stringMatching(/Tern.*345°.*Signature/s)]);
});

test("a flight's correction is offered for the autopilot that flew it", async ({ page, workstation, scratch }) => {
  const corpus = findCorpus();
  test.skip(!corpus, 'It needs AZIMUTH_CORPUS.');
  await explore(page, `${corpus}/flights/copter-poor-calibration/00000108.BIN`);
  await button(page, 'Write a correction…').click();
  await expect(page.getByLabel('For', { exact: true })).toHaveValue('ardupilot');
  const parameters = await workstation.saveFile(join(scratch, 'a.param'), () => button(page, 'Save…').click());
  expect(String(parameters)).toContain('COMPASS_OFS_X');
});
