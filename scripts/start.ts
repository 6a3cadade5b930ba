import { spawn, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const PACKAGE_FOLDER = fileURLToPath(new URL('..', import.meta.url));
const DOWNLOAD_LIMIT_MS = 5 * 60_000;

/** The `electron` package downloads its binary when it is first asked for the path. */
function findElectron(): string | undefined {
  process.stderr.write('Looking for Electron, which is downloaded on first use…\n');
  const asked = spawnSync(process.execPath, ['--print', 'require("electron")'], {
    cwd: PACKAGE_FOLDER,
    encoding: 'utf8',
    timeout: DOWNLOAD_LIMIT_MS,
  });
  return asked.status === 0 ? asked.stdout.trim().split('\n').at(-1) : undefined;
}

function run(program: string, args: string[]): void {
  const child = spawn(program, args, { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  child.on('exit', (code) => process.exit(code ?? 1));
}

const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
const electron = hasDisplay ? findElectron() : undefined;
if (electron) run(electron, [PACKAGE_FOLDER, ...process.argv.slice(2)]);
else {
  const cause = hasDisplay
    ? 'The Electron binary could not be downloaded'
    : 'There is no display for the Electron window';
  process.stderr.write(`${cause}, so the workstation is served to a browser instead.\n`);
  const open = hasDisplay ? ['--open'] : [];
  run(process.execPath, [`${PACKAGE_FOLDER}bin/azimuth.js`, 'serve', ...open, ...process.argv.slice(2)]);
}
