import { glonassAheadOfGpsS } from '../../decode/protocols/navigation/broadcast-time.ts';
import { BEIDOU_LAG_S } from '../../gnss/ephemeris.ts';
import { isGeostationaryBeidou } from '../../gnss/kepler-orbit.ts';
import type { GnssSystem } from '../../gnss/observation.ts';
import { Orbit } from '../../gnss/orbit.ts';
import { addSeconds, type GpsTime, WEEK_S } from '../../gnss/time.ts';
import { type Broadcast, restate } from './constellation.ts';
import { navigationWords } from './navigation-words.ts';

/** How often a system issues a new ephemeris, how long after that its reference time is, and the length of a frame. */
const SCHEDULES: Record<GnssSystem, { renewalS: number; toeAfterS: number; frameS: number }> = {
  G: { renewalS: 7200, toeAfterS: 7200, frameS: 6 },
  J: { renewalS: 3600, toeAfterS: 3600, frameS: 6 },
  E: { renewalS: 600, toeAfterS: -600, frameS: 2 },
  C: { renewalS: 3600, toeAfterS: 0, frameS: 6 },
  R: { renewalS: 1800, toeAfterS: 900, frameS: 2 },
};
const GEOSTATIONARY_FRAME_S = 3;
/** After a pause in the simulation, older frames than this were not received. */
const LONGEST_BACKLOG_S = 30;

/** A satellite that flies its true orbit, and broadcasts it rounded to the bits of its navigation message. */
export class SimulatedSatellite {
  orbit: Orbit;
  private broadcast: Broadcast;
  private readonly system: GnssSystem;
  private readonly aheadOfGpsS: number;
  private issue = Number.NaN;
  private nextFrameS = Number.NaN;

  constructor(broadcast: Broadcast) {
    this.orbit = new Orbit(broadcast);
    this.broadcast = broadcast;
    this.system = broadcast.satellite[0] as GnssSystem;
    const lagS = this.system === 'C' ? BEIDOU_LAG_S : 0;
    this.aheadOfGpsS = this.system === 'R' ? glonassAheadOfGpsS(broadcast.toe) : -lagS;
  }

  /** The words of each frame that has begun since the previous call. */
  frames(time: GpsTime): number[][] {
    const nowS = this.systemTimeS(time);
    const frameS = isGeostationaryBeidou(this.broadcast.satellite)
      ? GEOSTATIONARY_FRAME_S
      : SCHEDULES[this.system].frameS;
    if (!(this.nextFrameS >= nowS - LONGEST_BACKLOG_S)) this.nextFrameS = Math.ceil(nowS / frameS) * frameS;
    const frames: number[][] = [];
    for (; this.nextFrameS <= nowS; this.nextFrameS += frameS) {
      this.renew(this.nextFrameS);
      frames.push(navigationWords(this.broadcast, this.nextFrameS));
    }
    return frames;
  }

  systemTimeS(time: GpsTime): number {
    return time.week * WEEK_S + time.towS + this.aheadOfGpsS;
  }

  /** Issues the ephemeris for this time, if it has not yet. */
  renew(systemTimeS: number): void {
    const { renewalS, toeAfterS } = SCHEDULES[this.system];
    const issue = Math.floor(systemTimeS / renewalS);
    if (issue === this.issue) return;
    this.issue = issue;
    const toe = addSeconds({ week: 0, towS: 0 }, issue * renewalS + toeAfterS - this.aheadOfGpsS);
    this.broadcast = restate(this.broadcast, toe, this.system === 'C' ? 1 : issue % 128);
    this.orbit = new Orbit(this.broadcast);
  }
}
