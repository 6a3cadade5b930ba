// Runs before `npm start` and `npm test`. Plain JavaScript with no dependencies, because nothing may be installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SOURCE_FOLDERS = ['shared', 'electron', 'renderer', 'cli'];
const BUILT_LAST = 'out/types/electron/library.d.ts';

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined);
const changedMs = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function step(doing, command, remedy) {
  process.stderr.write(`${doing}…\n`);
  if (spawnSync(command, { stdio: 'inherit', shell: true }).status === 0) return;
  process.stderr.write(`"${command}" failed, for the reason above. ${remedy}\n`);
  process.exit(1);
}

function isInstalled() {
  const { packages } = readJson('package-lock.json');
  const { dependencies, devDependencies } = readJson('package.json');
  return Object.keys({ ...dependencies, ...devDependencies })
    .map((name) => `node_modules/${name}`)
    .every((folder) => readJson(`${folder}/package.json`)?.version === packages[folder]?.version);
}

function isBuilt() {
  const builtMs = changedMs(BUILT_LAST);
  return SOURCE_FOLDERS.every((folder) =>
    readdirSync(folder, { recursive: true }).every((path) => changedMs(join(folder, path)) < builtMs),
  );
}

if (!isInstalled()) {
  const command = 'npm install --no-save --include=dev --include=optional --no-audit --no-fund --loglevel=error';
  step('Installing the packages, which is needed once', command, 'Check the network, and run this again.');
}
if (!isBuilt()) step('Building', 'npm run build', 'Delete node_modules, and run this again.');
