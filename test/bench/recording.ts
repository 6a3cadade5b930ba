// node test/bench/recording.ts [seconds]
// Two pseudo-terminals at the byte rate of 921,600 baud, recorded by `azimuth record`, and two more by the
// window's main process with its live decoding. Linux only, since CPU time is read from /proc.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readRecordingFile } from '../../electron/storage/recording-reader.ts';
import { simulateDrive } from '../../shared/simulation/simulate-drive.ts';
import { COMMAND_SOURCE } from '../support/command.ts';
import { plugIn } from '../support/pseudo-terminal.ts';

const BAUD = 921_600;
const BYTES_PER_S = BAUD / 10;
/** About one 512-byte packet of a USB adapter. 1 is the worst case: a read for each USB frame. */
const SEND_INTERVAL_MS = Number(process.env.SEND_INTERVAL_MS ?? 5);
const TICKS_PER_S = 100;
const durationS = Number(process.argv[2] ?? 600);

const SERVICE = `
  import { createWorkstation } from '${new URL('../../electron/service/workstation.ts', import.meta.url)}';
  import { encodeMessage } from '${new URL('../../shared/contract/wire.ts', import.meta.url)}';
  const [dataFolder, ...ports] = process.argv.slice(1);
  const workstation = createWorkstation({ dataFolder });
  workstation.subscribe((event, payload) => encodeMessage({ event, payload }));
  for (const port of ports) await workstation.call('connectLink', [{ port, baud: ${BAUD} }]);
  await workstation.call('startRecording', [{}]);
  process.on('SIGINT', () => workstation.close());
  console.error('Recording');`;

const RECORDERS = {
  'azimuth record': (folder, a, b) => [
    COMMAND_SOURCE,
    'record',
    '--gnss',
    `${a}:${BAUD}`,
    '--compass',
    `${b}:${BAUD}`,
    '--db',
    join(folder, 'a.azdb'),
  ],
  'main process, with live decoding': (folder, a, b) => ['--input-type=module', '-e', SERVICE, folder, a, b],
};

/** Simulated messages at rates that fill the line. */
function* wireBytes(stream) {
  const rates = stream === 'gnss' ? { gnssRateHz: 500, compassRateHz: 0.01 } : { gnssRateHz: 0.01, compassRateHz: 750 };
  const simulation = simulateDrive({
    scenario: 'town',
    restS: 0,
    durationS: 1e6,
    compassFormat: 'vectornav',
    ...rates,
  });
  for (const chunk of simulation.chunks()) if (chunk.stream === stream) yield chunk.bytes;
}

async function send(terminal, stream) {
  const messages = wireBytes(stream);
  const hash = createHash('sha256');
  const startMs = performance.now();
  let sentBytes = 0;
  while (sentBytes < durationS * BYTES_PER_S) {
    await sleep(SEND_INTERVAL_MS);
    const due = [];
    for (const dueBytes = ((performance.now() - startMs) / 1000) * BYTES_PER_S; sentBytes < dueBytes; ) {
      due.push(messages.next().value);
      sentBytes += due.at(-1).length;
    }
    hash.update(Buffer.concat(due));
    void terminal.send(Buffer.concat(due));
  }
  return { sentBytes, digest: hash.digest('hex') };
}

function cpuS(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_S;
}

function readBack(path, ports) {
  return readRecordingFile(path, (reader) => {
    const [recording] = reader.recordings;
    return ports.map((port) => {
      const stream = recording.streams.find(({ name }) => name === port);
      const hash = createHash('sha256');
      let [chunks, longestPauseS, lastS] = [0, 0, Number.NaN];
      for (const { bytes, elapsedS } of reader.chunks(recording, { streams: [stream] })) {
        hash.update(bytes);
        chunks++;
        longestPauseS = Math.max(longestPauseS, elapsedS - lastS || 0);
        lastS = elapsedS;
      }
      return { storedBytes: stream.sizeBytes, digest: hash.digest('hex'), chunks, longestPauseS };
    });
  });
}

async function measure(name) {
  const folder = mkdtempSync(join(tmpdir(), 'azimuth-bench-'));
  const terminals = [await plugIn(join(folder, 'a')), await plugIn(join(folder, 'b'))];
  const ports = terminals.map(({ path }) => path);
  const child = spawn(process.execPath, RECORDERS[name](folder, ...ports), { stdio: ['ignore', 'ignore', 'pipe'] });
  await once(child.stderr, 'data');
  const cpuBeforeS = cpuS(child.pid);
  const sent = await Promise.all([send(terminals[0], 'gnss'), send(terminals[1], 'compass')]);
  await sleep(1000);
  const share = (cpuS(child.pid) - cpuBeforeS) / durationS;
  const peakKb = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]);
  child.kill('SIGINT');
  await once(child, 'exit');
  await Promise.all(terminals.map((terminal) => terminal.unplug()));

  const path = join(
    folder,
    readdirSync(folder, { recursive: true }).find((file) => file.endsWith('.azdb')),
  );
  const stored = readBack(path, ports);
  const sum = (list, key) => list.reduce((total, each) => total + each[key], 0);
  const identical = stored.every(({ digest }, index) => digest === sent[index].digest);
  const cells = [
    name,
    sum(sent, 'sentBytes'),
    sum(sent, 'sentBytes') - sum(stored, 'storedBytes'),
    identical ? 'yes' : 'NO',
    `${(100 * share).toFixed(1)}%`,
    `${(peakKb / 1000).toFixed(0)} MB`,
    (sum(stored, 'chunks') / durationS).toFixed(0),
    `${(1000 * Math.max(...stored.map(({ longestPauseS }) => longestPauseS))).toFixed(0)} ms`,
    `${(statSync(path).size / 1e6).toFixed(1)} MB`,
  ];
  console.log(`| ${cells.join(' | ')} |`);
  rmSync(folder, { recursive: true });
  if (!identical) process.exitCode = 1;
}

console.log(`Two ports at ${BAUD} baud for ${durationS} s\n`);
console.log(
  '| Recorder | Bytes sent | Lost | Identical | Of one core | Peak memory | Chunks a second | Longest pause | File |',
);
console.log('|---|---|---|---|---|---|---|---|---|');
await Promise.all(Object.keys(RECORDERS).map(measure));
