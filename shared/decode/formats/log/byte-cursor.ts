const TEXT = new TextDecoder();

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** UTF-8, up to the first zero. */
export function textOf(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return TEXT.decode(end < 0 ? bytes : bytes.subarray(0, end));
}

export function uint64At(view: DataView, at: number): number {
  return view.getUint32(at, true) + view.getUint32(at + 4, true) * 2 ** 32;
}

/** Undefined if the work throws `RangeError`, as reading past the end of some bytes does. */
export function inRange<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Walks through chunks as if they were one array, holding only the record at hand. */
export class ByteCursor {
  bytes: Uint8Array = new Uint8Array(0);
  view = viewOf(this.bytes);
  /** The index in `bytes` of the next byte. `has` may move it. */
  at = 0;
  private readonly chunks: Iterator<Uint8Array>;
  private passed = 0;

  /** It never closes the chunks: whoever opened the file lets go of it. */
  constructor(chunks: Iterable<Uint8Array>) {
    this.chunks = chunks[Symbol.iterator]();
  }

  /** From the start of the data. */
  get position(): number {
    return this.passed + this.at;
  }

  /** Of the bytes at hand, which are all that remain once `has` has failed. */
  get left(): number {
    return this.bytes.length - this.at;
  }

  /** Makes `count` bytes readable from `at`, unless the data ends first. */
  has(count: number): boolean {
    return this.left >= count || this.fill(count);
  }

  /** The bytes stay valid. Fewer than `count` at the end of the data. */
  take(count: number): Uint8Array {
    this.has(count);
    const taken = this.bytes.subarray(this.at, this.at + count);
    this.at += taken.length;
    return taken;
  }

  /** Holds none of the bytes. False if the data ends first. */
  skip(count: number): boolean {
    let remaining = count;
    while (remaining > this.left) {
      remaining -= this.left;
      this.at = this.bytes.length;
      if (!this.fill(1)) return false;
    }
    this.at += remaining;
    return true;
  }

  private fill(count: number): boolean {
    const parts = this.left > 0 ? [this.bytes.subarray(this.at)] : [];
    let length = this.left;
    while (length < count) {
      const { done, value } = this.chunks.next();
      if (done) break;
      parts.push(value);
      length += value.length;
    }
    if (length === this.left) return false;
    this.passed += this.at;
    this.at = 0;
    this.bytes = parts.length === 1 ? parts[0] : joined(parts, length);
    this.view = viewOf(this.bytes);
    return length >= count;
  }
}

function joined(parts: Uint8Array[], length: number): Uint8Array {
  const whole = new Uint8Array(length);
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
