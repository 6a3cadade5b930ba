import { once } from 'node:events';
import { renameSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { deviceBench, usbEntry } from '../../support/device-bench.ts';
import { fixLine, headingLine } from '../../support/played-device.ts';
import { findProgram } from '../../support/prerequisites.ts';
import { until } from '../../support/recording-run.ts';

const allBecome = (links, health) => until(() => links.every((link) => link.status().health === health));

describe.skipIf(!findProgram('socat'))('on pseudo-terminals', () => {
  test.each([
    ['by their serial numbers', (path, unit) => [usbEntry(path, unit)]],
    ['by content, when the adapters are alike', (path) => [usbEntry(path, null)]],
    ['by content, when they are not on USB', () => []],
  ])('two devices that swap paths on replug are matched %s', async (_, entries) => {
    const { source, plug, usb, textOf } = deviceBench();
    const [a, b] = [await plug('a'), await plug('b')];
    usb.push(...entries(a.path, 'G'), ...entries(b.path, 'C'));
    const links = [
      await source.connect({ port: a.path, baud: 115200 }),
      await source.connect({ port: b.path, baud: 9600 }),
    ];
    a.play(fixLine);
    b.play(headingLine);
    await allBecome(links, 'ok');
    usb.length = 0;
    await Promise.all([a.unplug(), b.unplug()]);
    await allBecome(links, 'unplugged');

    const [newA, newB] = [await plug('a'), await plug('b')];
    usb.push(...entries(a.path, 'C'), ...entries(b.path, 'G'));
    newB.play((n) => (newB.baud() === 115200 ? fixLine(600 + n) : '\xf0\x80'.repeat(9)), 100);
    newA.play((n) => (newA.baud() === 9600 ? headingLine(n) : '\0'.repeat(18)), 100);
    await until(() => links.every(({ isOpen }) => isOpen));
    const compassBytes = textOf(links[1]).length;
    await until(() => textOf(links[0]).includes('GNRMC,1201') && textOf(links[1]).slice(compassBytes).includes('HDM'));
    expect(links.map(({ path }) => path)).toEqual([b.path, a.path]);
    expect(textOf(links[0])).not.toContain('HDM');
    expect(textOf(links[1])).not.toContain('RMC');
  });

  test('a device is followed to a new path, and neither a bystander nor a stranger on its old path is opened', async () => {
    const { source, plug, usb } = deviceBench();
    const [first, bystander] = [await plug('a'), await plug('b')];
    usb.push(usbEntry(first.path, null), usbEntry(bystander.path, null));
    const link = await source.connect({ port: first.path, baud: 4800 });
    usb.shift();
    await first.unplug();
    await allBecome([link], 'unplugged');
    const [stranger, again] = [await plug('a'), await plug('c')];
    usb.push(usbEntry(stranger.path, null, '2341:0043'), usbEntry(again.path, null));
    await until(() => link.isOpen);
    expect(link.path).toBe(again.path);
    expect([again, stranger, bystander].map((device) => device.baud() === 4800)).toEqual([true, false, false]);
  });

  test('a handle that is dead without a close event is replaced', async () => {
    const { source, plug, folder, textOf } = deviceBench();
    const [old, fresh] = [await plug('old'), await plug('fresh')];
    const port = join(folder, 'port');
    symlinkSync(old.path, port);
    const link = await source.connect({ port, baud: 9600 });
    symlinkSync(fresh.path, `${port}.new`);
    renameSync(`${port}.new`, port);
    fresh.play(fixLine);
    await until(() => textOf(link).includes('RMC'));
    expect(link.status().reconnects).toBe(1);
  });

  test('a port that is connected already is refused under any name, with advice', async () => {
    const { source, plug, folder } = deviceBench();
    const device = await plug('a');
    symlinkSync(device.path, join(folder, 'alias'));
    await source.connect({ port: device.path, role: 'gnss' });
    await expect(source.connect({ port: join(folder, 'alias'), role: 'compass' })).rejects.toThrow('role to "both"');
  });
});

test('a TCP source is read, reconnected when the server drops it, and named when it refuses', async () => {
  const { source, textOf, gaps } = deviceBench();
  let clients = 0;
  const server = createServer((socket) => (clients++ === 0 ? socket.end(fixLine(0)) : socket.write(headingLine(0))));
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const port = `tcp://127.0.0.1:${server.address().port}`;
  const link = await source.connect({ port });
  await until(() => textOf(link) === fixLine(0) + headingLine(0));
  expect(link.status()).toMatchObject({ baud: null, role: 'both', reconnects: 1 });
  expect(gaps.size).toBe(1);
  await source.disconnect(port);
  await new Promise((resolve) => server.close(resolve));
  await expect(source.connect({ port })).rejects.toThrow(`Cannot connect to ${port} (ECONNREFUSED)`);
});
