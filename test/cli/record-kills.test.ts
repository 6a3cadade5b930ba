import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { recoverRecordings } from '../../electron/recorder/recovery.ts';
import { fixLine, headingLine, playedDevice } from '../support/played-device.ts';
import { findProgram } from '../support/prerequisites.ts';
import { startRecord, storedRecording, until } from '../support/recording-run.ts';
import { scratchFolder } from '../support/scratch.ts';

const KILLS = 50;
const AT_ONCE = 3;

async function killAfter(delayMs: number, afterFirstCommit: boolean) {
  const folder = scratchFolder();
  const [gnss, compass] = [await playedDevice(folder, 'a'), await playedDevice(folder, 'b')];
  const db = join(folder, 'drive.azdb');
  const run = startRecord(['--gnss', `${gnss.path}:115200`, '--compass', `${compass.path}:115200`, '--db', db]);
  onTestFinished(() => void run.stop('SIGKILL'));
  await run.ready();
  gnss.play((n) => fixLine(n).repeat(20), 5);
  compass.play(headingLine, 5);
  if (afterFirstCommit) await until(() => storedRecording(db).textOf('gnss'));
  await sleep(delayMs);
  await run.stop('SIGKILL');
  await Promise.all([gnss.unplug(), compass.unplug()]);

  const killed = storedRecording(db);
  expect(gnss.sent.startsWith(killed.textOf('gnss'))).toBe(true);
  expect(compass.sent.startsWith(killed.textOf('compass'))).toBe(true);
  if (afterFirstCommit) expect(killed.textOf('gnss')).not.toBe('');
  expect(recoverRecordings(db)).toEqual([expect.stringContaining('has been recovered')]);
  expect(storedRecording(db).state).toBe('recovered');
  expect(storedRecording(db).textOf('gnss')).toBe(killed.textOf('gnss'));
  expect(recoverRecordings(db)).toEqual([]);
}

test.skipIf(!findProgram('socat'))(
  `${KILLS} kills at random moments each leave a recording that opens and is a prefix of the bytes sent`,
  { tags: 'long' },
  async () => {
    const delaysMs = fc.sample(fc.noBias(fc.nat(400)), KILLS);
    const killer = async () => {
      while (delaysMs.length > 0) await killAfter(delaysMs.pop(), delaysMs.length % 5 !== 0);
    };
    await Promise.all(Array.from({ length: AT_ONCE }, killer));
  },
  600_000,
);
