import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export interface PseudoTerminal {
  /** The serial port to give to the product. Bytes sent before it is open are discarded by the opening. */
  path: string;
  /** Resolves when socat has taken the bytes, so a full port slows the sender down. */
  send(bytes: Uint8Array | string): Promise<void>;
  /** All that the product has written to the port. */
  received(): Buffer;
  onReceive(listener: (bytes: Buffer) => void): void;
  /** The rate that the product has set. */
  baud(): number;
  /** Like pulling the cable. Call it at the end of every test; plug in again with `plugIn(path)`. */
  unplug(): Promise<void>;
}

/** A real pseudo-terminal at `path`, whose other end is the calling test. Needs socat: see `findProgram`. */
export async function plugIn(path: string): Promise<PseudoTerminal> {
  const socat = spawn('socat', [`pty,rawer,link=${path}`, 'stdio'], { stdio: ['pipe', 'pipe', 'ignore'] });
  const exited = once(socat, 'exit');
  const received: Buffer[] = [];
  socat.stdout.on('data', (bytes) => received.push(bytes));
  // A sender may still be running when the cable is pulled.
  socat.stdin.on('error', () => {});
  while (!existsSync(path)) {
    if (socat.exitCode !== null) throw new Error(`socat could not make ${path}`);
    await sleep(5);
  }
  let unplugged = false;
  return {
    path,
    send: (bytes) => new Promise((resolve) => socat.stdin.write(bytes, () => resolve())),
    received: () => Buffer.concat(received),
    onReceive: (listener) => void socat.stdout.on('data', listener),
    baud: () => Number(execFileSync('stty', [process.platform === 'linux' ? '-F' : '-f', path, 'speed'])),
    async unplug() {
      if (unplugged) return;
      unplugged = true;
      socat.kill('SIGKILL');
      await exited;
      rmSync(path, { force: true });
    },
  };
}
