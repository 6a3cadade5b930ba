import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UserError } from '../../../shared/text/user-error.ts';
import { LARGEST_INPUT_BYTES, TOO_LARGE } from './limits.ts';

let folder: string | undefined;
let spooled = 0;

function spoolFolder(): string {
  if (folder) return folder;
  const made = mkdtempSync(join(tmpdir(), 'azimuth-'));
  process.once('exit', () => rmSync(made, { recursive: true, force: true }));
  folder = made;
  return made;
}

/** Keeps bytes in a temporary file until this process or worker ends. */
export function spoolToFile(name: string, chunks: Iterable<Uint8Array>): { path: string; sizeBytes: number } {
  const path = join(spoolFolder(), String(spooled++));
  let sizeBytes = 0;
  writeFileSync(path, '');
  for (const chunk of chunks) {
    sizeBytes += chunk.length;
    if (sizeBytes > LARGEST_INPUT_BYTES) throw new UserError(`${name} holds ${TOO_LARGE}`);
    appendFileSync(path, chunk);
  }
  return { path, sizeBytes };
}
