#!/usr/bin/env node
// Plain JavaScript with no dependencies, because it must run on a Node that is too old for the rest.
const { existsSync, readdirSync } = require('node:fs');
const { join } = require('node:path');

/** better-sqlite3 crashes the process on anything older. */
const LEAST_NODE = [22, 12];
const PASSED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'];
const COMMAND = join(__dirname, '../out/command');
/** The command finds its workers and the window's files from here. */
const BESIDE_WORKERS = join(__dirname, '../out/main/cli.js');

function fail(message) {
  process.stderr.write(`azimuth: ${message}\n`);
  process.exit(1);
}

/** The binary of the optional `node` package. */
function findBundledNode() {
  try {
    const manifest = require.resolve('node/package.json');
    const binary = manifest.replace(/package\.json$/, process.platform === 'win32' ? 'bin/node.exe' : 'bin/node');
    return existsSync(binary) && binary !== process.execPath ? binary : undefined;
  } catch {
    return undefined;
  }
}

function restartUnder(node) {
  const { spawn } = require('node:child_process');
  const args = process.argv.slice(2);
  const stdio = ['inherit', 'inherit', 'inherit'];
  // The shell hands over `<(command)` as an open descriptor, which a child does not get unless it is listed.
  for (const [, descriptor] of args.join('\n').matchAll(/^\/(?:dev|proc\/self)\/fd\/(\d+)$/gm)) {
    stdio[descriptor] = Number(descriptor);
  }
  // V8's four compiler threads would push the main one off a smaller machine's cores.
  const threads = `--v8-pool-size=${Math.min(4, require('node:os').availableParallelism?.() ?? 4)}`;
  const child = spawn(node, [threads, __filename, ...args], {
    stdio: [...Array.from(stdio, (each) => each ?? 'ignore'), 'ipc'],
  });
  // On Windows this would be a hard kill, and Ctrl+C reaches every program of the console by itself.
  for (const signal of PASSED_SIGNALS) process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  child.on('error', (error) => fail(`cannot start ${node}: ${error.message}. Install Node 24, and run this again.`));
  child.on('exit', (code, signal) => {
    if (!signal) process.exit(code);
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (!existsSync(COMMAND)) fail('the command has not been built. Run: npm install');
if (major > LEAST_NODE[0] || (major === LEAST_NODE[0] && minor >= LEAST_NODE[1])) {
  // A launcher that is killed cannot pass a signal on, and a recorder left behind would keep its ports.
  // The handlers are called directly, since a signal to itself is a hard kill on Windows.
  process.on('disconnect', () => process.emit('SIGTERM') || process.kill(process.pid, 'SIGTERM'));
  process.channel?.unref();
  const entry = readdirSync(COMMAND).find((name) => name.startsWith('entry.'));
  require('./cached-scripts.js').runCached(COMMAND, entry, BESIDE_WORKERS);
} else {
  const advice = `needs Node ${LEAST_NODE.join('.')} or later, and this is ${process.version}. Install Node 24, or install azimuth again with its optional dependencies and their install scripts.`;
  restartUnder(findBundledNode() ?? fail(advice));
}
