import { z } from 'zod';
import type { LiveUpdate } from '../drive/live/live-update.ts';
import type { Marker } from '../model/drive.ts';
import { type LinkSettings, type LinkStatus, linkSettingsSchema, type Mount, type PortEntry } from './link.ts';
import { recordingDetailsSchema } from './recording-details.ts';

const DEMO_SCENARIOS = ['town', 'paper', 'flight'] as const;

const port = linkSettingsSchema.shape.port;
const note = z.string().max(10_000);
const speed = z.number().min(0.1).max(200);

const demoSchema = z.object({
  scenario: z.enum(DEMO_SCENARIOS),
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

const typedCommandSchema = z.object({
  /** `nmea` gets its $ and checksum. `ubx` is the class, id and payload in hexadecimal, and gets its frame. */
  form: z.enum(['text', 'nmea', 'hex', 'ubx']),
  text: z.string().max(10_000),
  ending: z.enum(['crlf', 'cr', 'lf', 'none']).optional(),
});
export type TypedCommand = z.infer<typeof typedCommandSchema>;

export const sessionCalls = {
  /** All that a window needs after it loads. Events follow on from it without a hole. */
  sessionSnapshot: z.tuple([]),
  listPorts: z.tuple([]),
  /** Fetches the source table of the NTRIP caster at this address. */
  listMounts: z.tuple([port]),
  /** Ends a demo or replay. What is left out is taken from the last time this device was used, or else detected. */
  connectLink: z.tuple([linkSettingsSchema]),
  /** Overrides the given settings of a connected link, and remembers them. */
  changeLink: z.tuple([linkSettingsSchema]),
  disconnectLink: z.tuple([port]),
  /** For the raw monitor to call a few times a second while it is shown. With a byte's number, only from there on. */
  readMonitor: z.tuple([port, z.int().min(0).optional()]),
  /** Writes to a connected device. A running recording keeps a note of it. */
  sendCommand: z.tuple([port, typedCommandSchema]),
  /** Asks a u-blox receiver, in RAM only, for raw measurements at this rate. Fails unless it acknowledges. */
  configureUblox: z.tuple([port, z.object({ rateHz: z.number().min(1).max(25) })]),
  setLiveOptions: z.tuple([liveOptionsSchema]),
  /** Disconnects all links. Refused while recording. */
  startDemo: z.tuple([demoSchema]),
  /** Takes the id of a recording in the catalogue. Disconnects all links. Refused while recording. */
  startReplay: z.tuple([z.string().max(500)]),
  /** A demo takes all but `positionS`. */
  controlPlayback: z.tuple([
    z.object({ paused: z.boolean().optional(), speed: speed.optional(), positionS: z.number().min(0).optional() }),
  ]),
  /** Ends a demo, with any recording of it, or a replay. */
  stopPlayback: z.tuple([]),
  startRecording: z.tuple([recordingDetailsSchema.partial()]),
  /** Changes what is kept with the running recording, such as a calibration made on the way. */
  describeRecording: z.tuple([recordingDetailsSchema.partial()]),
  stopRecording: z.tuple([]),
  /** Moves `SessionState.countedFromS` to now. */
  countAfresh: z.tuple([]),
  /** Marks this instant of the running recording. The note can follow through `editMarker`. */
  addMarker: z.tuple([note]),
  /** These two take any of `SessionState.markers`, also after the recording has stopped, and in a replay. */
  editMarker: z.tuple([z.int(), note]),
  deleteMarker: z.tuple([z.int()]),
  dismissNotice: z.tuple([z.int()]),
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
  disk: { state: 'ok' | 'low' | 'failing'; freeBytes: number; message: string | null };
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

export interface SentCommand {
  /** How many bytes the link had received by then. */
  atByte: number;
  timeS: number;
  bytes: Uint8Array;
}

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

export interface SessionResults {
  /** `history` holds about two hours as one update, or is null before any. */
  sessionSnapshot: { state: SessionState; history: LiveEvent | null };
  listPorts: PortEntry[];
  listMounts: Mount[];
  connectLink: LinkSettings;
  changeLink: LinkSettings;
  disconnectLink: undefined;
  /** Up to 64 KiB, which end at byte `totalBytes` of the link, and the latest commands. Polls, heartbeats and corrections are left out. */
  readMonitor: MonitorBytes & { sent: SentCommand[] };
  /** What was written. */
  sendCommand: { bytes: Uint8Array };
  configureUblox: UbloxResult;
  setLiveOptions: undefined;
  startDemo: undefined;
  startReplay: undefined;
  controlPlayback: undefined;
  stopPlayback: undefined;
  startRecording: RecordingStatus;
  describeRecording: undefined;
  stopRecording: RecordingStatus;
  countAfresh: undefined;
  addMarker: LiveMarker;
  editMarker: undefined;
  deleteMarker: undefined;
  dismissNotice: undefined;
}

export interface SessionEvents {
  /** After every call that changes it, and four times a second while there is a source. */
  sessionState: SessionState;
  /** About 30 times a second while there is a source, also when nothing arrived. */
  live: LiveEvent;
  /** A port was plugged in or pulled out. */
  ports: PortEntry[];
}
