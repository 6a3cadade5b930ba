import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { MessageChannel, receiveMessageOnPort, SHARE_ENV, Worker } from 'node:worker_threads';

/** Node runs the TypeScript source directly, so these tests need no build. */
export const COMMAND_SOURCE = fileURLToPath(new URL('../../cli/main.ts', import.meta.url));

/** Serial ports and signals reach only a process's main thread. */
const NEED_A_PROCESS = ['record', 'ports', 'serve'];
const PATIENCE_MS = 600_000;

let thread: ReturnType<typeof startThread> | undefined;

/** Runs the command in this process, on a thread that keeps it loaded and lets the caller wait without `await`. */
export function azimuth(...args: string[]) {
  if (NEED_A_PROCESS.includes(args[0])) return azimuthProcess(...args);
  thread ??= startThread();
  return outcome(thread.ask(args));
}

/** Runs the command as a process of its own, which costs a start-up each time. */
export function azimuthProcess(...args: string[]) {
  return outcome(spawnSync(process.execPath, [COMMAND_SOURCE, ...args], { maxBuffer: 1 << 29 }));
}

/** The parsed output of a command that must succeed with `--json`. */
export function azimuthJson(...args: string[]) {
  const run = azimuth(...args, '--json');
  if (run.status !== 0) throw new Error(`azimuth ${args.join(' ')} failed: ${run.stderr}`);
  return JSON.parse(run.stdout);
}

function outcome({ status, stdout, stderr }) {
  const bytes = Buffer.from(stdout);
  return { status: status as number | null, stdout: bytes.toString(), stderr: Buffer.from(stderr).toString(), bytes };
}

function startThread() {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL('command-thread.ts', import.meta.url), {
    workerData: { port: port2, answered },
    transferList: [port2],
    env: SHARE_ENV,
    execArgv: [],
    // Or Node would ask the thread's own streams for more, which the thread has replaced.
    stdout: true,
    stderr: true,
  });
  worker.unref();
  return {
    ask(args: string[]) {
      const late = receiveMessageOnPort(port1)?.message;
      if (late) {
        thread = undefined;
        throw new Error(`The previous command failed after it had ended: ${Buffer.from(late.stderr)}`);
      }
      Atomics.store(answered, 0, 0);
      port1.postMessage(args);
      Atomics.wait(answered, 0, 0, PATIENCE_MS);
      const answer = receiveMessageOnPort(port1)?.message;
      if (!answer || answer.ended) thread = undefined;
      if (answer) return answer;
      void worker.terminate();
      throw new Error(`azimuth ${args.join(' ')} never ended.`);
    },
  };
}
