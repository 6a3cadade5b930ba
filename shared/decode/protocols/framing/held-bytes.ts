/** The start of a frame that waits for its end, with the arrival time of each chunk in it. */
export class HeldBytes {
  /** Where the chunk last asked about with `arrivalAt` ends. */
  chunkEnd = 0;
  private buffer = new Uint8Array(1024);
  private length = 0;
  private ends: number[] = [];
  private arrivalsS: number[] = [];
  private cursor = 0;

  /** The held bytes followed by a new chunk. Valid until `keepFrom`. */
  join(chunk: Uint8Array, hostS: number): Uint8Array {
    this.cursor = 0;
    this.ends.push(this.length + chunk.length);
    this.arrivalsS.push(hostS);
    if (this.length === 0) return chunk;
    this.write(chunk, this.length);
    return this.buffer.subarray(0, this.length);
  }

  /** Offsets into the joined bytes must be asked for in rising order. */
  arrivalAt(offset: number): number {
    while (this.ends[this.cursor] <= offset) this.cursor++;
    this.chunkEnd = this.ends[this.cursor];
    return this.arrivalsS[this.cursor];
  }

  keepFrom(joined: Uint8Array, offset: number): void {
    if (offset === joined.length) {
      this.length = this.ends.length = this.arrivalsS.length = 0;
      return;
    }
    if (offset === 0 && this.length > 0) return;
    this.arrivalAt(offset);
    this.ends = this.ends.slice(this.cursor).map((end) => end - offset);
    this.arrivalsS = this.arrivalsS.slice(this.cursor);
    this.write(joined.subarray(offset), 0);
  }

  private write(bytes: Uint8Array, at: number): void {
    if (at + bytes.length > this.buffer.length) {
      const grown = new Uint8Array(2 * (at + bytes.length));
      grown.set(this.buffer.subarray(0, at));
      this.buffer = grown;
    }
    this.buffer.set(bytes, at);
    this.length = at + bytes.length;
  }
}
