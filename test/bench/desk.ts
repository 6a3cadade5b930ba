// node test/bench/desk.ts [HOURS]
// How long the Electron window takes over a long recording of 10 Hz GNSS and compass, timed inside the page.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { median } from '../../shared/math/statistics/samples.ts';
import { openOnDesktop } from '../e2e/hosts.ts';
import { azimuth } from '../support/command.ts';

const hours = Number(process.argv[2] ?? 8);
const RUNS = 9;

/** Runs in the page. Clicks, types or presses, and waits for the first painted frame with new figures, or with nothing left to work out. */
async function act({ selector, label = '', key = '', text = '', untilFigures = false }) {
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const find = () =>
    [...document.querySelectorAll(selector)].find((each) => (each.labels?.[0] ?? each).textContent.includes(label));
  await new Promise((rested) => setTimeout(rested, 500));
  while (!find()) await painted();
  const figures = () => document.querySelector('.explore-headline')?.textContent;
  const [startMs, before] = [performance.now(), figures()];
  if (key) find().dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
  else if (text) Object.assign(find(), { value: text }).dispatchEvent(new Event('change'));
  else find().click();
  do {
    await painted();
    if (document.querySelector('.track-so-far, [role=tabpanel][aria-busy=false]'))
      window.firstPictureMs ??= performance.now() - startMs;
  } while (
    untilFigures
      ? figures() === before
      : selector !== 'a' && !document.querySelector('[role=tabpanel][aria-busy=false]')
  );
  return performance.now() - startMs;
}

async function printRow(work: string, targetMs: number, measure: (run: number) => Promise<number>, runs = RUNS) {
  const timesMs = new Float64Array(runs);
  for (let run = 0; run < runs; run++) timesMs[run] = await measure(run);
  const [typicalMs, worstMs] = [median(timesMs), Math.max(...timesMs)];
  const ratio = `${(typicalMs / targetMs).toFixed(2)} of ${targetMs} ms`;
  console.log(`| ${work} | ${typicalMs.toFixed(0)} | ${worstMs.toFixed(0)} | ${ratio} |`);
}

async function measure(page: Page) {
  const perform = (action: Parameters<typeof act>[0]) => page.evaluate(act, action);
  const open = async () => {
    await perform({ selector: 'a', label: 'Recordings' });
    return perform({ selector: '.recording-name' });
  };
  const showTab = (label: string) => perform({ selector: '[role=tab]', label });
  let declinationDeg = 0;
  const retype = (untilFigures: boolean) => () =>
    perform({ selector: 'input', label: 'Declination', text: String(--declinationDeg / 2), untilFigures });
  const declination = retype(false);
  console.log(`| ${hours} h recording | Median, ms | Worst, ms | Of the target |\n|---|---|---|---|`);
  await printRow('First opening, which decodes it', 2600, open, 1);
  await printRow('Its first picture', 1000, () => page.evaluate(() => window.firstPictureMs), 1);
  await printRow('Reopening', 2000, open);
  await printRow('Changed declination, summary', 200, declination);
  await showTab('Timeline');
  await printRow('Changed declination, figures above the timeline', 200, retype(true));
  await printRow('Changed declination, timeline and track redrawn', 200, declination);
  await printRow('Zoom of the timeline', 200, (run) =>
    perform({ selector: '.plot-surface', key: run % 2 ? '+' : '0' }),
  );
  await showTab('Plots');
  await printRow('Changed declination, all plots', 200, declination);
  await showTab('Summary');
  await printRow('Changed speed limit, which calibrates and diagnoses again', 200, (run) =>
    perform({ selector: 'input', label: 'Least speed', text: String(1.1 + run / 10) }),
  );
}

const folder = mkdtempSync(join(tmpdir(), 'azimuth-bench-'));
const dataFolder = join(folder, 'data');
mkdirSync(join(dataFolder, 'recordings'), { recursive: true });
const drive = `simulate town --duration ${3600 * hours} --gnss-rate 10 --compass-rate 10`;
const made = azimuth(...drive.split(' '), '-o', join(dataFolder, 'recordings', 'day.azdb'));
if (made.status !== 0) throw new Error(made.stderr);
const { page, stop } = await openOnDesktop(dataFolder, () => {});
try {
  await measure(page);
} finally {
  await stop();
  rmSync(folder, { recursive: true, maxRetries: 5 });
}
