import { appendFileSync, renameSync, statSync } from 'node:fs';

export const LONGEST_LOG_BYTES = 1 << 20;

/** Appends a dated line for bug reports, keeping one older file beside it. */
export function appendToLog(path: string, message: string): void {
  try {
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > LONGEST_LOG_BYTES) renameSync(path, `${path}.old`);
    appendFileSync(path, `${new Date().toISOString()} ${message}\n`);
  } catch {
    // A full disk is when the recorder has most to say, and must not be stopped by saying it.
  }
}
