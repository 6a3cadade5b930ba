// node test/bench/live-screen.ts [HOURS]
// The live screen in Electron at 25 Hz GNSS and 100 Hz compass: first from pseudo-terminals while it records, and
// then at the start and the end of a long replay, which is fast-forwarded in between.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { formatSentence } from '../../shared/decode/protocols/nmea/sentence.ts';
import { quantile } from '../../shared/math/statistics/samples.ts';
import { openOnDesktop } from '../e2e/hosts.ts';
import { button, connect, fixAt, goTo } from '../e2e/live-steps.ts';
import { azimuth } from '../support/command.ts';
import { plugIn } from '../support/pseudo-terminal.ts';

const hours = Number(process.argv[2] ?? 8);
const [GNSS_HZ, COMPASS_HZ] = [25, 100];
const MEASURED_S = 20;
/** Long enough to fill the charts' default span. */
const WARM_UP_S = 60;

const nowMs = () => performance.timeOrigin + performance.now();

/** Counts the frames that were painted, and notes when each new azimuth and heading first stood in one. */
function watch(page: Page): Promise<{ frames: number; shown: [name: string, text: string, atMs: number][] }> {
  return page.evaluate(async (seconds) => {
    const shown = [];
    const last = { azimuth: '', heading: '' };
    // The heading's read-out waits for an epoch, and its needle does not.
    const textOf = {
      azimuth: () => document.querySelector('[data-testid=azimuth]')?.textContent,
      heading: () =>
        `${document
          .querySelector('.needle-heading')
          ?.getAttribute('transform')
          .match(/[\d.]+/)}°`,
    };
    let frames = 0;
    for (const endMs = performance.now() + 1000 * seconds; performance.now() < endMs; frames++) {
      await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
      for (const name of Object.keys(last)) {
        const text = textOf[name]();
        if (last[name] && text !== last[name]) shown.push([name, text, performance.timeOrigin + performance.now()]);
        last[name] = text;
      }
    }
    return { frames, shown };
  }, MEASURED_S);
}

async function measure(page: Page, label: string, sentMs?: Map<string, number>) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable');
  const busyS = async () =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  const beforeS = await busyS();
  const { frames, shown } = await watch(page);
  const frameMs = (1000 * ((await busyS()) - beforeS)) / frames;
  const delayText = (wanted: string) => {
    const delaysMs = shown.flatMap(([name, text, atMs]) => (name === wanted ? atMs - sentMs.get(name + text) : []));
    return `${quantile(Float64Array.from(delaysMs), 0.95).toFixed(0)} ms`;
  };
  const delays = sentMs ? `${delayText('azimuth')}, ${delayText('heading')}` : '–';
  await devtools.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
  const heapMb = (usedSize + backingStorageSize) / 1e6;
  console.log(
    `| ${label} | ${(frames / MEASURED_S).toFixed(0)} | ${frameMs.toFixed(1)} ms | ${heapMb.toFixed(1)} MB | ${delays} |`,
  );
  await devtools.detach();
}

async function fromPorts(page: Page, folder: string) {
  const [receiver, compass] = [await plugIn(join(folder, 'receiver')), await plugIn(join(folder, 'compass'))];
  const sentMs = new Map<string, number>();
  // Each angle is sent once in a turn, so a read-out names the bytes that it came from.
  const send = (terminal, name, hz, lineOf) => {
    const startMs = nowMs();
    let count = 0;
    return setInterval(() => {
      for (; count < ((nowMs() - startMs) * hz) / 1000; count++) {
        const angleDeg = (count % 3600) / 10;
        sentMs.set(`${name}${angleDeg.toFixed(1)}°`, nowMs());
        void terminal.send(Buffer.from(lineOf(angleDeg, startMs + (1000 * count) / hz)));
      }
    }, 5);
  };
  const timers = [
    send(receiver, 'azimuth', GNSS_HZ, (angleDeg, atMs) => fixAt(atMs, angleDeg)),
    send(compass, 'heading', COMPASS_HZ, (angleDeg) => formatSentence(`HCHDT,${angleDeg.toFixed(1)},T`)),
  ];
  for (const terminal of [receiver, compass]) await connect(page, terminal);
  await button(page, 'Record').click();
  await goTo(page, 'Live');
  await sleep(1000 * WARM_UP_S);
  await measure(page, 'Two ports, recording', sentMs);
  await button(page, 'Stop').click();
  await button(page, 'Stop and save').click();
  timers.forEach(clearInterval);
  await goTo(page, 'Connect');
  for (const terminal of [receiver, compass]) {
    await button(page, 'Disconnect').first().click();
    await terminal.unplug();
  }
}

async function fromReplay(page: Page) {
  await goTo(page, 'Recordings');
  await button(page, /^Replay Simulated/).click();
  for (const [label, untilS] of [
    ['Replay, after 10 minutes', 600],
    [`Replay, after ${hours} hours`, 3600 * hours],
  ] as const) {
    await page.getByLabel('Playback speed').selectOption(untilS > 600 ? '200' : '50');
    const isThere = (timeS) =>
      Number(document.querySelector<HTMLInputElement>('.transport [type=range]').value) > timeS;
    await page.waitForFunction(isThere, untilS, { timeout: 0, polling: 100 });
    await page.getByLabel('Playback speed').selectOption('1');
    await measure(page, label);
  }
}

const folder = mkdtempSync(join(tmpdir(), 'azimuth-bench-'));
const dataFolder = join(folder, 'data');
mkdirSync(join(dataFolder, 'recordings'), { recursive: true });
const drive = `simulate town --duration ${3600 * hours + 900} --gnss-rate ${GNSS_HZ} --compass-rate ${COMPASS_HZ}`;
const made = azimuth(...drive.split(' '), '-o', join(dataFolder, 'recordings', 'day.azdb'));
if (made.status !== 0) throw new Error(made.stderr);
const { page, stop } = await openOnDesktop(dataFolder, () => {});
try {
  console.log(
    '| Source | Frames a second | Work a frame | Heap | Byte to azimuth, heading, 95% |\n|---|---|---|---|---|',
  );
  await fromPorts(page, folder);
  await fromReplay(page);
} finally {
  await stop();
  rmSync(folder, { recursive: true, maxRetries: 5 });
}
