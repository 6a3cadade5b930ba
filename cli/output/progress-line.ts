/** Work that ends sooner shows nothing. */
const FIRST_SHOWN_MS = 500;
const REDRAW_MS = 100;

/** Runs the work with a percentage on standard error, if that is a terminal. */
export function withProgress<Result>(label: string, work: (onProgress?: (share: number) => void) => Result): Result {
  if (!process.stderr.isTTY) return work();
  let dueMs = performance.now() + FIRST_SHOWN_MS;
  let shown = false;
  try {
    return work((share) => {
      if (performance.now() < dueMs) return;
      dueMs = performance.now() + REDRAW_MS;
      shown = true;
      process.stderr.write(`\r${label} ${Math.floor(share * 100)}%`);
    });
  } finally {
    if (shown) process.stderr.write('\r\x1b[K');
  }
}
