import { promisify } from 'node:util';
import { Connection } from './connection.ts';

/** Twenty times what the fastest serial port carries. More would take the time and memory that other links need. */
const MOST_BYTES_PER_S = 2e6;
/** What may come at once, as from a server that has a backlog. */
const BURST_BYTES = 16e6;
/** What a chunk costs beside its bytes. */
const CHUNK_BYTES = 100;
const FLOOD_TOLD_FOR_MS = 5000;
const DROPPING_MS = 1000;

interface Transport {
  write(bytes: Uint8Array, done: (error?: Error | null) => void): void;
  close(): void;
  /** A stream can be held back. Datagrams cannot. */
  flow?: { pause(): void; resume(): void };
}

/** What the links over a network share, with the limit on a peer that floods. */
export class NetworkConnection extends Connection {
  /** What the peer has shown to be wrong. */
  problem: string | null = null;
  private readonly transport: Transport;
  private creditBytes = BURST_BYTES;
  private creditedMs = performance.now();
  private floodedMs = Number.NEGATIVE_INFINITY;

  constructor(transport: Transport) {
    super();
    this.transport = transport;
    // Until its holder has set the listeners.
    this.holdBack(0);
  }

  override advice(): string | null {
    if (performance.now() - this.floodedMs > FLOOD_TOLD_FOR_MS) return this.problem;
    const cure = this.transport.flow ? 'It is held back, so its data comes late' : 'The excess is dropped';
    return `It sends more than ${MOST_BYTES_PER_S / 1e6} MB a second. ${cure}. Check what is sending.`;
  }

  deliver(bytes: Uint8Array, wireBytes = bytes.length, waitedS = 0): void {
    const nowMs = performance.now();
    const { flow } = this.transport;
    if (this.closing || (!flow && nowMs - this.floodedMs < DROPPING_MS)) return;
    const earnedBytes = ((nowMs - this.creditedMs) / 1000) * MOST_BYTES_PER_S;
    this.creditBytes = Math.min(BURST_BYTES, this.creditBytes + earnedBytes) - wireBytes - CHUNK_BYTES;
    this.creditedMs = nowMs;
    if (bytes.length > 0) this.onBytes(bytes, waitedS);
    if (this.creditBytes < 0) this.floodedMs = nowMs;
    if (this.creditBytes < 0 && !flow) this.onDropped?.(DROPPING_MS / 1000);
    // Also within a burst, for as long as the decoding took, so that other links have half of the time.
    else if (this.creditBytes < BURST_BYTES - MOST_BYTES_PER_S / 10)
      this.holdBack(Math.max(performance.now() - nowMs, (-1000 * this.creditBytes) / MOST_BYTES_PER_S));
  }

  write(bytes: Uint8Array): Promise<void> {
    return promisify(this.transport.write)(bytes);
  }

  protected async release(): Promise<void> {
    this.transport.close();
  }

  private holdBack(forMs: number): void {
    const { flow } = this.transport;
    if (!flow) return;
    flow.pause();
    setTimeout(() => flow.resume(), forMs).unref();
  }
}
