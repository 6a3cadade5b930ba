import { zstdCompressSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import lz4 from 'lz4js';
import { describe, expect, test } from 'vitest';
import { UserError } from '../../../shared/text/user-error.ts';
import { driveOfFiles } from '../../support/logged-drive.ts';
import { dataFlash, tlog, ulog } from '../../support/logs/autopilots.ts';
import { readLog } from '../../support/logs/read-log.ts';
import { circleMessages, db3, mcap, ros1Bag } from '../../support/logs/ros.ts';

const CIRCLE = circleMessages(30);
const positionsOf = ({ fixes }) =>
  Object.values(fixes).flatMap((own) => own.map(({ latDeg, lonDeg }) => `${latDeg} ${lonDeg}`));

const LOGS: [name: string, bytes: Buffer, hasChecksums: boolean][] = [
  ['ULog', ulog(30), false],
  ['DataFlash', dataFlash(30), false],
  ['telemetry', tlog(30), true],
  ['ROS 1', ros1Bag(CIRCLE), false],
  ['ROS 1 in lz4', ros1Bag(CIRCLE, 'lz4', (bytes) => Buffer.from(lz4.compress(bytes))), false],
  ['MCAP', mcap(CIRCLE), false],
  ['MCAP in Zstandard', mcap(CIRCLE, 'zstd', zstdCompressSync), true],
  ['ROS 2 in SQLite', db3(CIRCLE), false],
];

describe.each(LOGS)('%s', (_, bytes, hasChecksums) => {
  test('cut off, gives the fixes up to there and a warning', async () => {
    const all = positionsOf(await readLog(bytes));
    const cut = await readLog(bytes.subarray(0, Math.floor(bytes.length * 0.7) + 1));
    const kept = positionsOf(cut);
    expect(kept).toEqual(all.slice(0, kept.length));
    expect(kept.length).toBeGreaterThan(all.length * 0.55);
    expect(cut.warnings).toMatch(/cut off/);
  });

  test('with a twentieth overwritten, gives the fixes on both sides and a warning', async () => {
    const all = positionsOf(await readLog(bytes));
    const damaged = await readLog(Buffer.from(bytes).fill(0x55, Math.floor(bytes.length * 0.45), bytes.length >> 1));
    const sound = positionsOf(damaged).filter((position) => all.includes(position));
    expect(sound.length).toBeGreaterThan(all.length * 0.75);
    expect(sound.at(-1)).toBe(all.at(-1));
    expect(damaged.warnings).toMatch(/damaged in/);
  });

  test('never crashes, whatever is changed', async () => {
    const all = positionsOf(await readLog(bytes));
    await fuzz(bytes, async (file) => {
      const { tracks } = await driveOfFiles({ file });
      expect(tracks.receiver?.timeS.every(Number.isFinite) ?? true).toBe(true);
      if (hasChecksums) expect(all).toEqual(expect.arrayContaining(positionsOf(await readLog(file))));
    });
  });
});

test.each([
  ['zip', Buffer.from(zipSync({ 'a/log.ulg': ulog(3), 'log.bin': [dataFlash(3), { level: 0 }] }))],
  ['Zstandard', zstdCompressSync(ulog(5))],
  ['compress', Buffer.concat([Buffer.from([0x1f, 0x9d, 0x90]), Buffer.alloc(900, 0x20)])],
])('a damaged %s file never crashes', (_, bytes) => fuzz(bytes, (file) => driveOfFiles({ file })));

/** Half of the changes fall near the start, where a file describes itself. AZIMUTH_FUZZ_RUNS asks for more runs. */
function fuzz(bytes: Buffer, check: (file: Buffer) => Promise<unknown>): Promise<void> {
  const place = fc.oneof(fc.nat(bytes.length), fc.nat(Math.min(bytes.length, 3000)));
  const change = fc.tuple(place, fc.uint8Array({ minLength: 1, maxLength: 8 }), fc.option(fc.nat(300), { freq: 2 }));
  const property = fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 6 }), async (changes) => {
    const file = changes.reduce(
      (before, [at, written, lost]) =>
        Buffer.concat([before.subarray(0, at), written, before.subarray(at + (lost ?? written.length))]),
      bytes,
    );
    await check(file).catch((error) => {
      if (!(error instanceof UserError)) throw error;
    });
  });
  return fc.assert(property, { numRuns: Number(process.env.AZIMUTH_FUZZ_RUNS ?? 40) });
}
