import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { RecordingStatus } from '../../shared/contract/session.ts';

const LOW_BYTES = 200e6;
const LOW_S = 3600;
const CHECK_INTERVAL_MS = 2000;
/** A commit that fails only for a moment, as when another connection writes, is no news. */
const FAILING_AFTER_MS = 500;

/** Warns before a recording's disk is full, and says so when writing fails. */
export class DiskWatch {
  private readonly path: string;
  private freeBytes = Number.NaN;
  private checkedMs = Number.NEGATIVE_INFINITY;
  private failure: { sinceMs: number; message: string } | undefined;

  constructor(path: string) {
    this.path = path;
  }

  committed(): void {
    this.failure = undefined;
  }

  failed(error: unknown): void {
    const message = error instanceof Error ? error.message : String(error);
    this.failure = { sinceMs: this.failure?.sinceMs ?? performance.now(), message };
  }

  status(bytesPerS: number): RecordingStatus['disk'] {
    const freeBytes = this.measure();
    if (this.failure && performance.now() - this.failure.sinceMs > FAILING_AFTER_MS) {
      const message = `${this.failure.message} What is stored is safe. New data waits in memory until it can be written.`;
      return { state: 'failing', freeBytes, message };
    }
    if (!(freeBytes < Math.max(LOW_BYTES, LOW_S * bytesPerS))) return { state: 'ok', freeBytes, message: null };
    const leftS = freeBytes / bytesPerS;
    const time = leftS < LOW_S ? `, enough for about ${Math.ceil(leftS / 60)} min` : '';
    const message = `Only ${(freeBytes / 1e6).toFixed(0)} MB are free for ${this.path}${time}. Free some space.`;
    return { state: 'low', freeBytes, message };
  }

  private measure(): number {
    if (performance.now() - this.checkedMs < CHECK_INTERVAL_MS) return this.freeBytes;
    this.checkedMs = performance.now();
    try {
      const { bavail, bsize } = statfsSync(dirname(this.path));
      this.freeBytes = bavail * bsize;
    } catch {
      this.freeBytes = Number.NaN;
    }
    return this.freeBytes;
  }
}
