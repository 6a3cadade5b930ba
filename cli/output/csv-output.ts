import { writeSync } from 'node:fs';

const STANDARD_OUTPUT = 1;
const BATCH_BYTES = 1 << 16;
const LONGEST_ROW_BYTES = 4096;
const RETRY_MS = 2;
const [COMMA, LINE_FEED, MINUS, POINT, ZERO] = Buffer.from(',\n-.0');
const POWERS_OF_TEN = Array.from({ length: 10 }, (_, power) => 10 ** power);

/**
 * Rows for standard output from code that never yields. `process.stdout` would queue them all in memory behind a slow
 * reader; this waits for the reader instead. Numbers go straight into bytes, since their strings would take a sixth of
 * a raw solution's time.
 */
export class CsvOutput {
  private readonly bytes = new Uint8Array(BATCH_BYTES + LONGEST_ROW_BYTES);
  private length = 0;

  /** Nothing is written until rows follow, or `flush` is called. */
  constructor(header: string) {
    this.text(header);
    this.endRow();
  }

  /** In ASCII. */
  text(cell: string): void {
    for (let i = 0; i < cell.length; i++) this.bytes[this.length + i] = cell.charCodeAt(i);
    this.length += cell.length;
    this.bytes[this.length++] = COMMA;
  }

  /** The cell is empty if the value is unknown. */
  number(value: number, decimals: number): void {
    const scale = POWERS_OF_TEN[decimals];
    const count = Math.round(Math.abs(value) * scale);
    const whole = Math.floor(count / scale);
    if (!(whole < 2 ** 31)) {
      this.text(Number.isFinite(value) ? value.toFixed(decimals) : '');
      return;
    }
    if (value < 0 && count > 0) this.bytes[this.length++] = MINUS;
    let width = 1;
    while (width < POWERS_OF_TEN.length && whole >= POWERS_OF_TEN[width]) width++;
    this.digits(whole, width, decimals > 0 ? POINT : COMMA);
    if (decimals > 0) this.digits(count - whole * scale, decimals, COMMA);
  }

  endRow(): void {
    this.bytes[this.length - 1] = LINE_FEED;
    if (this.length >= BATCH_BYTES) this.flush();
  }

  flush(): void {
    const bytes = this.bytes.subarray(0, this.length);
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
    this.length = 0;
  }

  private digits(whole: number, width: number, ending: number): void {
    const { bytes, length } = this;
    for (let at = length + width - 1, rest = whole | 0; at >= length; at--, rest = (rest / 10) | 0)
      bytes[at] = ZERO + (rest % 10);
    bytes[length + width] = ending;
    this.length += width + 1;
  }
}
