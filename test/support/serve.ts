import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { findProgram } from './prerequisites.ts';

const BUILT_COMMAND = fileURLToPath(new URL('../../out/main/cli.js', import.meta.url));

export const OFFLINE_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Starts the built `azimuth serve` and waits for its address. `stop` gives its exit code. */
export async function startServe(dataFolder: string, command = BUILT_COMMAND) {
  const child = spawn(process.execPath, [command, 'serve', '--data', dataFolder]);
  let stderr = '';
  child.stderr.on('data', (chunk) => {
    stderr += chunk;
  });
  const closed = once(child, 'close');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), closed.then(() => [])]);
  if (!url) throw new Error(`azimuth serve did not start. Has \`npm run build\` been run?\n${stderr}`);
  return {
    url: url as string,
    pid: child.pid as number,
    async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
      child.kill(signal);
      return (await closed)[0];
    },
  };
}

/** AZIMUTH_CHROMIUM names any Chromium or Chrome; otherwise `chromium` is looked for on PATH. */
export function findChromium(): string | undefined {
  return process.env.AZIMUTH_CHROMIUM || findProgram('chromium');
}

export function launchChromium(executablePath = findChromium()) {
  return chromium.launch({ executablePath, args: OFFLINE_FLAGS });
}
