// node test/bench/flight.ts [IMUS]
// Reads simulated ArduPilot logs with three compasses and a 400 Hz IMU, solves the attitude and fits each compass.
import { spawnSync } from 'node:child_process';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { decode } from '../../electron/library.ts';
import { flightOf } from '../../shared/analysis/flight/fit-flight.ts';
import { analysisSettings } from '../../shared/analysis/types/settings.ts';
import { blankParameters, flownLog } from '../support/logs/flown-log.ts';

const MOST_MB = 1000;
/** Six times the flight may take this many times as long. */
const MOST_RATIO = 7.5;
const cpuS = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

async function work(path: string) {
  let [lastS, longestSilenceS] = [cpuS(), 0];
  const onProgress = () => {
    longestSilenceS = Math.max(longestSilenceS, cpuS() - lastS);
    lastS = cpuS();
  };
  const drive = await decode(path, { onProgress });
  const readS = cpuS();
  const { flight } = flightOf(drive, drive.tracks.receiver, analysisSettings(), onProgress);
  const peakMb = process.resourceUsage().maxRSS / 1024;
  console.log(JSON.stringify({ compasses: flight.compasses.length, readS, totalS: cpuS(), longestSilenceS, peakMb }));
}

async function compare(imus: number) {
  const folder = mkdtempSync(join(tmpdir(), 'azimuth-bench-'));
  const parameters = { ...blankParameters(), ...blankParameters('2'), ...blankParameters('3') };
  console.log('| Flight | Reading | In all, CPU | Peak memory | Longest wait for progress |\n|---|---|---|---|---|');
  try {
    const runs = [];
    for (const minutes of [10, 60]) {
      const path = join(folder, 'flight.bin');
      const log = flownLog({ parameters, durationS: 60 * minutes, imuHz: 400, imus, compasses: 3 });
      await pipeline(log, createWriteStream(path, { highWaterMark: 1 << 22 }));
      const run = spawnSync(process.execPath, [fileURLToPath(import.meta.url), 'work', path], { encoding: 'utf8' });
      if (run.status !== 0) throw new Error(run.stderr);
      runs.push(JSON.parse(run.stdout));
      const { compasses, readS, totalS, peakMb, longestSilenceS } = runs.at(-1);
      const times = `${readS.toFixed(1)} s | ${totalS.toFixed(1)} s`;
      console.log(`| ${minutes} min | ${times} | ${peakMb.toFixed(0)} MB | ${longestSilenceS.toFixed(1)} s |`);
      if (compasses !== 3 || peakMb > MOST_MB) process.exitCode = 1;
    }
    if (runs[1].totalS > MOST_RATIO * runs[0].totalS) process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

await (process.argv[2] === 'work' ? work(process.argv[3]) : compare(Number(process.argv[2] ?? 1)));
