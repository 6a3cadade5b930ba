import { packBatch } from '../storage/batch.ts';
import type { Chunk, PortStream, RecordingEvent } from '../storage/recording-format.ts';
import type { RecordingWriter } from '../storage/recording-writer.ts';
import type { Write } from './durable-log.ts';

interface QueuedStream {
  stream: number;
  definition: PortStream;
  chunks: Chunk[];
  /** The span of data that could not be kept, while it lasts. */
  loss: RecordingEvent | undefined;
}

/** While the disk refuses: twenty minutes of two ports at 921,600 baud, and hours of an ordinary drive. */
const MOST_WAITING_BYTES = 256e6;
/** What a write costs in memory beside its bytes. */
const WRITE_OVERHEAD_BYTES = 500;

/** All that is to go into a recording and has not yet been committed. Streams are named by their ports. */
export class RecordingQueue {
  readonly writes: Write[] = [];
  /** Of the ports. */
  bytes = 0;
  /** With their arrival times. */
  storedBytes = 0;
  hasLost = false;
  private readonly streams = new Map<string, QueuedStream>();
  private readonly mostWaitingBytes: number;
  private events = 0;
  private full = false;

  constructor(mostWaitingBytes = MOST_WAITING_BYTES) {
    this.mostWaitingBytes = mostWaitingBytes;
  }

  streamOf(port: string | undefined): number | null {
    return this.streams.get(port ?? '')?.stream ?? null;
  }

  /** Adds the stream, or updates it if anything has changed. A role that is known is not forgotten. */
  define(latest: PortStream): void {
    const known = this.streams.get(latest.name);
    const definition = { ...latest, role: latest.role ?? known?.definition.role ?? null };
    if (JSON.stringify(known?.definition) === JSON.stringify(definition)) return;
    const queued = known ?? { stream: this.streams.size, definition, chunks: [], loss: undefined };
    queued.definition = definition;
    this.streams.set(definition.name, queued);
    this.add((writer, recording) => writer.putStream(recording, queued.stream, definition));
  }

  addChunk(port: string, chunk: Omit<Chunk, 'stream'>): void {
    const queued = this.streams.get(port);
    if (!queued) throw new Error(`${port} is not a stream of this recording.`);
    const { stream, loss } = queued;
    if (this.full) {
      queued.loss ??= this.addEvent({ kind: 'lost', stream, startS: chunk.elapsedS, endS: null, text: 'disk full' });
      this.hasLost = true;
      return;
    }
    if (loss) this.changeEvent({ ...loss, endS: chunk.elapsedS });
    queued.loss = undefined;
    queued.chunks.push({ ...chunk, stream, afterBreak: chunk.afterBreak || loss !== undefined });
    this.bytes += chunk.bytes.length;
  }

  addEvent(event: Omit<RecordingEvent, 'event'>): RecordingEvent {
    const numbered = { ...event, event: this.events++ };
    this.changeEvent(numbered);
    return numbered;
  }

  changeEvent(event: RecordingEvent): void {
    this.add((writer, recording) => writer.putEvent(recording, event));
  }

  add(apply: Write['apply'], bytes = 0): void {
    this.writes.push({ apply, bytes });
  }

  /** Turns the chunks so far into writes. */
  seal(): void {
    for (const queued of this.streams.values()) {
      if (queued.chunks.length === 0) continue;
      const batch = packBatch(queued.chunks);
      const bytes = batch.bytes.length + (batch.arrivals?.length ?? 0);
      queued.chunks = [];
      this.storedBytes += bytes;
      this.add((writer, recording) => writer.appendBatch(recording, queued.stream, batch), bytes);
    }
    this.full = this.writes.reduce((sum, { bytes }) => sum + bytes + WRITE_OVERHEAD_BYTES, 0) > this.mostWaitingBytes;
  }

  /** Puts what is waiting into another file, with the streams that it needs there. */
  copyTo(writer: RecordingWriter, recording: number): void {
    for (const { stream, definition } of this.streams.values()) writer.putStream(recording, stream, definition);
    for (const write of this.writes) write.apply(writer, recording);
  }
}
