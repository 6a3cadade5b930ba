import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { safeFileName } from '../../../electron/host/file-handles.ts';
import type { HostHooks } from '../../../electron/host/service.ts';
import { createWorkstation } from '../../../electron/service/workstation.ts';
import { scratchFolder } from '../../support/scratch.ts';

function open(hooks: HostHooks = {}) {
  const workstation = createWorkstation({ dataFolder: scratchFolder(), hooks });
  onTestFinished(() => workstation.close());
  return workstation;
}

it.each([
  ['nothing', [], 'no call named "nothing"'],
  ['constructor', [], 'no call named'],
  ['describeHost', ['extra'], 'Invalid arguments for describeHost'],
  ['describeHost', undefined, 'Invalid arguments'],
  ['writeFile', ['notes.txt', new Uint8Array(1)], 'Invalid arguments for writeFile'],
])('refuses the call %s with %j', async (name, args, message) => {
  expect(await open().call(name, args)).toEqual({
    ok: false,
    userError: false,
    message: expect.stringContaining(message),
  });
});

it('saves where the native dialog says, and nowhere when it is cancelled', async () => {
  const path = join(scratchFolder(), 'chart.png');
  const answers = [null, path];
  const workstation = open({ chooseSavePath: async () => answers.shift() ?? null });
  expect(await workstation.call('chooseSaveTarget', ['a.png'])).toEqual({ ok: true, value: null });
  const { value: handle } = (await workstation.call('chooseSaveTarget', ['a.png'])) as { value: string };
  await workstation.call('writeFile', [handle, new Uint8Array([1, 2])]);
  await workstation.call('releaseFiles', [[handle]]);
  expect([...readFileSync(path)]).toEqual([1, 2]);
});

it('neither overwrites nor removes a file that was given for reading', async () => {
  const path = join(scratchFolder(), 'drive.nmea');
  writeFileSync(path, 'log');
  const workstation = open();
  const [{ handle }] = workstation.giveFiles([path]);
  expect(await workstation.call('writeFile', [handle, new Uint8Array(1)])).toMatchObject({
    ok: false,
    userError: true,
  });
  await workstation.call('releaseFiles', [[handle]]);
  expect(readFileSync(path, 'utf8')).toBe('log');
});

it("carries a user's error to the window, and logs only the others", async () => {
  const logged: string[] = [];
  const gone = join(scratchFolder(), 'gone.nmea');
  const workstation = open({ chooseFiles: async () => [gone], log: (line) => logged.push(line) });
  expect(await workstation.call('chooseFiles', [])).toMatchObject({
    userError: true,
    message: expect.stringContaining('gone.nmea does not exist'),
  });
  expect(logged).toEqual([]);
  await workstation.call('nothing', []);
  expect(logged).toHaveLength(1);
});

it('removes its temporary files when it closes', async () => {
  const workstation = createWorkstation({ dataFolder: scratchFolder() });
  const path = workstation.files.target(workstation.files.reserve('report.pdf', 'target'));
  writeFileSync(path, 'pdf');
  await workstation.close();
  expect(existsSync(path)).toBe(false);
});

it('names a data folder that cannot be made', () => {
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');
  expect(() => createWorkstation({ dataFolder: join(file, 'data') })).toThrow(/Cannot keep recordings in .*data/);
});

it.each([
  ['Lap 1/2: north.pdf', 'Lap 1_2_ north.pdf'],
  ['..', 'file'],
  ['Заезд 北京.csv', 'Заезд 北京.csv'],
  [`${'北'.repeat(300)}.azdb`, `${'北'.repeat(60)}.azdb`],
])('makes a file name of %s', (name, safe) => {
  expect(safeFileName(name)).toBe(safe);
});
