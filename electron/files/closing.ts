/** Lends something that is open for the length of one synchronous function. */
export function closing<Open extends { close(): unknown }, Result>(open: Open, use: (open: Open) => Result): Result {
  try {
    return use(open);
  } finally {
    open.close();
  }
}
