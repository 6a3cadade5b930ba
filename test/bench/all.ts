// npm run bench [-- NAME...]
// Runs the speed benchmarks one after the other. Each also runs alone, and names its options in its first lines.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const BENCHMARKS = ['commands', 'batch', 'recording', 'datagrams', 'live-screen', 'desk', 'bag', 'flight'];

for (const name of process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS) {
  console.log(`\n## ${name}\n`);
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(`${name}.ts`, import.meta.url))], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
