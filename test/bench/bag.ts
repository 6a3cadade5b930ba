// node test/bench/bag.ts [GIGABYTES]
// Opens bags that are mostly camera images, each in a process of its own, beside merely reading the file.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Database from 'better-sqlite3';
import { importFiles } from '../../electron/catalogue/import-files.ts';
import { openFileSource } from '../../electron/import/bytes/file-source.ts';
import { openInputs } from '../../electron/import/open-inputs.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import { circleMessages, fillDb3, type Message, mcapPieces, ros1Pieces } from '../support/logs/ros.ts';

const MOST_MB = 500;
const IMAGE_BYTES = 640 * 480 * 3;
const DURATION_S = 1200;

/** Each gives the number of fixes. It can be cancelled whenever it reports its progress. */
const WORK = {
  read(path, onProgress) {
    for (const _ of openFileSource(path, path).chunks({ onProgress }));
    return DURATION_S;
  },
  open: async (path, onProgress) => buildDrive(await openInputs([path]), { onProgress }).tracks.receiver.length,
  async import(path, onProgress) {
    const request = { files: [{ path }], saved: [], description: {}, choices: {} };
    return (await importFiles(`${path}.data`, request, onProgress)).epochs;
  },
};

async function work(name: string, path: string) {
  const startMs = performance.now();
  let [lastMs, longestSilenceMs] = [startMs, 0];
  const fixes = await WORK[name](path, () => {
    longestSilenceMs = Math.max(longestSilenceMs, performance.now() - lastMs);
    lastMs = performance.now();
  });
  const seconds = (performance.now() - startMs) / 1000;
  console.log(JSON.stringify({ fixes, seconds, longestSilenceMs, peakMb: process.resourceUsage().maxRSS / 1024 }));
}

function measure(name: string, path: string) {
  const run = spawnSync(process.execPath, [fileURLToPath(import.meta.url), name, path], { encoding: 'utf8' });
  if (run.status !== 0) throw new Error(run.stderr);
  return JSON.parse(run.stdout);
}

function withImages(gigabytes: number): Message[] {
  const messages = circleMessages(DURATION_S);
  const every = Math.floor((messages.length * IMAGE_BYTES) / (gigabytes * 1e9));
  const image = { topic: '/camera', type: 'sensor_msgs/Image', fields: ['x'.repeat(IMAGE_BYTES)] };
  return messages.flatMap((each, i) => (i % every === 0 ? [each, { ...image, timeS: each.timeS }] : each));
}

function compare(gigabytes: number) {
  const messages = withImages(gigabytes);
  const append = (pieces: Iterable<Buffer>) => (path: string) => {
    for (const piece of pieces) appendFileSync(path, piece);
  };
  const writers = {
    'ROS 1': append(ros1Pieces(messages)),
    MCAP: append(mcapPieces(messages, '')),
    'ROS 2 SQLite': (path: string) => fillDb3(new Database(path).exec('PRAGMA synchronous = OFF'), messages).close(),
  };
  console.log(
    '| Bag | Work | Time | Times a plain read | Peak memory | Longest wait to cancel |\n|---|---|---|---|---|---|',
  );
  for (const [kind, write] of Object.entries(writers)) {
    const folder = mkdtempSync(join(tmpdir(), 'azimuth-bench-'));
    try {
      const path = join(folder, 'bag');
      write(path);
      const plain = measure('read', path);
      for (const name of ['open', 'import']) {
        const { fixes, seconds, peakMb, longestSilenceMs } = measure(name, path);
        const size = `${(statSync(path).size / 1e9).toFixed(1)} GB`;
        const figures = `${seconds.toFixed(1)} s | ${(seconds / plain.seconds).toFixed(1)} | ${peakMb.toFixed(0)} MB`;
        console.log(`| ${kind}, ${size} | ${name} | ${figures} | ${longestSilenceMs.toFixed(0)} ms |`);
        if (fixes !== DURATION_S || peakMb > MOST_MB) process.exitCode = 1;
      }
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}

if (process.argv[2] in WORK) await work(process.argv[2], process.argv[3]);
else compare(Number(process.argv[2] ?? 2));
