// Plain JavaScript, because npm may run it with Node 20.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// `npx azimuth` in a checkout links the package anew each time, which would rebuild it before every command.
const isLinkedByNpx = process.env.npm_command === 'exec' && existsSync('out/main/cli.js');
if (!isLinkedByNpx) execSync('npm run build', { stdio: 'inherit' });
