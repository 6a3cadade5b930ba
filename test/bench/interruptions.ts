// node test/bench/interruptions.ts [rounds]
// How much a kill of `azimuth record` loses, and how soon it reads a replugged pseudo-terminal again.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SeededRandom } from '../../shared/math/statistics/random.ts';
import { median } from '../../shared/math/statistics/samples.ts';
import { plugIn } from '../support/pseudo-terminal.ts';
import { startRecord, storedRecording } from '../support/recording-run.ts';

const rounds = Number(process.argv[2] ?? 50);
const random = new SeededRandom(1);

/** Sends `name` and the time every 2 ms, and returns the function that pulls the cable. */
async function sendTimes(path, name) {
  const terminal = await plugIn(path);
  const timer = setInterval(() => terminal.send(`${name} ${performance.now()};\n`), 2);
  return () => {
    clearInterval(timer);
    return terminal.unplug();
  };
}

async function round() {
  const folder = mkdtempSync(join(tmpdir(), 'azimuth-bench-'));
  const [port, db] = [join(folder, 'port'), join(folder, 'a.azdb')];
  const unplugFirst = await sendTimes(port, 'before');
  const run = startRecord(['--gnss', `${port}:115200`, '--db', db]);
  await run.ready();
  await unplugFirst();
  await sleep(100 + 200 * random.uniform());
  const returnedMs = performance.now();
  const unplug = await sendTimes(port, 'after');
  await sleep(2000 + 200 * random.uniform());
  const killedMs = performance.now();
  await run.stop('SIGKILL');
  await unplug();
  const timesMs = [
    ...storedRecording(db)
      .textOf('gnss')
      .matchAll(/after ([\d.]+);/g),
  ].map(([, text]) => Number(text));
  rmSync(folder, { recursive: true });
  return { reopenedMs: timesMs[0] - returnedMs, lostMs: killedMs - timesMs.at(-1) };
}

const results = [];
while (results.length < rounds) results.push(await round());
console.log(`| In ${rounds} rounds | Median | Most |\n|---|---|---|`);
for (const [key, label] of [
  ['lostMs', 'Lost to a kill'],
  ['reopenedMs', 'From replug to the first byte kept'],
]) {
  const valuesMs = results.map((result) => result[key]);
  console.log(`| ${label} | ${median(valuesMs).toFixed(0)} ms | ${Math.max(...valuesMs).toFixed(0)} ms |`);
}
