// What differs in a browser: files go up and down through `azimuth serve`, which the desktop app reads in place.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DRIVE, explore, figures, finishImport, writePlainDrive } from './desk-steps.ts';
import { button, goTo } from './live-steps.ts';
import { expect, test } from './workstation.ts';

const BOTH = { tag: '@browser' };
const BIAS = `${DRIVE.biasDeg.toFixed(2)}°`;

function folderWithDrive(scratch: string): string {
  mkdirSync(join(scratch, 'monday/morning'), { recursive: true });
  writePlainDrive(join(scratch, 'monday/morning'));
  return join(scratch, 'monday');
}

test('the page runs under the content policy, with no access to Node', BOTH, async ({ page }) => {
  await expect(page.getByRole('navigation')).toBeVisible();
  expect(await page.evaluate(() => 'require' in globalThis || 'process' in globalThis)).toBe(false);
});

test(
  'a picked file is imported, and its report is saved with a picked logo',
  BOTH,
  async ({ page, workstation, scratch }) => {
    await goTo(page, 'Recordings');
    await workstation.chooseFiles([writePlainDrive(scratch)], () => button(page, 'Open files…').click());
    await finishImport(page);
    await button(page, 'Report…').click();
    await page.getByLabel('Format').selectOption('html');
    const logo = await page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 40 } });
    writeFileSync(join(scratch, 'logo.png'), logo);
    await workstation.chooseFiles([join(scratch, 'logo.png')], () => button(page, /logo…$/i).click());
    await expect(button(page, /^Remove/)).toBeVisible();
    const html = String(await workstation.saveFile(join(scratch, 'plain.html'), () => button(page, 'Save…').click()));
    expect(html).toContain(BIAS);
    expect(html).toContain(logo.toString('base64'));
  },
);

test('a picked folder is imported', BOTH, async ({ page, workstation, scratch }) => {
  await goTo(page, 'Recordings');
  await workstation.chooseFiles([folderWithDrive(scratch)], () => button(page, 'Open folder…').click());
  await finishImport(page);
  await expect(figures(page)).toContainText(BIAS);
});

test('a dropped folder is imported', BOTH, async ({ page, scratch }) => {
  await explore(page, folderWithDrive(scratch));
  await expect(figures(page)).toContainText(BIAS);
});
