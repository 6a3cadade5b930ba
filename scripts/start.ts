import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { onStopRequest } from '../electron/desktop/stop-requests.ts';

const PACKAGE_FOLDER = fileURLToPath(new URL('..', import.meta.url));
const DOWNLOAD_LIMIT_MS = 5 * 60_000;
/** An Electron that fails within this never got as far as a window. */
const EARLY_MS = 20_000;
const ARGS = process.argv.slice(2);

let child: ChildProcess | undefined;
let isStopping = false;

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

async function exitCodeOf(started: ChildProcess): Promise<number> {
  child = started;
  const [code] = await once(started, 'exit').catch(() => []);
  return code ?? 1;
}

/** Over the channel the server learns that this process has gone, however it went. */
function serve(cause: string, args: string[]): Promise<number> {
  process.stderr.write(`${cause}, so the workstation is served to a browser instead.\n`);
  const command = [join(PACKAGE_FOLDER, 'bin', 'azimuth.js'), 'serve', ...args];
  return exitCodeOf(spawn(process.execPath, command, { stdio: ['inherit', 'inherit', 'inherit', 'ipc'] }));
}

/** The rest were meant for Electron. */
function argsOfServe(): string[] {
  const options = { port: { type: 'string' }, data: { type: 'string' } } as const;
  const { values } = parseArgs({ args: ARGS, options, strict: false });
  return Object.keys(options).flatMap((name) => (name in values ? `--${name}=${values[name]}` : []));
}

function sandboxRemedy(electron: string): string {
  const helper = `'${join(dirname(electron), 'chrome-sandbox').replaceAll("'", "'\\''")}'`;
  return [
    'If the message above names the sandbox, AppArmor has blocked it, as on Ubuntu 24.04 and later. For the window, run once:',
    `  sudo chown root ${helper} && sudo chmod 4755 ${helper}\n`,
  ].join('\n');
}

async function start(): Promise<number> {
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  const electron = hasDisplay ? findElectron() : undefined;
  onStopRequest('start.ts', (signal) => {
    isStopping = true;
    // On Windows this would be a hard kill, and Ctrl+C reaches every program of the console by itself.
    if (process.platform !== 'win32') child?.kill(signal);
  });
  if (!hasDisplay) return serve('There is no display for the Electron window', ARGS);
  if (!electron) return serve('The Electron binary could not be downloaded', ['--open', ...ARGS]);

  const startedMs = performance.now();
  const code = await exitCodeOf(spawn(electron, [PACKAGE_FOLDER, ...ARGS], { stdio: 'inherit' }));
  if (code === 0 || isStopping || performance.now() - startedMs > EARLY_MS) return code;
  if (process.platform === 'linux') process.stderr.write(sandboxRemedy(electron));
  return serve('Electron could not open its window', ['--open', ...argsOfServe()]);
}

process.exit(await start());
