// What only the desktop shell does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { storedRecording } from '../support/recording-run.ts';
import { DRIVE, explore, figures, finishImport, simulate, writePlainDrive } from './desk-steps.ts';
import { desktopLaunch, findElectron } from './hosts.ts';
import { button, connectAt4800, headingLine, startDemo, test } from './live-steps.ts';
import { expect, type Workstation } from './workstation.ts';

const BIAS = `${DRIVE.biasDeg.toFixed(2)}°`;

function clickMenu({ app }: Workstation, menu: string, label: string) {
  return app.evaluate(
    ({ Menu }, [menu, label]) => {
      const { submenu } = Menu.getApplicationMenu().items.find((item) => item.label === `&${menu}`);
      submenu.items.find((item) => item.label === label).click();
    },
    [menu, label],
  );
}

/** Records one compass, and gives a check that the recording was closed with all that it sent. */
async function recordCompass({ page, dataFolder }: Workstation, plug) {
  const compass = await plug('compass');
  const card = await connectAt4800(page, compass);
  await button(card, 'Monitor').click();
  await button(page, 'Record').click();
  await expect(button(page, 'Stop')).toBeVisible();
  let sent = '';
  return {
    async send() {
      const lines = [80, 81, 82, 83, 84].map(headingLine).join('');
      sent += lines;
      await compass.send(lines);
      await expect(card).toContainText(`${sent.length} bytes received`);
    },
    expectClosedAndWhole() {
      const folder = join(dataFolder, 'recordings');
      const stored = storedRecording(
        join(
          folder,
          readdirSync(folder).find((name) => name.endsWith('.azdb')),
        ),
      );
      expect([stored.state, stored.streams[0].bytes.toString()]).toEqual(['closed', sent]);
    },
  };
}

test('the menu changes screen and theme, records, marks, opens files and folders, and asks for a report', async ({
  page,
  workstation,
  scratch,
}) => {
  const current = page.getByRole('navigation', { name: 'Screens' }).locator('[aria-current]');
  await expect(current).toContainText('Connect');
  for (const screen of ['Live', 'Calibrate', 'Guided Test', 'Recordings', 'Explore', 'Connect']) {
    await clickMenu(workstation, 'View', screen);
    await expect(current).toContainText(screen, { ignoreCase: true });
  }
  const theme = await page.locator('html').getAttribute('data-theme');
  await clickMenu(workstation, 'View', 'Light or Dark');
  await expect(page.locator('html')).not.toHaveAttribute('data-theme', theme);

  await startDemo(page, 'Town drive', '1×');
  await clickMenu(workstation, 'Drive', 'Start or Stop Recording');
  await expect(button(page, 'Stop')).toBeVisible();
  await clickMenu(workstation, 'Drive', 'Add Marker');
  await expect(button(page, 'Notes on the markers (1)')).toBeVisible();
  await clickMenu(workstation, 'Drive', 'Start or Stop Recording');
  await button(page, 'Stop and save').click();
  await expect(button(page, 'Record')).toBeVisible();

  await workstation.chooseFiles([writePlainDrive(scratch)], () => clickMenu(workstation, 'File', 'Open Logs…'));
  await expect(page.getByRole('dialog')).toContainText('plain.csv');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
  const folder = join(scratch, 'monday');
  mkdirSync(folder);
  writePlainDrive(folder);
  await workstation.chooseFiles([folder], () => clickMenu(workstation, 'File', 'Open Folder…'));
  await finishImport(page);
  await expect(figures(page)).toContainText(BIAS);
  await clickMenu(workstation, 'File', 'Save Report…');
  await expect(page.getByRole('dialog', { name: 'Report' })).toBeVisible();
});

test('a file on the command line is opened', async ({ workstation, scratch }) => {
  const page = await workstation.restart('SIGTERM', [writePlainDrive(scratch, 'first drive.csv')]);
  await finishImport(page);
  await expect(figures(page)).toContainText(BIAS);
});

test('a second instance hands its file to the first, and ends', async ({ page, workstation, scratch }) => {
  await page.getByRole('main').waitFor();
  writePlainDrive(scratch);
  const { args, env } = await desktopLaunch(workstation.dataFolder);
  const second = spawn(findElectron(), [...args, 'plain.csv'], { env, cwd: scratch, stdio: 'ignore' });
  expect(await once(second, 'exit')).toEqual([0, null]);
  await finishImport(page);
  await expect(figures(page)).toContainText(BIAS);
  expect(workstation.app.windows()).toHaveLength(1);
});

test('quitting while recording asks, goes on recording meanwhile, and closes the file', async ({
  workstation,
  plug,
}) => {
  const { app } = workstation;
  const recording = await recordCompass(workstation, plug);
  const questions = await app.evaluateHandle(({ dialog }) => {
    const asked = [];
    dialog.showMessageBox = (_window, { buttons }) =>
      new Promise((resolve) => asked.push((label) => resolve({ response: buttons.indexOf(label) })));
    return asked;
  });
  const quit = async () => {
    await app.evaluate(({ app }) => app.quit());
    await expect.poll(() => questions.evaluate(({ length }) => length)).toBe(1);
    await recording.send();
  };
  const answer = (label) => questions.evaluate((asked, label) => void setTimeout(asked.pop(), 0, label), label);

  await quit();
  await answer('Keep Recording');
  await recording.send();
  await quit();
  expect(await Promise.all([once(app.process(), 'exit'), answer('Stop and Quit')])).toEqual([[0, null], undefined]);
  recording.expectClosedAndWhole();
});

// Windows is not at hand, so its events are raised on the real window.
for (const ending of ['query-session-end', 'session-end', 'SIGTERM']) {
  test(`${ending} closes a recording without a question`, async ({ workstation, plug }) => {
    const { app } = workstation;
    const recording = await recordCompass(workstation, plug);
    await recording.send();
    const exited = once(app.process(), 'exit');
    if (ending === 'SIGTERM') app.process().kill(ending);
    else {
      await app.evaluate(({ BrowserWindow }, ending) => {
        setTimeout(() => BrowserWindow.getAllWindows()[0].emit(ending, { preventDefault() {} }));
      }, ending);
    }
    expect(await exited).toEqual([0, null]);
    recording.expectClosedAndWhole();
  });
}

test('a calibration is copied with its formula, and the page gets no other permission', async ({
  page,
  workstation,
  scratch,
}) => {
  await explore(page, simulate(scratch, 'town.nmea', 'town'));
  await button(page, 'Copy with its formula').click();
  await expect(page.getByText('Copied the calibration')).toBeVisible();
  expect(await workstation.app.evaluate(({ clipboard }) => clipboard.readText())).toContain('mounting bias');
  for (const name of ['clipboard-read', 'geolocation', 'camera'])
    expect(await page.evaluate(async (name) => (await navigator.permissions.query({ name })).state, name)).toBe(
      'denied',
    );
});
