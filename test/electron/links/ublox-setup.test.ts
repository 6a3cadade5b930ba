import { describe, expect, test } from 'vitest';
import { configureUblox } from '../../../electron/links/ublox-setup.ts';
import { ubxFrame } from '../../../shared/decode/protocols/ubx/frame.ts';
import { deviceBench, usbEntry } from '../../support/device-bench.ts';
import { fixLine } from '../../support/played-device.ts';
import { findProgram } from '../../support/prerequisites.ts';

/** `accepts` gets each command's class, id, length and payload in hexadecimal, and returns null to stay silent. */
async function receiver(accepts, baud = 115200, usbId = '0403:6001') {
  const { source, plug, usb, events } = deviceBench();
  const device = await plug('a');
  usb.push(usbEntry(device.path, null, usbId));
  const commands = [];
  device.onReceive(async (frame) => {
    commands.push(frame.subarray(2, -2).toString('hex'));
    const accepted = accepts(commands.at(-1));
    // An answer to somebody else's command, and then ours in two pieces.
    await device.send(Buffer.concat([Buffer.from(fixLine(0)), ubxFrame(5, 1, Uint8Array.of(6, 0x3e))]));
    if (accepted === null) return;
    const answer = ubxFrame(5, Number(accepted), frame.subarray(2, 4));
    await device.send(answer.subarray(0, 5));
    setTimeout(() => device.send(answer.subarray(5)), 20);
  });
  return { link: await source.connect({ port: device.path, baud }), commands, device, events };
}

describe.skipIf(!findProgram('socat'))('asking a u-blox for raw measurements', () => {
  test('uses CFG-MSG and CFG-RATE where they are accepted, and logs what was sent', async () => {
    const { link, device, events } = await receiver(() => true);
    expect(await configureUblox(link, 5)).toEqual({ method: 'CFG-MSG', warnings: [] });
    const frames = ['b562060103000215012270', 'b56206010300021301206c', 'b56206080600c80001000100de6a'];
    expect(device.received().toString('hex')).toBe(frames.join(''));
    expect(events.map(({ text }) => text)).toEqual(frames);
  });

  test('falls back to the older RXM-RAW', async () => {
    const { link, commands } = await receiver((command) => command !== '06010300021501');
    await configureUblox(link, 1);
    expect(commands.slice(1, 3)).toEqual(['06010300021001', '06010300021101']);
  });

  test.each([
    ['UART1', '0403:6001', 'a5029120013202912001', 1],
    ['USB', '1546:01a9', 'a7029120013402912001', 0],
  ])('uses CFG-VALSET in RAM only on %s, and flags a baud rate that is too low', async (_, usbId, keys, warnings) => {
    const { link, commands } = await receiver((command) => command.startsWith('068a'), 38400, usbId);
    const result = await configureUblox(link, 10);
    expect(commands.slice(2)).toEqual([`068a0e0000010000${keys}`, '068a100000010000010021306400020021300100']);
    expect(result.method).toBe('CFG-VALSET');
    expect(result.warnings).toEqual(Array(warnings).fill(expect.stringMatching(/38400 baud is too low.*230400/)));
  });

  test.each([
    [() => false, 'refused to send raw measurements'],
    [(command) => !command.startsWith('0608'), 'refused 5 Hz'],
    [() => null, 'did not acknowledge'],
  ])('fails when the receiver does not agree (%#)', async (accepts, words) => {
    const { link } = await receiver(accepts);
    await expect(configureUblox(link, 5)).rejects.toThrow(words);
  });
});
