import { DEG_PER_RAD } from '../../math/series/angles.ts';
import { ROW_METHODS, type Track } from '../../model/track.ts';

/** What one GNSS epoch says of where the platform goes. */
export interface Course {
  timeS: number;
  /** NaN at a standstill, and in an outage. */
  azimuthDeg: number;
  speedMps: number;
  /** A first guess at its error, from the speed and what the source states. */
  sigmaDeg: number;
  /** It is the mean over this long before and after its time. */
  reachS: number;
  parked: boolean;
}

/** A course's errors last for about a second, so more of them would add work and no knowledge. */
const COURSE_STEP_S = 0.9;
/** A longer silence is an outage. */
export const LONGEST_STEP_S = 5.5;
const WORST_TURN_SIGMA_DEG = 12;
const PARKED_MPS = 0.5;
const USUAL_SIGMA_MPS = 0.15;
/** Below about this speed a course is worse than its velocity's noise explains: receivers hold it, and cars shunt. */
const CRAWL_MPS = 2;
/** Between where a platform points and where it goes, on a straight road. */
const SLIP_SIGMA_DEG = 0.3;
const POSITION = ROW_METHODS.indexOf('position');

/** Picks one epoch a second from a track that may come in pieces. */
export class CoursePicker {
  private pickedS = Number.NEGATIVE_INFINITY;
  private rowS = Number.NaN;

  pick(track: Track): Course[] {
    const courses: Course[] = [];
    for (let i = 0; i < track.length; i++) {
      const [timeS, speedMps] = [track.timeS[i], track.speedMps[i]];
      const intervalS = timeS - this.rowS;
      this.rowS = timeS;
      if (Number.isNaN(speedMps) || !(timeS - this.pickedS >= COURSE_STEP_S)) continue;
      this.pickedS = timeS;
      const parked = speedMps < PARKED_MPS;
      const usualDeg = (USUAL_SIGMA_MPS / speedMps) * DEG_PER_RAD;
      // Phones state several times their real error, so a stated sigma is met halfway.
      const noiseDeg = Math.sqrt(usualDeg * (track.sigmaAzimuthDeg[i] || usualDeg));
      courses.push({
        timeS,
        azimuthDeg: parked ? Number.NaN : track.azimuthDeg[i],
        speedMps,
        sigmaDeg: Math.hypot(noiseDeg * (1 + (CRAWL_MPS / speedMps) ** 2), SLIP_SIGMA_DEG),
        reachS: track.method[i] === POSITION ? intervalS || 0 : 0,
        parked,
      });
    }
    return courses;
  }
}

export function outageAt(timeS: number): Course {
  return { timeS, azimuthDeg: Number.NaN, speedMps: Number.NaN, sigmaDeg: Number.NaN, reachS: 0, parked: false };
}

/** Whether two courses are sound enough, and near enough in time, to give the turn between them. */
export function showTurn(before: Course, after: Course): boolean {
  return (
    !Number.isNaN(before.azimuthDeg + after.azimuthDeg) &&
    Math.max(before.sigmaDeg, after.sigmaDeg) < WORST_TURN_SIGMA_DEG &&
    after.timeS - before.timeS < LONGEST_STEP_S
  );
}

/** Whether the latest course before a time says that the platform is still parked. */
export function isParkedAt(timeS: number, latest: Course | undefined): boolean {
  return latest?.parked === true && timeS - latest.timeS < LONGEST_STEP_S;
}
