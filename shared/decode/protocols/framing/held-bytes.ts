/** The start of a frame that waits for its end, with the arrival time of each chunk in it. */
export class HeldBytes {
  /** Where the chunk last asked about with `arrivalAt` ends. */
  chunkEnd = 0;
  private buffer = new Uint8Array(1024);
  private length = 0;
  /** Of the first `chunks`. The lists are reused, since a port's chunks are only a line or so each. */
  private readonly ends: number[] = [];
  private readonly arrivalsS: number[] = [];
  private chunks = 0;
  private cursor = 0;

  /** The held bytes followed by a new chunk. Valid until `keepFrom`. */
  join(chunk: Uint8Array, hostS: number): Uint8Array {
    this.cursor = 0;
    this.ends[this.chunks] = this.length + chunk.length;
    this.arrivalsS[this.chunks++] = hostS;
    if (this.length === 0) return chunk;
    this.write(chunk, this.length);
    return this.buffer.subarray(0, this.length);
  }

  /** Offsets into the joined bytes must be asked for in rising order. */
  arrivalAt(offset: number): number {
    while (this.cursor < this.chunks - 1 && this.ends[this.cursor] <= offset) this.cursor++;
    this.chunkEnd = this.ends[this.cursor];
    return this.arrivalsS[this.cursor];
  }

  keepFrom(joined: Uint8Array, offset: number): void {
    if (offset === joined.length) {
      this.length = this.chunks = 0;
      return;
    }
    if (offset === 0 && this.length > 0) return;
    this.arrivalAt(offset);
    this.chunks -= this.cursor;
    for (let i = 0; i < this.chunks; i++) {
      this.ends[i] = this.ends[this.cursor + i] - offset;
      this.arrivalsS[i] = this.arrivalsS[this.cursor + i];
    }
    this.length = joined.length - offset;
    if (this.length > this.buffer.length) this.buffer = new Uint8Array(2 * this.length);
    for (let i = 0; i < this.length; i++) this.buffer[i] = joined[offset + i];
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
