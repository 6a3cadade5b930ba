import { readFileSync } from 'node:fs';
import { launchChromium } from '../test/support/serve.ts';

/** electron-builder derives every system's icon from one PNG of this size. */
const SIZE_PX = 1024;

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: SIZE_PX, height: SIZE_PX } });
await page.setContent(`<body style="margin: 0">${readFileSync('renderer/icon.svg', 'utf8')}</body>`);
await page.screenshot({ path: 'build/icon.png', omitBackground: true });
await browser.close();
