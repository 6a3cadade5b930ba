import { statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import type { LinkGap, LiveMarker, RecordingStatus } from '../../shared/contract/session.ts';
import { attempt } from '../files/attempt.ts';
import type { Arrival, Channel, Source, SourceEvent, SourceListener } from '../links/source.ts';
import { type PortStream, type RecordingEvent, STALLED } from '../storage/recording-format.ts';
import { changeRecordingFile, type NewRecording } from '../storage/recording-writer.ts';
import { DurableLog, temporaryPathFor } from './durable-log.ts';
import { RecordingQueue } from './recording-queue.ts';

/** What a kill can lose. */
const COMMIT_INTERVAL_MS = 100;

interface RecorderOptions extends Pick<NewRecording, 'simulated' | 'properties'> {
  path: string;
  /** Now, on the clock of the source. */
  startS: number;
}

/** Stores all that a source gives. It collects from the moment it is made, and touches the file only in `begin`. */
export class Recorder implements SourceListener {
  readonly startS: number;
  private readonly firstPath: string;
  private readonly recording: NewRecording;
  private readonly queue = new RecordingQueue();
  private readonly diskStatus: ReturnType<typeof watchDisk>;
  private readonly startedMs = performance.now();
  private readonly openGaps = new Map<string, RecordingEvent>();
  private readonly markers = new Map<number, RecordingEvent>();
  private readonly channels = new Map<string, Channel>();
  private readonly notices: string[] = [];
  private source: Source | undefined;
  private log: DurableLog | undefined;
  private timer: NodeJS.Timeout | undefined;
  private failure: Failure | undefined;

  constructor({ path, startS, simulated, properties }: RecorderOptions) {
    this.firstPath = path;
    this.startS = startS;
    this.recording = { startUtcS: Date.now() / 1000, state: 'open', simulated, properties };
    this.diskStatus = watchDisk(path);
  }

  get path(): string {
    return this.log?.path ?? this.firstPath;
  }

  /** What has befallen the recording since the last call, for the user. */
  takeNotices(): string[] {
    return this.notices.splice(0);
  }

  /** Throws a `UserError` if the file cannot be used. */
  begin(source: Source): void {
    this.log = new DurableLog(this.path, this.recording, (notice) => this.notices.push(notice));
    this.source = source;
    this.commit();
    this.timer = setInterval(() => this.commit(), COMMIT_INTERVAL_MS);
  }

  /** Every port of the recording, also those that have been disconnected. */
  ports(): PortStream[] {
    for (const channel of this.source?.channels ?? []) this.channels.set(channel.port, channel);
    return [...this.channels.values()].map((channel) => channel.definition());
  }

  chunk(channel: Channel, { bytes, hostS, wallS }: Arrival, afterBreak: boolean): void {
    if (this.queue.streamOf(channel.port) === null) {
      this.channels.set(channel.port, channel);
      this.queue.define(channel.definition());
    }
    const elapsedS = Math.max(0, hostS - this.startS);
    this.queue.addChunk(channel.port, { bytes, elapsedS, wallS, afterBreak });
    const gap = this.openGaps.get(channel.port);
    if (!gap) return;
    this.openGaps.delete(channel.port);
    this.queue.changeEvent({ ...gap, endS: elapsedS });
  }

  gap({ port, startS }: LinkGap, cause: string): void {
    this.event({ kind: 'gap', port, timeS: startS, text: cause });
  }

  event(event: SourceEvent): void {
    const { kind, port = '', text, timeS, endS = timeS } = event;
    const stalledS = text === STALLED && (endS - timeS).toFixed(0);
    if (stalledS) this.notices.push(`The computer held the recorder up for ${stalledS} s, which is logged as a gap.`);
    if (kind !== 'gap' || event.endS !== undefined) this.addEvent(event);
    else if (!this.openGaps.has(port)) this.openGaps.set(port, this.addEvent(event));
  }

  addMarker(timeS: number, note: string): LiveMarker {
    const event = this.addEvent({ kind: 'marker', timeS, text: note });
    this.markers.set(event.event, event);
    return { id: event.event, timeS, note };
  }

  /** A null note deletes the marker. */
  changeMarker(id: number, note: string | null): void {
    const event = this.markers.get(id);
    if (event) this.queue.add((writer, recording) => writer.changeMarker(recording, event, note));
    if (note === null) this.markers.delete(id);
  }

  setProperties(properties: Record<string, unknown>): void {
    this.queue.add((writer, recording) => writer.setProperties(recording, properties));
  }

  status(): Pick<RecordingStatus, 'startS' | 'bytes' | 'disk'> {
    const bytesPerS = this.queue.storedBytes / Math.max(1, (performance.now() - this.startedMs) / 1000);
    return { startS: this.startS, bytes: this.queue.bytes, disk: this.diskStatus(bytesPerS, this.failure) };
  }

  /** Resolves to null when all is in the file, and otherwise to what the user must be told. */
  async finish(): Promise<string | null> {
    clearInterval(this.timer);
    await this.log?.settle();
    const { writes } = this.queue;
    while (this.commit() && writes.length > 0);
    const whole = writes.length === 0;
    if (whole) {
      this.queue.add((writer, recording) => writer.setState(recording, 'closed'));
      this.commit();
    }
    const rescue = whole ? null : this.rescue();
    const deleted = (await this.log?.close()) === false ? `${this.path} has gone, and the drive with it.` : null;
    const loss = this.queue.hasLost ? 'The disk was full for so long that some data could not be kept.' : null;
    return [deleted, rescue, loss].filter(Boolean).join(' ') || null;
  }

  private commit(): boolean {
    for (const port of this.ports()) this.queue.define(port);
    for (const channel of this.channels.values()) {
      if (channel.monitor.probe.isSimulated && !this.recording.simulated) {
        this.recording.simulated = true;
        this.queue.add((writer, recording) => writer.markSimulated(recording));
      }
    }
    this.queue.seal();
    try {
      this.log?.commit(this.queue.writes);
      this.failure = undefined;
      return this.log !== undefined;
    } catch (error) {
      this.failure = { sinceMs: this.failure?.sinceMs ?? performance.now(), message: (error as Error).message };
      return false;
    }
  }

  private rescue(): string {
    const problem = `The end of the drive could not be written to ${this.path}. What is in that file is whole.`;
    try {
      const path = temporaryPathFor(this.path);
      const closed = { ...this.recording, state: 'closed' } as const;
      changeRecordingFile(path, (writer) => this.queue.copyTo(writer, writer.addRecording(closed)));
      return `${problem} The rest is in ${path}: move it to a safe place.`;
    } catch {
      return `${problem} The rest is lost, because ${tmpdir()} cannot take it either.`;
    }
  }

  private addEvent({ kind, port, timeS, endS, text }: SourceEvent): RecordingEvent {
    const channel = this.channels.get(port ?? '');
    if (channel) this.queue.define(channel.definition());
    const stream = this.queue.streamOf(port);
    const startS = Math.max(0, timeS - this.startS);
    return this.queue.addEvent({ kind, stream, startS, endS: endS === undefined ? null : endS - this.startS, text });
  }
}

const LOW_BYTES = 200e6;
const LOW_S = 3600;
const CHECK_INTERVAL_MS = 2000;
/** A commit that fails only for a moment, as when another connection writes, is no news. */
const FAILING_AFTER_MS = 500;

/** Of the latest commits. */
type Failure = { sinceMs: number; message: string };

/** Warns before a recording's disk is full, and says so when writing fails. */
function watchDisk(path: string): (bytesPerS: number, failure: Failure | undefined) => RecordingStatus['disk'] {
  let [freeBytes, checkedMs] = [Number.NaN, Number.NEGATIVE_INFINITY];
  return (bytesPerS, failure) => {
    if (failure && performance.now() - failure.sinceMs > FAILING_AFTER_MS) {
      const message = `${failure.message} What is stored is safe. New data waits in memory until it can be written.`;
      return { state: 'failing', message };
    }
    if (performance.now() - checkedMs >= CHECK_INTERVAL_MS) {
      const disk = attempt(() => statfsSync(dirname(path)));
      [freeBytes, checkedMs] = [disk ? disk.bavail * disk.bsize : Number.NaN, performance.now()];
    }
    if (!(freeBytes < Math.max(LOW_BYTES, LOW_S * bytesPerS))) return { state: 'ok', message: null };
    const leftS = freeBytes / bytesPerS;
    const time = leftS < LOW_S ? `, enough for about ${Math.ceil(leftS / 60)} min` : '';
    const message = `Only ${(freeBytes / 1e6).toFixed(0)} MB are free for ${path}${time}. Free some space.`;
    return { state: 'low', message };
  };
}
