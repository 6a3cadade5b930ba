import type { LinkChoices, LinkSettings } from '../../shared/contract/link.ts';
import type { LiveMarker, LiveOptions, Notice, SessionState } from '../../shared/contract/session.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { ServiceContext } from '../host/service.ts';
import { DeviceSource, type DeviceSourceOptions } from '../links/device-source.ts';
import type { Source, SourceListener } from '../links/source.ts';
import { STALLED } from '../storage/recording-format.ts';
import { Playback, type Reel } from './playback.ts';
import { SessionRecording } from './session-recording.ts';
import { Timeline } from './timeline.ts';

const LIVE_INTERVAL_MS = 30;
const UPDATES_PER_STATE = 8;
const MOST_NOTICES = 20;

/** What feeds the live screen and the recorder at present: devices, a demo, a replay, or nothing. */
export class Session {
  /** What the user must be told even if no window is open at the time. */
  notices: Notice[] = [];
  readonly recording: SessionRecording;
  kind: SessionState['source'] = 'none';
  devices: DeviceSource | undefined;
  playback: Playback | undefined;
  timeline: Timeline | undefined;
  /** Of the recording that is running, was last made from this source, or is being replayed. */
  markers: { recordingId: string | null; list: LiveMarker[] } = { recordingId: null, list: [] };
  /** The recorder is served first, so that nothing a decoder does can cost a byte. */
  readonly listener: SourceListener = {
    chunk: (channel, arrival, afterBreak) => {
      this.recording.recorder?.chunk(channel, arrival, afterBreak);
      this.timeline?.push(channel, arrival, afterBreak);
    },
    gap: (gap, cause) => {
      this.recording.recorder?.gap(gap, cause);
      this.timeline?.noteGap(gap);
    },
    event: (event) => {
      this.recording.recorder?.event(event);
      if (event.text === STALLED && event.endS) this.timeline?.noteStall(event.timeS, event.endS);
      // What is sent may be the user's position, or a command with a password in it.
      if (event.kind !== 'sent') this.context.hooks.log?.(`${event.port ?? 'host'}: ${event.kind} ${event.text}`);
    },
  };
  private readonly context: ServiceContext;
  private timelines = 0;
  private updates = 0;
  private noticed = 0;
  private timer: NodeJS.Timeout | undefined;
  private hasFaulted = false;

  constructor(context: ServiceContext) {
    this.context = context;
    this.recording = new SessionRecording(context, (...notice) => this.notify(...notice));
  }

  /** A demo or replay ends only once the port has opened. */
  async connect(choices: LinkChoices, options: DeviceSourceOptions): Promise<LinkSettings> {
    if (this.devices) return (await this.devices.connect(choices)).settings;
    this.refuseWhileRecording();
    const devices = new DeviceSource(this.listener, options);
    try {
      const { settings } = await devices.connect(choices);
      await this.end();
      this.devices = devices;
      this.begin('devices', devices);
      return settings;
    } catch (error) {
      await devices.close();
      throw error;
    }
  }

  async play(kind: 'demo' | 'replay', reel: Reel, speed: number, options: LiveOptions = {}): Promise<void> {
    if (this.recording.recorder) reel.close?.();
    this.refuseWhileRecording();
    await this.end();
    this.playback = new Playback(reel, speed);
    this.begin(kind, reel, options);
  }

  seek(positionS: number): void {
    if (this.kind !== 'replay' || !this.playback) throw new UserError('Only a replay can be wound. Start one first.');
    this.playback.seek(positionS);
    this.begin('replay', this.playback.reel, this.timeline?.options());
  }

  /** After the links or the choices have changed. */
  followLinks(): void {
    const { recorder } = this.recording;
    this.timeline?.retune();
    recorder?.setProperties({ choices: this.timeline?.options(recorder.ports()) });
  }

  refuseWhileRecording(): void {
    if (this.recording.recorder) throw new UserError('A recording is running. Stop it first.');
  }

  /** The source goes first, so that its last bytes are still recorded. */
  async end(): Promise<void> {
    const { devices, playback } = this;
    clearInterval(this.timer);
    this.kind = 'none';
    this.devices = this.playback = this.timeline = this.timer = undefined;
    this.markers = { recordingId: null, list: [] };
    this.timelines++;
    playback?.reel.close?.();
    await devices?.close();
    if (this.recording.recorder) await this.recording.stop();
  }

  state(): SessionState {
    const { timeline, playback } = this;
    return {
      source: this.kind,
      timeline: this.timelines,
      nowS: timeline?.source.nowS() ?? Date.now() / 1000,
      countedFromS: timeline?.countedFromS ?? 0,
      simulated: Boolean(playback?.reel.simulated || timeline?.simulated),
      links: timeline?.source.channels.map((channel) => channel.status()) ?? [],
      liveOptions: { ...timeline?.options(this.recording.recorder?.ports()), ...timeline?.options() },
      sourcesVersion: timeline?.sourcesVersion ?? 0,
      playback: playback?.status() ?? null,
      recording: this.recording.status(),
      markers: this.markers.list,
      markersOf: this.markers.recordingId,
      gaps: timeline?.gaps.map((gap) => ({ ...gap })) ?? [],
      notices: this.notices,
    };
  }

  notify(kind: Notice['kind'], message: string, recordingId: string | null = null): void {
    if (this.notices.some((notice) => notice.message === message)) return;
    this.notices = [...this.notices, { id: ++this.noticed, kind, message, recordingId }].slice(-MOST_NOTICES);
  }

  publish(): void {
    this.context.emit('sessionState', this.state());
  }

  private begin(kind: SessionState['source'], source: Source, options: LiveOptions = {}): void {
    this.kind = kind;
    this.timeline = new Timeline(++this.timelines, source, options, (error) => this.fault(error));
    this.timer ??= setInterval(() => this.update(), LIVE_INTERVAL_MS);
  }

  private update(): void {
    const { playback, timeline } = this;
    try {
      playback?.advance();
      if (timeline) this.context.emit('live', timeline.nextEvent(playback?.reel.take?.()));
    } catch (error) {
      if (playback) playback.paused = true;
      this.fault(error);
    }
    try {
      if (this.updates++ % UPDATES_PER_STATE === 0) this.publish();
    } catch (error) {
      this.fault(error);
    }
  }

  private fault(error: unknown): void {
    if (error instanceof UserError) this.notify('warning', error.message);
    else if (!this.hasFaulted) {
      this.hasFaulted = true;
      this.context.hooks.log?.(error instanceof Error ? (error.stack ?? error.message) : String(error));
      this.notify('warning', `The live view met a fault and has restarted (${error}). Every byte is still recorded.`);
    }
  }
}
