import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Node runs the TypeScript source directly, so these tests need no build. */
export const COMMAND_SOURCE = fileURLToPath(new URL('../../cli/main.ts', import.meta.url));

export function azimuth(...args: string[]) {
  const run = spawnSync(process.execPath, [COMMAND_SOURCE, ...args], { maxBuffer: 1 << 29 });
  return { status: run.status, stdout: run.stdout.toString(), stderr: run.stderr.toString(), bytes: run.stdout };
}

/** The parsed output of a command that must succeed with `--json`. */
export function azimuthJson(...args: string[]) {
  const run = azimuth(...args, '--json');
  if (run.status !== 0) throw new Error(`azimuth ${args.join(' ')} failed: ${run.stderr}`);
  return JSON.parse(run.stdout);
}
