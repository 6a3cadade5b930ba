// node test/bench/batch.ts [LOGS]
// `batch` on many one-hour logs beside as many `analyze` commands, and its memory on a tenth of them. Needs GNU time.
import { spawnSync } from 'node:child_process';
import { linkSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const LAUNCHER = fileURLToPath(new URL('../../bin/azimuth.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'azimuth-bench-'));
const logs = Array.from({ length: Number(process.argv[2] ?? 100) }, (_, i) => `${i}.nmea`);

function measure(...args: string[]) {
  const startMs = performance.now();
  const run = spawnSync('time', ['-f', '%M', '-o', 'peak', process.execPath, LAUNCHER, ...args], {
    cwd: folder,
    maxBuffer: 1 << 28,
  });
  if (run.status !== 0) throw new Error(`${args[0]} failed: ${run.error ?? run.stderr}`);
  return {
    seconds: (performance.now() - startMs) / 1000,
    peakMb: Number(readFileSync(join(folder, 'peak'), 'utf8')) / 1024,
  };
}

try {
  measure('simulate', 'town', '--gnss-rate', '10', '--duration', '3600', '-o', 'hour.nmea');
  for (const log of logs) linkSync(join(folder, 'hour.nmea'), join(folder, log));
  const tenth = measure('batch', '--json', ...logs.slice(0, Math.ceil(logs.length / 10)));
  const all = measure('batch', '--json', ...logs);
  const singlyS = logs.reduce((sum, log) => sum + measure('analyze', '--json', log).seconds, 0);
  console.log(
    `${logs.length} logs: batch ${all.seconds.toFixed(1)} s, analyze ${singlyS.toFixed(1)} s, ratio ${(all.seconds / singlyS).toFixed(2)}`,
  );
  console.log(`Peak memory: ${all.peakMb.toFixed(0)} MB, and ${tenth.peakMb.toFixed(0)} MB for a tenth of them`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
