import type { LiveMarker, PlaybackStatus } from '../../shared/contract/session.ts';
import type { LiveUpdate } from '../../shared/drive/live/live-update.ts';
import type { Channel, Source } from '../links/source.ts';

/** Played at once after a seek, so that the charts are filled and a raw solution has its ephemeris. */
const LEAD_IN_S = 60;
/** Of each update's time. Beyond it the playback runs slower than asked, and the window stays served. */
const BUDGET_MS = 15;
/** After this process was held up, the playback goes on where it was. */
const LONGEST_STEP_S = 1;

/** A drive that can be played. Positions are seconds from its start. */
export interface Reel extends Source {
  name: string;
  simulated: boolean;
  startS: number;
  durationS: number;
  markers: LiveMarker[];
  channels: Channel[];
  /** How far it has played. */
  positionS: number;
  rewind(positionS: number): void;
  /** Stops early at the deadline, which is on the clock of `performance.now`. */
  playUntil(positionS: number, deadlineMs: number): void;
  /** Only a reel that has no bytes to decode gives its own updates. */
  take?(): LiveUpdate;
  close?(): void;
}

/** Plays a reel against the clock, with pause, speed and seek. */
export class Playback {
  readonly reel: Reel;
  paused = false;
  speed: number;
  /** Where the latest seek went. The lead-in before it is played even while paused. */
  private soughtS = 0;
  private lastMs = performance.now();

  constructor(reel: Reel, speed: number) {
    this.reel = reel;
    this.speed = speed;
  }

  seek(positionS: number): void {
    this.soughtS = Math.min(positionS, this.reel.durationS);
    this.reel.rewind(Math.max(0, this.soughtS - LEAD_IN_S));
  }

  advance(): void {
    const nowMs = performance.now();
    const stepS = this.paused ? 0 : Math.min((nowMs - this.lastMs) / 1000, LONGEST_STEP_S) * this.speed;
    this.lastMs = nowMs;
    const targetS = Math.min(Math.max(this.reel.positionS, this.soughtS) + stepS, this.reel.durationS);
    this.reel.playUntil(targetS, nowMs + BUDGET_MS);
  }

  status(): PlaybackStatus {
    const { name, positionS, durationS } = this.reel;
    const { paused, speed, soughtS } = this;
    return { name, paused, speed, durationS, positionS: Math.max(positionS, soughtS), ended: positionS >= durationS };
  }
}
