// How long the window takes over a long recording. After npm run build: node test/bench/desk.ts [HOURS]
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { median } from '../../shared/statistics/quantile.ts';
import { azimuth } from '../support/command.ts';
import { launchChromium, startServe } from '../support/serve.ts';

const hours = Number(process.argv[2] ?? 8);
const RUNS = 7;

/** From the event to the first frame that is painted with nothing left to work out, timed inside the page. */
function timeMs(target: Locator, action: 'click' | { key: string } | { text: string }): Promise<number> {
  return target.evaluate(async (element: HTMLInputElement, act) => {
    const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    const startMs = performance.now();
    if (act === 'click') element.click();
    else if ('key' in act) element.dispatchEvent(new KeyboardEvent('keydown', { key: act.key, bubbles: true }));
    else Object.assign(element, { value: act.text }).dispatchEvent(new Event('change'));
    do await painted();
    while (!document.querySelector('[role=tabpanel][aria-busy=false]'));
    return performance.now() - startMs;
  }, action);
}

async function printRow(work: string, targetMs: number | null, measure: (run: number) => Promise<number>, runs = RUNS) {
  const timesMs = new Float64Array(runs);
  for (let run = 0; run < runs; run++) timesMs[run] = await measure(run);
  const [typicalMs, worstMs] = [median(timesMs), Math.max(...timesMs)];
  const ratio = targetMs ? `${(typicalMs / targetMs).toFixed(2)} of ${targetMs} ms` : '–';
  console.log(`| ${work} | ${typicalMs.toFixed(0)} | ${worstMs.toFixed(0)} | ${ratio} |`);
}

async function measure(page: Page) {
  const open = async () => {
    await page.getByRole('link', { name: 'Recordings' }).click();
    return timeMs(page.locator('.recording-name'), 'click');
  };
  const declination = (run: number) => timeMs(page.getByLabel('Declination'), { text: String(run + Math.random()) });
  const surface = page.getByRole('application').first();
  console.log(`| ${hours} h of 10 Hz GNSS and compass | Median, ms | Worst, ms | Of the target |\n|---|---|---|---|`);
  await printRow('First opening, which decodes it', null, open, 1);
  await printRow('Reopening', 2000, open);
  await printRow('Changed declination, summary', 200, declination);
  await timeMs(page.getByRole('tab', { name: 'Timeline' }), 'click');
  await printRow('Changed declination, timeline', 200, declination);
  await printRow('Zoom of the timeline', 200, (run) => timeMs(surface, { key: run % 2 ? '0' : '+' }));
  await timeMs(page.getByRole('tab', { name: 'Plots' }), 'click');
  await printRow('Changed declination, all plots', 200, declination);
  await timeMs(page.getByRole('tab', { name: 'Summary' }), 'click');
  await printRow('Switching Refine on', null, () => timeMs(page.getByLabel('Refine:'), 'click'), 1);
  await printRow('Changed declination, refined', 200, declination);
}

const dataFolder = mkdtempSync(join(tmpdir(), 'azimuth-bench-'));
mkdirSync(join(dataFolder, 'recordings'));
const rates = ['--gnss-rate', '10', '--compass-rate', '10'];
const made = azimuth(
  'simulate',
  'town',
  '--duration',
  `${hours * 3600}`,
  ...rates,
  '-o',
  join(dataFolder, 'recordings', 'day.azdb'),
);
if (made.status !== 0) throw new Error(made.stderr);
const [server, browser] = [await startServe(dataFolder), await launchChromium()];
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(server.url);
  await measure(page);
} finally {
  await browser.close();
  await server.stop();
  rmSync(dataFolder, { recursive: true });
}
