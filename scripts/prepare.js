// Plain JavaScript, because npm may run it with Node 20.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, lstatSync, mkdirSync, readdirSync, renameSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const run = (command) => execSync(command, { stdio: 'inherit' });

/**
 * To build a git URL, npm runs a second install in a temporary clone, and passes --global on to it. That one sets the
 * half-installed package aside and links the clone in its place, which leaves a link to nothing. This puts it back.
 */
function undoLinkToClone({ npm_config_global, npm_config_global_prefix, npm_package_name, _PACOTE_NO_PREPARE_ }) {
  if (npm_config_global !== 'true' || !_PACOTE_NO_PREPARE_) return;
  const folder = join(npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const installed = join(folder, npm_package_name);
  if (!lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  const setAside = readdirSync(folder).find((name) => name.startsWith(`.${npm_package_name}-`));
  unlinkSync(installed);
  if (setAside) renameSync(join(folder, setAside), installed);
  else mkdirSync(installed);
  // Dependencies that the first install unpacked meanwhile went through the link.
  if (existsSync('node_modules')) cpSync('node_modules', join(installed, 'node_modules'), { recursive: true });
}

// `npx azimuth` in a checkout links the package anew each time, which would rebuild it before every command.
const isLinkedByNpx = process.env.npm_command === 'exec' && existsSync('out/main/cli.js');
if (!isLinkedByNpx) {
  undoLinkToClone(process.env);
  // Nor does that second install fetch the build tools.
  if (!existsSync('node_modules/electron-vite')) run('npm ci --global=false --include=dev --ignore-scripts');
  run('npm run build --global=false');
}
