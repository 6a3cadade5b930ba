// Plays the part of a process for cli/main.ts, once for each list of arguments that command.ts sends.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { Writable } from 'node:stream';
import { workerData } from 'node:worker_threads';

const { port, answered } = workerData;
const MAIN = new URL('../../cli/main.ts', import.meta.url);

let written: Record<'stdout' | 'stderr', Buffer[]>;
let runs = 0;

function capture(name: keyof typeof written): void {
  const write = (chunk, _encoding, done) => {
    written[name].push(Buffer.from(chunk));
    done();
  };
  Object.defineProperty(process, name, { value: new Writable({ write }), configurable: true });
}

function answer(ended: boolean): void {
  const [stdout, stderr] = [written.stdout, written.stderr].map((chunks) => Buffer.concat(chunks));
  port.postMessage({ status: process.exitCode ?? 0, stdout, stderr, ended });
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

const { writeSync } = fs;
fs.writeSync = (descriptor, bytes, ...rest) => {
  if (descriptor !== 1) return writeSync(descriptor, bytes, ...rest);
  const chunk = Buffer.from(bytes).subarray(rest[0] ?? 0);
  written.stdout.push(chunk);
  return chunk.length;
};
syncBuiltinESMExports();

process.on('uncaughtException', (error) => {
  process.stderr.write(`${error.stack}\n`);
  process.exit(1);
});
process.on('exit', () => answer(true));
const ownExitListeners = process.listenerCount('exit');

port.on('message', async (args: string[]) => {
  written = { stdout: [], stderr: [] };
  capture('stdout');
  capture('stderr');
  process.exitCode = undefined;
  process.argv = [process.execPath, MAIN.pathname, ...args];
  // A new address runs main.ts anew, and what it imports stays loaded.
  await (await import(`${MAIN}?run=${runs++}`)).finished;
  // Temporary files are removed on exit, so a command that made some ends its thread.
  if (process.listenerCount('exit') > ownExitListeners) process.exit();
  answer(false);
});
