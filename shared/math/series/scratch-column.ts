/** Working memory for one function. Touching a fresh column of a day's length takes longer than a pass over it. */
export class ScratchColumn {
  private values = new Float64Array(0);

  /** Holds old values, and is valid until the next call. */
  take(length: number): Float64Array {
    if (length > this.values.length) this.values = new Float64Array(length);
    return this.values.subarray(0, length);
  }
}
