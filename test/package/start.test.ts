import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';

const PACKAGE_FOLDER = fileURLToPath(new URL('../..', import.meta.url));

/** `electron` is a shell script that stands in for the binary. Without one there is no display. */
function npmStart(electron?: string) {
  const folder = scratchFolder();
  for (const [name, script] of Object.entries({ electron, 'xdg-open': '' }))
    writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const env = {
    ...process.env,
    ...{ AZIMUTH_DATA: folder, ELECTRON_OVERRIDE_DIST_PATH: folder, PATH: `${folder}:${process.env.PATH}` },
    ...{ DISPLAY: electron ? ':99' : '', WAYLAND_DISPLAY: '' },
  };
  const npm = spawn('npm', ['start', '--silent', '--ignore-scripts'], { cwd: PACKAGE_FOLDER, env });
  onTestFinished(() => void npm.kill());
  const run = { npm, stderr: '', url: once(createInterface(npm.stdout), 'line').then(([line]) => line) };
  npm.stderr.on('data', (text) => {
    run.stderr += text;
  });
  return run;
}

describe.skipIf(process.platform !== 'linux')('npm start', () => {
  test('takes the server with it when it is terminated', async () => {
    const { npm, url } = npmStart();
    expect((await fetch(await url)).status).toBe(200);
    npm.kill('SIGTERM');
    // The pipes close only when the server has ended too.
    await once(npm, 'close');
    await expect(fetch(await url)).rejects.toThrow();
  });

  test('gives the remedy and serves the browser when Electron aborts', async () => {
    const run = npmStart('kill -TRAP $$');
    expect((await fetch(await run.url)).status).toBe(200);
    run.npm.kill('SIGTERM');
    await once(run.npm, 'close');
    expect(run.stderr).toMatch(/AppArmor.*\n.*chmod 4755 .*chrome-sandbox.*\n.*served to a browser/);
  });

  test('ends when the window is closed', async () => {
    const run = npmStart('exit 0');
    expect([await once(run.npm, 'close'), run.stderr]).toEqual([[0, null], expect.not.stringContaining('browser')]);
  });
});
