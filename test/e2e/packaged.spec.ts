import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { chromium } from '@playwright/test';
import { pdfPages } from '../support/pdf.ts';
import { findProgram } from '../support/prerequisites.ts';
import { DRIVE, explore, figures, settled, writePlainDrive } from './desk-steps.ts';
import { desktopLaunch, findElectron, PACKAGE_FOLDER } from './hosts.ts';
import { button, goTo, pairsInTable, recordTwoDevices, test } from './live-steps.ts';
import { expect } from './workstation.ts';

/** Packs the app around the Electron that is at hand, with its fuses, and gives its program. */
function pack(electron: string, folder: string): string {
  const version = readFileSync(join(dirname(electron), 'version'), 'utf8').trim();
  const settings = { electronDist: dirname(electron), electronVersion: version, 'directories.output': folder };
  const builder = createRequire(import.meta.url).resolve('electron-builder/cli.js');
  const flags = Object.entries(settings).map(([name, value]) => `-c.${name}=${value}`);
  execFileSync(process.execPath, [builder, '--linux', 'dir', ...flags], { cwd: PACKAGE_FOLDER, stdio: 'pipe' });
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('-unpacked')),
    'azimuth-workstation',
  );
}

/** A fused build has no inspector through which to replace a dialog, so the system's own is answered by keyboard. */
function acceptSaveDialog(pid: number): void {
  const search = ['search', '--all', '--onlyvisible', '--pid', String(pid), '--name', 'Save'];
  // In a call of its own the key is a real one, and not an event for that window, which GTK would ignore.
  if (spawnSync('xdotool', [...search, 'windowfocus']).status === 0) spawnSync('xdotool', ['key', 'alt+s']);
}

test('the packaged app records from two ports, imports a log and saves a PDF', async ({ scratch, plug }) => {
  const electron = findElectron();
  test.skip(process.platform !== 'linux' || !electron, 'It needs Linux and the Electron binary.');
  test.skip(!findProgram('xdotool') || !findProgram('pdftotext', 'poppler-utils'), 'It needs xdotool and pdftotext.');
  test.slow();
  const program = pack(electron, join(scratch, 'release'));
  const home = join(scratch, 'home');
  mkdirSync(join(home, 'Documents'), { recursive: true });
  const { args, env } = await desktopLaunch(join(scratch, 'data'), []);
  const child = spawn(program, [...args, '--remote-debugging-port=0'], {
    cwd: scratch,
    env: { ...env, HOME: home, XDG_CONFIG_HOME: home, LANGUAGE: 'en' },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(child, 'exit');
  let printed = '';
  child.stderr.on('data', (text) => (printed += text));
  try {
    await expect.poll(() => printed).toContain('DevTools listening on');
    const [context] = (await chromium.connectOverCDP(/ws:\S+/.exec(printed)[0])).contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));

    const { senders } = await recordTwoDevices(page, plug);
    await expect.poll(() => pairsInTable(page)).toBeGreaterThan(30);
    await button(page, 'Stop').click();
    await button(page, 'Stop and save').click();
    await expect(button(page, 'Record')).toBeVisible();
    for (const sender of senders) sender.stop();
    await goTo(page, 'Recordings');
    await page.getByRole('table').getByRole('button').first().click();
    await settled(page);
    await expect(figures(page)).toContainText(/Pairs [1-9]\d/);

    await explore(page, writePlainDrive(scratch));
    const bias = `${DRIVE.biasDeg.toFixed(2)}°`;
    await expect(figures(page)).toContainText(bias);
    await button(page, 'Report…').click();
    await button(page, 'Save…').click();
    await expect
      .poll(() => {
        acceptSaveDialog(child.pid);
        return button(page, 'Open it').isVisible();
      })
      .toBe(true);
    const saved = readdirSync(home, { recursive: true, encoding: 'utf8' }).find((name) => name.endsWith('.pdf'));
    expect(pdfPages(readFileSync(join(home, saved))).join()).toContain(bias);
    expect(errors).toEqual([]);
  } finally {
    child.kill();
    await exited;
  }
});
