import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import lz4 from 'lz4js';
import { azimuthJson } from '../support/command.ts';
import { circleMessages, db3, ros1Bag } from '../support/logs/ros.ts';
import { explore, figures } from './desk-steps.ts';
import { expect, test } from './workstation.ts';

const CIRCLE = circleMessages(120);
const BAGS = {
  'drive.bag': () => ros1Bag(CIRCLE, 'lz4', (bytes) => Buffer.from(lz4.compress(bytes))),
  'drive.zip': () => zipSync({ 'drive/drive_0.db3': db3(CIRCLE), 'drive/metadata.yaml': Buffer.from('version: 5') }),
};

for (const [name, write] of Object.entries(BAGS)) {
  test(`a dropped ${name} shows the bias that analyze finds`, async ({ page, scratch }) => {
    const path = join(scratch, name);
    writeFileSync(path, write());
    await explore(page, path);
    await expect(figures(page)).toContainText(azimuthJson('analyze', path).biasDeg.toFixed(2));
  });
}
