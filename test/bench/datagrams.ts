// node test/bench/datagrams.ts [seconds]
// 2,000 datagrams a second on loopback, recorded by `azimuth record`, and as many by the window's main process with
// its live decoding. Each holds one numbered sentence. Linux only, since CPU time is read from /proc.
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readRecordingFile } from '../../electron/storage/recording-reader.ts';
import { formatSentence } from '../../shared/decode/protocols/nmea/sentence.ts';
import { COMMAND_SOURCE } from '../support/command.ts';

const DATAGRAMS_PER_S = 2000;
const durationS = Number(process.argv[2] ?? 600);
const datagram = (n) => formatSentence(`HCHDG,${(n % 3600) / 10},,,3.1,E,${n}`);

const SERVICE = `
  import { createWorkstation } from '${new URL('../../electron/service/workstation.ts', import.meta.url)}';
  const workstation = createWorkstation({ dataFolder: process.argv[1] });
  await workstation.call('connectLink', [{ port: process.argv[2] }]);
  await workstation.call('startRecording', [{}]);
  process.on('SIGINT', () => workstation.close());
  console.error('Recording');`;

const RECORDERS = {
  'azimuth record': (folder, port) => [COMMAND_SOURCE, 'record', '--port', port, '--db', join(folder, 'a.azdb')],
  'main process, with live decoding': (folder, port) => ['--input-type=module', '-e', SERVICE, folder, port],
};

async function boundSocket() {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return socket;
}

async function measure(name) {
  const [folder, socket, spare] = [
    mkdtempSync(join(tmpdir(), 'azimuth-bench-')),
    await boundSocket(),
    await boundSocket(),
  ];
  const { port } = spare.address();
  await once(spare.close(), 'close');
  const child = spawn(process.execPath, RECORDERS[name](folder, `udp://127.0.0.1:${port}`), {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  await once(child.stderr, 'data');
  const cpuS = () =>
    readFileSync(`/proc/${child.pid}/stat`, 'utf8')
      .split(' ')
      .slice(13, 15)
      .reduce((sum, ticks) => sum + ticks / 100, 0);
  const [startMs, startCpuS, total] = [performance.now(), cpuS(), DATAGRAMS_PER_S * durationS];
  for (let sent = 0; sent < total; await sleep(2)) {
    const due = Math.min(total, ((performance.now() - startMs) / 1000) * DATAGRAMS_PER_S);
    while (sent < due) socket.send(datagram(sent++), port, '127.0.0.1');
  }
  await sleep(2000);
  const share = (cpuS() - startCpuS) / durationS;
  const peakKb = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1];
  socket.close();
  child.kill('SIGINT');
  await once(child, 'close');

  const file = readdirSync(folder, { recursive: true }).find((each) => each.endsWith('.azdb'));
  let [stored, inPlace] = [0, 0];
  readRecordingFile(join(folder, file), (reader) => {
    for (const { bytes } of reader.chunks(reader.recordings[0]))
      inPlace += Buffer.from(bytes).toString() === datagram(stored++);
  });
  rmSync(folder, { recursive: true });
  const cells = [name, total, total - stored, inPlace === total ? 'yes' : 'NO', `${(100 * share).toFixed(1)}%`];
  console.log(`| ${cells.join(' | ')} | ${(peakKb / 1000).toFixed(0)} MB |`);
  if (inPlace !== total) process.exitCode = 1;
}

console.log(`${DATAGRAMS_PER_S} datagrams a second for ${durationS} s\n`);
console.log('| Recorder | Datagrams | Lost | Identical | Of one core | Peak memory |\n|---|---|---|---|---|---|');
await Promise.all(Object.keys(RECORDERS).map(measure));
