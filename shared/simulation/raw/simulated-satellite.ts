import { glonassAheadOfGpsS } from '../../decode/protocols/navigation/broadcast-time.ts';
import { BEIDOU_LAG_S, type Ephemeris } from '../../gnss/ephemeris.ts';
import { isGeostationaryBeidou } from '../../gnss/kepler-orbit.ts';
import type { GnssSystem } from '../../gnss/observation.ts';
import { Orbit } from '../../gnss/orbit.ts';
import { addSeconds, type GpsTime, WEEK_S } from '../../gnss/time.ts';
import { restateEphemeris } from './constellation.ts';
import { d1Words, d2Words, glonassWords, inavWords, lnavWords } from './navigation-words.ts';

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
const GPS_WEEK_ZERO: GpsTime = { week: 0, towS: 0 };
const NO_FRAMES: readonly number[][] = [];

/** A satellite that flies its true orbit, and broadcasts it rounded to the bits of its navigation message. */
export class SimulatedSatellite {
  readonly system: GnssSystem;
  readonly number: number;
  readonly geostationary: boolean;
  orbit: Orbit;
  private readonly aheadOfGpsS: number;
  private issue = Number.NaN;
  private nextFrameS = Number.NaN;

  constructor(ephemeris: Ephemeris) {
    this.system = ephemeris.satellite[0] as GnssSystem;
    this.number = Number(ephemeris.satellite.slice(1));
    this.geostationary = isGeostationaryBeidou(ephemeris.satellite);
    this.orbit = new Orbit(ephemeris);
    const lagS = this.system === 'C' ? BEIDOU_LAG_S : 0;
    this.aheadOfGpsS = this.system === 'R' ? glonassAheadOfGpsS(ephemeris.toe) : -lagS;
  }

  /** Issues the ephemeris for this time, if it has not yet. */
  renew(time: GpsTime): void {
    this.renewAt(this.systemTimeS(time));
  }

  /** The words of each frame that has begun since the previous call. */
  frames(time: GpsTime): readonly number[][] {
    const nowS = this.systemTimeS(time);
    const frameS = this.geostationary ? GEOSTATIONARY_FRAME_S : SCHEDULES[this.system].frameS;
    if (!(this.nextFrameS >= nowS - LONGEST_BACKLOG_S)) this.nextFrameS = Math.ceil(nowS / frameS) * frameS;
    if (this.nextFrameS > nowS) return NO_FRAMES;
    const frames: number[][] = [];
    for (; this.nextFrameS <= nowS; this.nextFrameS += frameS) {
      this.renewAt(this.nextFrameS);
      frames.push(this.words(this.nextFrameS));
    }
    return frames;
  }

  private systemTimeS(time: GpsTime): number {
    return time.week * WEEK_S + time.towS + this.aheadOfGpsS;
  }

  private renewAt(systemTimeS: number): void {
    const { renewalS, toeAfterS } = SCHEDULES[this.system];
    const issue = Math.floor(systemTimeS / renewalS);
    if (issue === this.issue) return;
    this.issue = issue;
    const toe = addSeconds(GPS_WEEK_ZERO, issue * renewalS + toeAfterS - this.aheadOfGpsS);
    const ephemeris = restateEphemeris(this.orbit.ephemeris, toe);
    if (ephemeris.kind === 'kepler') ephemeris.issueOfData = this.system === 'C' ? 1 : issue % 128;
    this.orbit = new Orbit(ephemeris);
  }

  private words(sentS: number): number[] {
    const { ephemeris } = this.orbit;
    if (ephemeris.kind === 'glonass') return glonassWords(ephemeris, sentS);
    if (this.system === 'E') return inavWords(ephemeris, sentS);
    if (this.system === 'C') return this.geostationary ? d2Words(ephemeris, sentS) : d1Words(ephemeris, sentS);
    return lnavWords(ephemeris, sentS);
  }
}
