import { writeSync } from 'node:fs';

const STANDARD_OUTPUT = 1;
const BATCH_CHARACTERS = 1 << 16;
const RETRY_MS = 2;

/**
 * Lines for standard output from code that never yields. `process.stdout` would queue them all in memory
 * behind a slow reader; this waits for the reader instead.
 */
export class BlockingOutput {
  private batch = '';

  line(text: string): void {
    this.batch += `${text}\n`;
    if (this.batch.length >= BATCH_CHARACTERS) this.flush();
  }

  flush(): void {
    const bytes = Buffer.from(this.batch);
    this.batch = '';
    for (let written = 0; written < bytes.length; ) {
      try {
        written += writeSync(STANDARD_OUTPUT, bytes, written);
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        // A reader such as `head` may close the pipe early, which is no failure.
        if (code === 'EPIPE' || code === 'EOF') process.exit(0);
        if (code !== 'EAGAIN') throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
      }
    }
  }
}
