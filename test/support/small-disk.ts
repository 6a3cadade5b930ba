import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A real file system of this size for the calling test. Undefined where this user may not mount one. */
export function smallDisk(size: string): { folder: string; makeReadOnly(): void } | undefined {
  const folder = mkdtempSync(join(tmpdir(), 'azimuth-disk-'));
  const mounted = spawnSync('mount', ['-t', 'tmpfs', '-o', `size=${size}`, 'tmpfs', folder]).status === 0;
  onTestFinished(() => {
    if (mounted) spawnSync('umount', ['-l', folder]);
    rmSync(folder, { recursive: true, force: true });
  });
  const makeReadOnly = () => {
    if (spawnSync('mount', ['-o', 'remount,ro', folder]).status !== 0) throw new Error(`${folder} is still writable`);
  };
  return mounted ? { folder, makeReadOnly } : undefined;
}
