import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { readRecordingFile } from '../../electron/storage/recording-reader.ts';
import { COMMAND_SOURCE } from './command.ts';

const PATIENCE_MS = 60_000;

/** Resolves to the first truthy value of `condition`. */
export async function until(condition) {
  const deadlineMs = performance.now() + PATIENCE_MS;
  while (performance.now() < deadlineMs) {
    const value = await condition();
    if (value) return value;
    await sleep(10);
  }
  throw new Error(`Never came true: ${condition}`);
}

/** Starts `azimuth record`. `ready` resolves when its ports are open. */
export function startRecord(args: string[], env = {}, within: string[] = []) {
  const [program, ...rest] = [...within, process.execPath, COMMAND_SOURCE, 'record', ...args];
  const child = spawn(program, rest, { env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  const says = (words: string) =>
    until(() => {
      if (output.stderr.includes(words)) return true;
      if (child.exitCode !== null) throw new Error(`record ended without saying "${words}": ${output.stderr}`);
      return false;
    });
  const stop = (signal: NodeJS.Signals = 'SIGINT') => {
    child.kill(signal);
    return ended;
  };
  return { child, ended, says, stop, ready: () => says('Recording to') };
}

/** The latest recording in a file, with each stream's bytes joined. */
export function storedRecording(path: string) {
  return readRecordingFile(path, (reader) => {
    const recording = reader.recordings.at(-1);
    const streams = recording.streams.map((stream) => {
      const chunks = [...reader.chunks(recording, { streams: [stream] })];
      return { ...stream, chunks, bytes: Buffer.concat(chunks.map(({ bytes }) => bytes)) };
    });
    const textOf = (role: string) => streams.find((stream) => stream.role === role)?.bytes.toString('latin1') ?? '';
    const eventsOf = (kind: string) => recording.events.filter((event) => event.kind === kind);
    return { ...recording, streams, textOf, eventsOf };
  });
}
