import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { sleepBlocker } from '../../electron/desktop/keep-awake.ts';
import { onStopRequest } from '../../electron/desktop/stop-requests.ts';
import { readPageFiles } from '../../electron/serve/page-files.ts';
import { startServer } from '../../electron/serve/server.ts';
import { defaultDataFolder } from '../../electron/service/data-folder.ts';
import { createWorkstation } from '../../electron/service/workstation.ts';
import { numberBetween } from '../options/option-values.ts';
import { printNote, printWarnings } from '../output/warnings.ts';

/** This file is two folders below the package, as source in cli/commands and as built in out/main. */
const RENDERER_FOLDER = resolve(fileURLToPath(import.meta.url), '../../../out/renderer');

interface ServeOptions {
  port: number;
  data?: string;
  open?: boolean;
}

export function define(command: Command): void {
  command
    .description('host the workstation for a browser, on this computer only')
    .option('--port <number>', 'the port on 127.0.0.1; 0 takes any free one', numberBetween(0, 65535), 0)
    .option('--data <folder>', "where recordings and profiles are kept (default: AZIMUTH_DATA, or the desktop app's)")
    .option('--open', 'open the page in the default browser')
    .action(serve);
}

async function serve(options: ServeOptions): Promise<void> {
  const page = readPageFiles(RENDERER_FOLDER);
  const dataFolder = options.data ? resolve(options.data) : defaultDataFolder();
  const stopped = new Promise((stop) => onStopRequest('azimuth', stop));
  const log = printNote;
  const workstation = createWorkstation({ dataFolder, hooks: { log, keepAwake: sleepBlocker(log) } });
  try {
    const server = await startServer(workstation, page, Math.round(options.port));
    printNote(`Recordings are kept in ${dataFolder}. Open this address, and press Ctrl+C to stop:`);
    process.stdout.write(`${server.url}\n`);
    if (options.open) openBrowser(server.url);
    await stopped;
    await server.close();
  } finally {
    await workstation.close();
  }
}

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [program, ...args] = openers[process.platform] ?? ['xdg-open'];
  spawn(program, [...args, url], { detached: true, stdio: 'ignore' })
    .on('error', () => printWarnings([`${program} could not be started. Open the address in a browser yourself.`]))
    .unref();
}
