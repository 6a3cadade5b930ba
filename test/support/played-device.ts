import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { formatSentence } from '../../shared/decode/protocols/nmea/sentence.ts';
import { plugIn } from './pseudo-terminal.ts';

/** Epoch `n` of a drive east at 20 knots, ten epochs a second. */
export function fixLine(n: number, status = 'A'): string {
  const time = new Date(Date.UTC(2024, 2, 15, 12) + 100 * n).toISOString().slice(11, 22).replaceAll(':', '');
  const fix = status === 'A' ? '4807.0380,N,01131.0000,E,20.0,90.0' : ',,,,,';
  return formatSentence(`GNRMC,${time},${status},${fix},150324,,,${status === 'A' ? 'A' : 'N'}`);
}

export function headingLine(n: number): string {
  return formatSentence(`HCHDM,${(80 + (n % 100) / 10).toFixed(1)},M`);
}

/** A device on a pseudo-terminal that lasts as long as the calling test. */
export async function playedDevice(folder: string, name: string) {
  const terminal = await plugIn(join(folder, name));
  let timer: NodeJS.Timeout | undefined;
  let count = 0;
  const device = {
    ...terminal,
    /** All that `play` has sent. */
    sent: '',
    play(lineOf: (n: number) => string, intervalMs = 50) {
      device.pause();
      timer = setInterval(() => {
        const line = lineOf(count++);
        device.sent += line;
        void terminal.send(Buffer.from(line, 'latin1'));
      }, intervalMs);
    },
    pause: () => clearInterval(timer),
    unplug() {
      device.pause();
      return terminal.unplug();
    },
  };
  onTestFinished(device.unplug);
  return device;
}
