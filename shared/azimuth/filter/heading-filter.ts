import type { TrackRow } from '../../records/track.ts';
import { wrap180Deg, wrap360Deg } from '../../series/angles.ts';
import { type Estimate, Kalman } from './kalman.ts';

/** Where the platform points, from true north, and what its compass reads. Neither is wrapped. */
const [HEADING, COMPASS, STATES] = [0, 1, 2];
const IDENTITY = Float64Array.of(1, 0, 0, 1);

const COMPASS_SIGMA_DEG = 1;
/** Between where a platform points and where it goes. */
const SLIP_SIGMA_DEG = 1;
/** Of the compass's offset, before the platform has moved. */
const OFFSET_SIGMA_DEG = 45;
const WORST_SIGMA_DEG = 60;
/** Random walks, in deg²/s: of the platform's turning, and of the compass's offset. */
const PARKED = { turning: 1, drift: 0.001 };
const UNDER_WAY = { turning: 200, drift: 0.2 };
/** Deviation changes the offset as the platform turns: by 3° in a right angle. */
const DEVIATION_DEG2_PER_DEG = 0.1;
/** A smaller change of the compass may be its noise. */
const LEAST_TURN_DEG = 5;
/** Without a row for this long, a parked platform may have moved off. */
const PARKED_FOR_S = 3;
/** A platform that seems to reverse this much further than it goes forward has its compass facing backwards. */
const LONGEST_REVERSE_M = 50;
const MOST_FORWARD_CREDIT_M = 1000;

/** Where the platform points. It is no azimuth, and must never be compared with the compass that went into it. */
export interface AidedHeading {
  usedCompass: true;
  /** From true north. NaN when neither source has said anything for too long. */
  headingDeg: number;
  sigmaHeadingDeg: number;
}

/** Learns the compass's offset from the azimuth while there is one, and follows the compass while there is none. */
export class HeadingFilter {
  readonly kalman: Kalman;
  /** Heading less compass. */
  private readonly firstOffsetDeg: number;
  private timeS = Number.NaN;
  private rowTimeS = Number.NaN;
  private parked = false;
  private turnedFromDeg = Number.NaN;
  private forwardM = 0;

  constructor(recording: boolean, firstOffsetDeg = 0) {
    this.kalman = new Kalman(STATES, recording);
    this.firstOffsetDeg = firstOffsetDeg;
  }

  get started(): boolean {
    return !Number.isNaN(this.timeS);
  }

  get offsetDeg(): number {
    return this.kalman.state[HEADING] - this.kalman.state[COMPASS];
  }

  pushHeading(timeS: number, headingDeg: number): void {
    if (!Number.isFinite(timeS + headingDeg)) return;
    const { kalman } = this;
    if (!this.started) this.start(timeS, headingDeg);
    const turnedDeg = Math.abs(wrap180Deg(headingDeg - this.turnedFromDeg));
    if (turnedDeg >= LEAST_TURN_DEG) this.turnedFromDeg = headingDeg;
    this.advance(timeS, turnedDeg >= LEAST_TURN_DEG ? turnedDeg : 0);
    kalman.update(COMPASS, wrap180Deg(headingDeg - kalman.state[COMPASS]), COMPASS_SIGMA_DEG ** 2);
  }

  /** A row of the filter's own track. Rows before the first compass sample are of no use. */
  pushRow({ timeS, azimuthDeg, sigmaAzimuthDeg, speedMps }: TrackRow): void {
    if (!this.started || Number.isNaN(speedMps)) return;
    const { kalman } = this;
    const stepS = Math.min(timeS - this.rowTimeS || 0, PARKED_FOR_S);
    this.advance(timeS, 0);
    this.rowTimeS = timeS;
    this.parked = Number.isNaN(azimuthDeg);
    if (this.parked) return;
    const reversing = Math.abs(wrap180Deg(azimuthDeg - kalman.state[HEADING])) > 90;
    const innovationDeg = wrap180Deg(azimuthDeg + (reversing ? 180 : 0) - kalman.state[HEADING]);
    kalman.update(HEADING, innovationDeg, (sigmaAzimuthDeg || 0) ** 2 + SLIP_SIGMA_DEG ** 2);
    this.forwardM = Math.min(this.forwardM + (reversing ? -speedMps : speedMps) * stepS, MOST_FORWARD_CREDIT_M);
    if (this.forwardM > -LONGEST_REVERSE_M) return;
    kalman.state[HEADING] += 180;
    this.forwardM = -this.forwardM;
  }

  private start(timeS: number, compassDeg: number): void {
    const unknown = 180 ** 2;
    this.kalman.state.set([compassDeg + this.firstOffsetDeg, compassDeg]);
    this.kalman.covariance.set([unknown + OFFSET_SIGMA_DEG ** 2, unknown, unknown, unknown]);
    this.timeS = timeS;
    this.turnedFromDeg = compassDeg;
  }

  /** Live, a row may be older than the latest compass sample, and then no time passes. */
  private advance(timeS: number, turnedDeg: number): void {
    const stepS = Math.max(timeS - this.timeS, 0);
    this.timeS += stepS;
    const { turning, drift } = this.parked && timeS - this.rowTimeS < PARKED_FOR_S ? PARKED : UNDER_WAY;
    const together = turning * stepS;
    const apart = drift * stepS + DEVIATION_DEG2_PER_DEG * turnedDeg;
    this.kalman.predict(IDENTITY, Float64Array.of(together + apart, together, together, together));
  }
}

export function aidedHeading({ state, covariance }: Estimate): AidedHeading {
  const sigmaDeg = Math.sqrt(covariance[HEADING] + SLIP_SIGMA_DEG ** 2);
  const known = covariance[HEADING] > 0 && sigmaDeg < WORST_SIGMA_DEG;
  return {
    usedCompass: true,
    headingDeg: known ? wrap360Deg(state[HEADING]) : Number.NaN,
    sigmaHeadingDeg: known ? sigmaDeg : Number.NaN,
  };
}
