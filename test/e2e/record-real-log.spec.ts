import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findCorpus } from '../support/prerequisites.ts';
import { button, connectAt4800, exportedBytes, goTo, pairsInTable, region, test } from './live-steps.ts';
import { expect } from './workstation.ts';

const corpus = findCorpus();
/** The compass sends about ten lines a second, which paces the log at about its own speed. */
const HEADING_INTERVAL_MS = 100;

test('a real log played into two ports is charted, recorded, reopened and exported byte for byte', async ({
  page,
  plug,
  workstation,
}) => {
  test.skip(!corpus, 'AZIMUTH_CORPUS is not set.');
  const log = readFileSync(join(corpus, 'compass/boat-zeus-ijsselmeer/bundg_zeus_9.log'), 'latin1');
  const lines = log.split(/(?<=\n)/).filter((line) => /^\$(GP|SDHDG)/.test(line));
  const isHeading = (line: string) => line.startsWith('$SDHDG');
  const [receiver, compass] = [await plug('receiver'), await plug('compass')];
  for (const terminal of [receiver, compass]) await connectAt4800(page, terminal);
  await button(page, 'Record').click();
  await expect(button(page, 'Stop')).toBeVisible();
  await goTo(page, 'Live');

  let hurry = false;
  const played = (async () => {
    for (const line of lines) {
      await (isHeading(line) ? compass : receiver).send(Buffer.from(line, 'latin1'));
      if (isHeading(line) && !hurry) await sleep(HEADING_INTERVAL_MS);
    }
  })();

  // The boat sails at about 3 m/s, a little west of south-west.
  await expect(page.getByTestId('azimuth')).toHaveText(/^2[1-5]\d\.\d°$/);
  await expect(page.getByTestId('heading')).toHaveText(/^2[1-5]\d\.\d°$/);
  await expect(page.getByTestId('speed')).toHaveText(/^[23]\.\d$/);
  await expect.poll(() => pairsInTable(page)).toBeGreaterThan(2);
  const inkedColumns = () =>
    region(page, 'Charts')
      .locator('canvas')
      .evaluate((canvas: HTMLCanvasElement) => {
        const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const columns = new Set();
        // Only the heading's line is orange.
        for (let i = 0; i < data.length; i += 4) if (data[i] > data[i + 2] + 120) columns.add((i / 4) % width);
        return columns.size;
      });
  await expect.poll(inkedColumns).toBeGreaterThan(0);
  const earlier = await inkedColumns();
  await expect.poll(inkedColumns).toBeGreaterThan(earlier + 20);

  hurry = true;
  await played;
  const sent = [lines.filter((line) => !isHeading(line)), lines.filter(isHeading)].map((own) => own.join(''));
  expect(await exportedBytes(workstation, [receiver, compass], sent)).toEqual(sent);
});
