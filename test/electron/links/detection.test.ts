import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BaudSearch } from '../../../electron/links/baud-search.ts';
import { LinkMonitor } from '../../../electron/links/link-monitor.ts';
import { RememberedDevices } from '../../../electron/links/remembered-devices.ts';
import { PreferenceStore } from '../../../electron/storage/preference-store.ts';
import { deviceBench, usbEntry } from '../../support/device-bench.ts';
import { fixLine, headingLine } from '../../support/played-device.ts';
import { findProgram } from '../../support/prerequisites.ts';
import { until } from '../../support/recording-run.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** What a wrong baud rate gives: endless bytes with no line end. */
const noise = (n) =>
  createHash('sha512')
    .update(String(n))
    .digest('latin1')
    .replace(/[\r\n]/g, '\xff');
const becomes = (link, health) => until(() => link.status().health === health);

describe.skipIf(!findProgram('socat'))('on a pseudo-terminal', () => {
  test('baud rate, protocol and role are detected by listening, and remembered for that device', async () => {
    const store = new PreferenceStore(scratchFolder());
    onTestFinished(() => store.close());
    const { source, plug, usb, events } = deviceBench({ remembered: new RememberedDevices(store) });
    const device = await plug('a');
    usb.push(usbEntry(device.path, 'A1'));
    const link = await source.connect({ port: device.path });
    device.play((n) => (device.baud() === 38400 ? fixLine(n) : noise(n)), 100);
    await becomes(link, 'ok');
    device.pause();
    expect(link.status()).toMatchObject({ baud: 38400, role: 'gnss', protocols: ['NMEA'], advice: null });
    expect(events.map(({ text }) => text)).toEqual(['115200', '38400']);
    expect(device.received()).toHaveLength(0);
    await source.change({ port: link.port, role: 'both' });

    const later = deviceBench({ remembered: new RememberedDevices(store) });
    const moved = await later.plug('b');
    later.usb.push(usbEntry(moved.path, 'A1'));
    expect((await later.source.connect({ port: moved.path })).settings.role).toBe('both');
    expect(moved.baud()).toBe(38400);
  });

  test('an Arduino that resets on opening is waited out, with no reopening and no change of rate', async () => {
    const { source, plug, events } = deviceBench();
    const device = await plug('a');
    const link = await source.connect({ port: device.path });
    await sleep(2500);
    device.play((n) => ['HMC5883 Magnetometer Test v2\r\n\r\n', 'ding: 1'][n] ?? '\r\nHeading: 123.4', 100);
    await becomes(link, 'ok');
    expect(link.status()).toMatchObject({ baud: 9600, role: 'compass', reconnects: 0 });
    expect(events).toEqual([]);
  });

  test('the status tells silence from garbage from no fix, and the other device is not disturbed', async () => {
    const { source, plug, gaps, textOf } = deviceBench();
    const [device, other] = [await plug('a'), await plug('b')];
    const link = await source.connect({ port: device.path, baud: 4800 });
    const otherLink = await source.connect({ port: other.path, baud: 4800, role: 'gnss' });
    other.play(headingLine);
    device.play(noise);
    await becomes(link, 'garbage');
    expect(link.status().advice).toContain('none are understood at 4800 baud');
    expect(otherLink.status().advice).toContain('swapped');
    device.play((n) => fixLine(n, 'V'));
    await becomes(link, 'no-fix');
    device.pause();
    await becomes(link, 'silent');
    await until(() => gaps.size > 0);
    expect([...gaps]).toEqual([{ port: link.port, startS: link.monitor.lastByteS, endS: Number.NaN }]);
    device.play(fixLine);
    await becomes(link, 'ok');
    expect([...gaps][0].endS - [...gaps][0].startS).toBeGreaterThan(2);
    other.pause();
    await until(() => textOf(otherLink) === other.sent);
  });

  test('the heading field of a plain-text compass is picked from its live lines', async () => {
    const { source, plug } = deviceBench();
    const device = await plug('a');
    const link = await source.connect({ port: device.path, baud: 9600 });
    device.play(() => 'T=21.5 val=270.25\n');
    await until(() => link.status().textLines.length > 1);
    expect(link.status().textLines[0]).toEqual({ text: 'T=21.5 val=270.25', numbers: [21.5, 270.25] });
    expect(link.status().role).toBeNull();
    await source.change({ port: link.port, headingField: 1 });
    await becomes(link, 'ok');
    expect(link.definition()).toMatchObject({ role: 'compass', options: { headingField: 1 } });
  });

  test.each([
    ['gy26', '1', '\r\n123.4\x0f', 9600],
    ['hmr3000', '$PTNT,HPR*78\r\n', '$PTNTHPR,85.9,N,-0.9,N,0.8,N*2C\r\n', 19200],
  ])('a %s is polled only once the user has chosen that', async (poll, request, reply, baud) => {
    const store = new PreferenceStore(scratchFolder());
    onTestFinished(() => store.close());
    const { source, plug } = deviceBench({ remembered: new RememberedDevices(store) });
    const device = await plug('a');
    device.onReceive(() => device.send(Buffer.from(reply, 'latin1')));
    const link = await source.connect({ port: device.path });
    await sleep(300);
    expect(device.received()).toHaveLength(0);
    await source.change({ port: link.port, poll });
    await until(() => link.monitor.probe.compassSamples >= 3);
    expect(link.status()).toMatchObject({ health: 'ok', role: 'compass', baud });
    expect(device.received().toString().startsWith(request.repeat(2))).toBe(true);

    // Without a serial number, the next device on this path may be another.
    await source.disconnect(link.port);
    expect((await source.connect({ port: device.path })).settings.poll).toBe('none');
  });
});

test('endless bytes with no line end take bounded memory', () => {
  const monitor = new LinkMonitor({}, 0);
  const chunk = Buffer.from(Array.from({ length: 1024 }, (_, n) => noise(n)).join(''), 'latin1');
  const usedBytes = () => process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  const beforeBytes = usedBytes();
  for (let n = 0; n < 2000; n++) monitor.push(chunk, n, false);
  expect(usedBytes() - beforeBytes).toBeLessThan(monitor.tail.totalBytes / 2);
  expect(monitor.tail.bytes()).toEqual(new Uint8Array(Buffer.concat(Array(64).fill(chunk)).subarray(-65_536)));
  expect(monitor.health(2000, null)).toBe('garbage');
});

test('a device that sends every five seconds is not called silent in between', () => {
  const monitor = new LinkMonitor({}, 0);
  for (let n = 0; n <= 4; n++) monitor.push(Buffer.from(headingLine(n)), 5 * n, false);
  expect([24.9, 40].map((nowS) => monitor.health(nowS, 'compass'))).toEqual(['ok', 'silent']);
  expect(monitor.figures(25).messagesPerS).toBeCloseTo(0.2);
});

test('a silent port is tried at other rates, and a device that starts late at the likeliest one first', () => {
  const search = new BaudSearch([9600, 115200, 38400, 4800], 0);
  expect([3.9, 4, 5, 5.5].map((nowS) => search.next(nowS))).toEqual([null, 115200, null, 38400]);
  const afterNoise = (nowS) => {
    search.hear(Buffer.from(noise(nowS), 'latin1'), 0, nowS);
    return [search.next(nowS + 1.5), search.exhausted];
  };
  expect([6, 8, 10, 12, 14].map(afterNoise)).toEqual([
    [9600, false],
    [115200, false],
    [38400, false],
    [4800, false],
    [9600, true],
  ]);
});
