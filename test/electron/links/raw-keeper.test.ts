import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { nativeBinding } from '../../../electron/links/callback-read.ts';
import { measureTraffic } from '../../../electron/links/ublox-traffic.ts';
import { formatSentence } from '../../../shared/decode/protocols/nmea/sentence.ts';
import { ubxFrame } from '../../../shared/decode/protocols/ubx/frame.ts';
import { deviceBench, usbEntry } from '../../support/device-bench.ts';
import { fixLine } from '../../support/played-device.ts';
import { findCorpus, findProgram } from '../../support/prerequisites.ts';
import { until } from '../../support/recording-run.ts';

/** RXM-RAWX in week 2305, without measurements. */
const RAWX = Buffer.from(ubxFrame(2, 0x15, Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 0, 1, 9, 18, 0, 1, 1, 0, 0))).toString(
  'latin1',
);
const gsv = (talker, page, signal) => formatSentence(`${talker}GSV,2,${page},08${',01,45,120,40'.repeat(4)},${signal}`);
/** Four systems on two bands, eight satellites each: 64 signals in 16 sentences. */
const SKY = ['GP', 'GL', 'GA', 'GB']
  .flatMap((talker) => [1, 7].flatMap((signal) => [1, 2].map((page) => gsv(talker, page, signal))))
  .join('');

/** A receiver that agrees to everything, and forgets it when it is reset or plugged in again. */
async function ublox({ plug }, sky = '') {
  const device = await plug('a');
  const state = { commands: [], isRaw: false };
  device.onReceive((frame) => {
    state.commands.push(frame.subarray(2, -2).toString('hex'));
    state.isRaw ||= state.commands.at(-1) === '06010300021501';
    void device.send(ubxFrame(5, 1, frame.subarray(2, 4)));
  });
  device.play((n) => fixLine(n) + sky + (state.isRaw ? RAWX : ''), 100);
  return Object.assign(state, { device });
}

describe.skipIf(!findProgram('socat'))('the set-up of a u-blox', () => {
  test('is sent again after a replug and after a reset, and not otherwise', async () => {
    const bench = deviceBench();
    const first = await ublox(bench);
    const link = await bench.source.connect({ port: first.device.path, baud: 460800 });
    await bench.source.configureRaw(link.port, 5);
    const setUp = [...first.commands];
    await until(() => link.monitor.probe.rawEpochs > 40);
    expect([first.commands, link.status().rawRateHz]).toEqual([setUp, 5]);

    await first.device.unplug();
    const second = await ublox(bench);
    await until(() => second.commands.length === setUp.length && !link.onReply);
    second.isRaw = false;
    await until(() => second.commands.length === 2 * setUp.length);
    expect(second.commands).toEqual([...setUp, ...setUp]);
  });

  test('slows the satellite sentences that were heard, and budgets for the signals that they list', async () => {
    const bench = deviceBench();
    const { device, commands } = await ublox(bench, SKY);
    bench.usb.push(usbEntry(device.path, null));
    const link = await bench.source.connect({ port: device.path, baud: 115200 });
    await until(() => link.status().bytes > 0);
    const { warnings } = await bench.source.configureRaw(link.port, 5);
    expect(commands).toEqual(['06010300021501', '06010300f00305', '06010300021301', '06080600c80001000100']);
    const bytesPerS = 5 * (fixLine(0).length + 24 + 64 * 32) + SKY.length + 1000;
    expect(warnings).toEqual([expect.stringContaining(`about ${Math.round(bytesPerS / 100)},000`)]);
    expect(link.status().advice).toMatch(/115200 baud is too low.*230400/);
  });
});

test.skipIf(!findCorpus())('the budget of a real receiver is within a fifth of what it sent', () => {
  const log = readFileSync(join(findCorpus(), 'raw/walk-ubx-rtk/gnss_1730.ubx'));
  // The log covers 134 s at 4 Hz.
  const actualBaud = (10 * log.length) / 134;
  const budgetBaud = measureTraffic(log.subarray(700_000, 700_000 + 2 ** 16)).neededBaud(4, 4);
  expect(budgetBaud / actualBaud).toBeGreaterThan(1);
  expect(budgetBaud / actualBaud).toBeLessThan(1.2);
});

test("serialport's native module is where the read for Windows looks for it", () => {
  expect(nativeBinding()).toHaveProperty(process.platform === 'win32' ? 'read' : 'open');
});
