import { z } from 'zod';
import { analysisSettingsSchema } from '../analysis/types/settings.ts';
import type { LiveUpdate } from '../drive/live/live-update.ts';
import type { Marker } from '../model/drive.ts';
import { call } from './call.ts';
import { type LinkSettings, type LinkStatus, linkSettingsSchema, type Mount, type PortEntry } from './link.ts';

const port = linkSettingsSchema.shape.port;
const note = z.string().max(10_000);
const speed = z.number().min(0.1).max(200);

const demoSchema = z.object({
  scenario: z.enum(['town', 'paper', 'flight']),
  speed,
  /** In place of the scenario's own time at rest. */
  restS: z.number().min(0).max(86_400).optional(),
  /** Adds raw measurements, so that every method has a track. */
  raw: z.boolean().optional(),
});
export type Demo = z.infer<typeof demoSchema>;

/** The choices of `DriveOptions` that apply live. */
export const liveOptionsSchema = z.object({
  receiver: z.string().max(200).optional(),
  compass: z.string().max(200).optional(),
  weekRollovers: z.int().min(0).max(3).optional(),
});
export type LiveOptions = z.infer<typeof liveOptionsSchema>;

/** What a recording keeps beside its bytes. */
const recordingDetailsSchema = z.object({
  name: z.string().max(200).optional(),
  vehicle: z.string().max(200).optional(),
  notes: z.string().max(20_000).optional(),
  /** What it was made with, the calibration profile included. */
  settings: analysisSettingsSchema.optional(),
});
export type RecordingDetails = z.infer<typeof recordingDetailsSchema>;

const typedCommandSchema = z.object({
  /** `nmea` gets its $ and checksum. `ubx` is the class, id and payload in hexadecimal, and gets its frame. */
  form: z.enum(['text', 'nmea', 'hex', 'ubx']),
  text: z.string().max(10_000),
  ending: z.enum(['crlf', 'cr', 'lf', 'none']).optional(),
});
export type TypedCommand = z.infer<typeof typedCommandSchema>;

export const sessionCalls = {
  /** All that a window needs after it loads, with about two hours as one update. Events follow on without a hole. */
  sessionSnapshot: call().gives<{ state: SessionState; history: LiveEvent | null }>(),
  listPorts: call().gives<PortEntry[]>(),
  /** Fetches the source table of the NTRIP caster at this address. */
  listMounts: call(port).gives<Mount[]>(),
  /** Ends a demo or replay. What is left out is taken from the last time this device was used, or else detected. */
  connectLink: call(linkSettingsSchema).gives<LinkSettings>(),
  /** Overrides the given settings of a connected link, and remembers them. */
  changeLink: call(linkSettingsSchema).gives<LinkSettings>(),
  disconnectLink: call(port),
  /** For the raw monitor to call a few times a second while it is shown. With a byte's number, only from there on. */
  readMonitor: call(port, z.int().min(0).optional()).gives<MonitorBytes & { sent: SentCommand[] }>(),
  /** Writes to a connected device, and gives what was written. A running recording keeps a note of it. */
  sendCommand: call(port, typedCommandSchema).gives<{ bytes: Uint8Array }>(),
  /** Asks a u-blox receiver, in RAM only, for raw measurements at this rate. Fails unless it acknowledges. */
  configureUblox: call(port, z.object({ rateHz: z.number().min(1).max(25) })).gives<UbloxResult>(),
  setLiveOptions: call(liveOptionsSchema),
  /** Disconnects all links. Refused while recording. */
  startDemo: call(demoSchema),
  /** Takes the id of a recording in the catalogue. Disconnects all links. Refused while recording. */
  startReplay: call(z.string().max(500)),
  /** A demo takes all but `positionS`. */
  controlPlayback: call(
    z.object({ paused: z.boolean().optional(), speed: speed.optional(), positionS: z.number().min(0).optional() }),
  ),
  /** Ends a demo, with any recording of it, or a replay. */
  stopPlayback: call(),
  startRecording: call(recordingDetailsSchema).gives<RecordingStatus>(),
  /** Changes what is kept with the running recording, such as a calibration made on the way. */
  describeRecording: call(recordingDetailsSchema),
  stopRecording: call().gives<RecordingStatus>(),
  /** Moves `SessionState.countedFromS` to now. */
  countAfresh: call(),
  /** Marks this instant of the running recording. The note can follow through `editMarker`. */
  addMarker: call(note).gives<LiveMarker>(),
  /** These two take any of `SessionState.markers`, also after the recording has stopped, and in a replay. */
  editMarker: call(z.int(), note),
  deleteMarker: call(z.int()),
  dismissNotice: call(z.int()),
};

export interface LiveMarker extends Marker {
  id: number;
}

export interface RecordingStatus {
  /** As the catalogue lists it. */
  id: string;
  name: string;
  startS: number;
  bytes: number;
  /** `low` warns ahead. While it is `failing`, new data waits in memory and what is stored stays whole. */
  disk: { state: 'ok' | 'low' | 'failing'; message: string | null };
}

export interface PlaybackStatus {
  name: string;
  paused: boolean;
  ended: boolean;
  speed: number;
  positionS: number;
  durationS: number;
}

/** Stays until it is dismissed. */
export interface Notice {
  id: number;
  kind: 'recovered' | 'warning';
  message: string;
  recordingId: string | null;
}

/** A time without data from one link. `endS` is NaN while it lasts. */
export interface LinkGap {
  port: string;
  startS: number;
  endS: number;
}

/** All times are on the session's clock, as those of a `LiveUpdate` are. It runs faster in a sped-up playback. */
export interface SessionState {
  source: 'none' | 'devices' | 'demo' | 'replay';
  /** Rises when the source changes or a replay seeks. Live data of an earlier timeline is to be dropped. */
  timeline: number;
  nowS: number;
  /** The live figures leave out what came before: the start of the latest recording, or the latest `countAfresh`. */
  countedFromS: number;
  simulated: boolean;
  /** A demo or replay shows its streams here too. */
  links: LinkStatus[];
  /** Under today's names. The choice of a source that was disconnected is left out, unless it is being recorded. */
  liveOptions: LiveOptions;
  /** Rises when a source is renamed or disconnected. The history has today's names, and no source that has left. */
  sourcesVersion: number;
  playback: PlaybackStatus | null;
  recording: RecordingStatus | null;
  markers: LiveMarker[];
  /** The id of the recording that the markers belong to. */
  markersOf: string | null;
  gaps: LinkGap[];
  notices: Notice[];
}

export interface LiveEvent {
  timeline: number;
  /** Rises by one with each event. Those up to a snapshot's number are already in its history. */
  sequence: number;
  nowS: number;
  update: LiveUpdate;
}

/** Polls, heartbeats and corrections are left out. */
export interface SentCommand {
  timeS: number;
  bytes: Uint8Array;
}

/** Up to 64 KiB, which end at byte `totalBytes` of the link. */
export interface MonitorBytes {
  bytes: Uint8Array;
  totalBytes: number;
  /** Of datagrams that come without line ends: the same with one after each. */
  lines?: MonitorBytes;
}

export interface UbloxResult {
  method: 'CFG-VALSET' | 'CFG-MSG';
  /** Such as a baud rate too low for this much data. */
  warnings: string[];
}
