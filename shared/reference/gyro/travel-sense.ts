import { FASTEST_REVERSE_MPS, REVERSING_DEG } from '../../azimuth/reverse-gear.ts';

/** The way that the platform has gone further is forward, once it leads by this much. */
const DECIDING_M = 15;
const SETTLED_M = 200;
const MOST_CREDIT_M = 500;

/** Tells reversing from a heading that has been taken the wrong way round. */
export class TravelSense {
  private forwardM = 0;

  /** No later course can turn the heading round for the past. */
  get isSettled(): boolean {
    return this.forwardM > SETTLED_M;
  }

  forget(): void {
    this.forwardM = 0;
  }

  /** `apartDeg` is the course less the heading. With `turned-round` the heading is to be turned, and is then forward. */
  judge(apartDeg: number, speedMps: number, stepS: number): 'forward' | 'reversing' | 'turned-round' {
    const opposed = Math.abs(apartDeg) > REVERSING_DEG;
    const tooFast = speedMps > FASTEST_REVERSE_MPS;
    // A settled heading that a fast course opposes is simply wrong, and is put right as any other.
    if (opposed && tooFast && this.isSettled) return 'forward';
    this.forwardM = Math.min(this.forwardM + (opposed ? -speedMps : speedMps) * stepS, MOST_CREDIT_M);
    if (!opposed) return 'forward';
    if (this.forwardM > -DECIDING_M && !tooFast) return 'reversing';
    this.forwardM = DECIDING_M;
    return 'turned-round';
  }
}
