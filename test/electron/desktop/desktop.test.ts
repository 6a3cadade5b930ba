import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { fileArguments } from '../../../electron/desktop/file-arguments.ts';
import { appendToLog, LONGEST_LOG_BYTES } from '../../../electron/desktop/log-file.ts';
import { rememberWindow, restoreWindow } from '../../../electron/desktop/window-state.ts';
import { scratchFolder } from '../../support/scratch.ts';

const LAPTOP = { x: 0, y: 0, width: 1280, height: 720 };
const DESK_SCREEN = { x: 1280, y: 0, width: 2560, height: 1440 };

test('the window returns to where it was, unless that screen is gone or the file is damaged', () => {
  const path = join(scratchFolder(), 'window.json');
  const atTheDesk = { x: 1500, y: 100, width: 1800, height: 1000, maximized: false };
  rememberWindow(path, atTheDesk);
  expect(restoreWindow(path, [LAPTOP, DESK_SCREEN])).toEqual(atTheDesk);
  expect(restoreWindow(path, [LAPTOP])).toEqual({ width: 1280, height: 720, maximized: false });
  writeFileSync(path, '{"x":');
  expect(restoreWindow(path, [LAPTOP, DESK_SCREEN])).toEqual({ width: 1280, height: 720, maximized: false });
});

test('the log keeps its latest lines and stays small', () => {
  const path = join(scratchFolder(), 'azimuth.log');
  appendToLog(path, 'x'.repeat(LONGEST_LOG_BYTES));
  appendToLog(path, 'latest');
  expect(readFileSync(path, 'utf8')).toMatch(/^\d{4}-\S+Z latest\n$/);
  expect(statSync(`${path}.old`).size).toBeGreaterThan(LONGEST_LOG_BYTES);
});

test("files and folders are taken from the app's command line, but not the app's own folder", () => {
  const folder = scratchFolder();
  const [drive, logs] = [join(folder, 'my drive.azdb'), scratchFolder()];
  writeFileSync(drive, '');
  const argv = [process.execPath, '.', '--no-sandbox', 'my drive.azdb', 'gone.nmea', logs, pathToFileURL(drive).href];
  expect(fileArguments(argv, folder, folder)).toEqual([drive, logs, drive]);
});
