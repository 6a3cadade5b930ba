import type { LinkRole, LinkSettings } from '../../shared/contract/link.ts';
import { beginsLikeRecording } from '../files/recording-signs.ts';
import type { DatabaseFormat } from './database-format.ts';

export const RECORDING_EXTENSION = '.azdb';

/** Described in docs/storage.md. Kinds and states have no CHECK, so that a new one needs no migration. */
const VERSION_1 = `
CREATE TABLE recordings (
  id INTEGER PRIMARY KEY,
  start_utc_s REAL NOT NULL,
  state TEXT NOT NULL,
  simulated INTEGER NOT NULL,
  software TEXT NOT NULL
) STRICT;

CREATE TABLE properties (
  recording INTEGER NOT NULL REFERENCES recordings,
  key TEXT NOT NULL,
  json TEXT NOT NULL,
  PRIMARY KEY (recording, key)
) STRICT;

CREATE TABLE streams (
  recording INTEGER NOT NULL REFERENCES recordings,
  stream INTEGER NOT NULL,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  role TEXT,
  options_json TEXT NOT NULL,
  PRIMARY KEY (recording, stream)
) STRICT;

CREATE TABLE batches (
  id INTEGER PRIMARY KEY,
  recording INTEGER NOT NULL,
  stream INTEGER NOT NULL,
  offset_bytes INTEGER NOT NULL,
  end_s REAL,
  crc32 INTEGER NOT NULL,
  arrivals BLOB,
  bytes BLOB NOT NULL,
  UNIQUE (recording, stream, offset_bytes),
  FOREIGN KEY (recording, stream) REFERENCES streams
) STRICT;

CREATE TABLE events (
  recording INTEGER NOT NULL REFERENCES recordings,
  event INTEGER NOT NULL,
  kind TEXT NOT NULL,
  stream INTEGER,
  start_s REAL NOT NULL,
  end_s REAL,
  text TEXT NOT NULL,
  PRIMARY KEY (recording, event)
) STRICT;
`;

export const RECORDING_FORMAT: DatabaseFormat = {
  noun: 'recording',
  /** "AZDB". */
  applicationId: 0x415a4442,
  isLike: beginsLikeRecording,
  migrations: [VERSION_1],
};

interface PortOptions {
  /** Null on a network. */
  baud: number | null;
  protocol: LinkSettings['protocol'];
  /** For a plain-text compass. Left out, it is detected. */
  headingField?: number;
  /** The maker and serial number, where the port gives them. */
  device?: string;
  /** What the user calls it. */
  label?: string;
}

/** `name` is the port's path. The role is null until it is known. */
export type PortStream = { kind: 'port'; name: string; role: LinkRole | null; options: PortOptions };

/** The original bytes of an imported file, with how to read them. */
type FileStream = { kind: 'file'; name: string; role: LinkRole | null; options: unknown };

export type StreamDefinition = PortStream | FileStream;

/** Streams and events are numbered from 0 within their recording. */
export type StoredStream = StreamDefinition & { stream: number; sizeBytes: number };

export interface RecordingEvent {
  event: number;
  /** `lost` is data that arrived and could not be kept. A `drive-marker` is timed as the decoded drive is. */
  kind: 'marker' | 'drive-marker' | 'gap' | 'reconnect' | 'baud' | 'sent' | 'suspend' | 'clock-step' | 'lost';
  stream: number | null;
  /** Seconds since the recording began, as `Chunk.elapsedS` is. */
  startS: number;
  /** Null for an instant, and for a gap that lasted to the end. */
  endS: number | null;
  text: string;
}

/** The text of a gap of no one stream, during which the recorder itself did not run. */
export const STALLED = 'stalled';
/** What arrives within this after a stall has waited in the system's buffers. */
export const BACKLOG_S = 0.3;

export interface StoredRecording {
  id: number;
  startUtcS: number;
  /** To the last chunk. 0 when there are only files. */
  durationS: number;
  /** `open` while it is being written, and after a kill until it is recovered. */
  state: 'open' | 'closed' | 'recovered';
  simulated: boolean;
  /** The version that made it. */
  software: string;
  /** JSON values. The recorder writes `name`, `vehicle`, `notes`, `settings` and `choices`. */
  properties: Record<string, unknown>;
  streams: StoredStream[];
  /** Ordered by time. */
  events: RecordingEvent[];
}

/** Bytes as one read of a port gave them, or a piece of a file. */
export interface Chunk {
  stream: number;
  bytes: Uint8Array;
  /** Since the recording began, by a clock that never steps and that counts sleep. NaN in a file. */
  elapsedS: number;
  /** The host's wall clock in Unix seconds, for the record only. NaN in a file. */
  wallS: number;
  /** Bytes are missing before this chunk, so a message begun earlier must not be completed with it. */
  afterBreak: boolean;
}
