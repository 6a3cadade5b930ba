/** A clock that steps further back, or further ahead of the arrivals, or stands for longer, is set anew by the arrival. */
const LONGEST_S = { back: 1, ahead: 20, standing: 0.5 };
/** Long enough to hold a prompt arrival. */
const WINDOW_S = 5;
/** Two windows whose least delays differ by more were not sent in real time. */
const PACE_TOLERANCE_S = 0.25;
/**
 * How fast the clock is pulled in, in seconds a second, so that it never steps back. The least is above any crystal's
 * drift and does not show in a speed. More is for a large error, as when the first packets had waited in a radio.
 */
const SLEW = { least: 1e-3, most: 0.2, aboveS: 0.03, withinS: 3 };

/**
 * Puts a sender's own times on the logger's clock. They keep their spacing, which a radio or Wi-Fi upsets, and follow
 * the earliest arrivals, so that they stay in step with other links. What is sent faster than real time keeps its pace.
 */
export class SenderClock {
  private offsetS = Number.NaN;
  private targetS = Number.NaN;
  private movedS = Number.NaN;
  private isInDoubt = false;
  private last = { ownS: Number.NaN, arrivalS: Number.NaN };
  private window = { endS: Number.NaN, leastDelayS: Number.NaN, leastBeforeS: Number.NaN };

  /** A file has no arrivals, and keeps the sender's times. */
  place(ownS: number, arrivalS: number): number {
    if (Number.isNaN(ownS + arrivalS)) return Number.isNaN(ownS) ? arrivalS : ownS;
    const [stepS, waitedS] = [ownS - this.last.ownS, arrivalS - this.last.arrivalS];
    if (stepS !== 0) this.movedS = arrivalS;
    const isRunning = arrivalS - this.movedS < LONGEST_S.standing;
    const fits = isRunning && stepS > -LONGEST_S.back && stepS < waitedS + LONGEST_S.ahead;
    const nowS = Math.max(arrivalS, this.last.ownS + this.offsetS + waitedS || 0);
    // One stamp by itself proves nothing: a long message has that of its first frame, which may be seconds old.
    this.isInDoubt = !fits && !this.isInDoubt && !Number.isNaN(stepS);
    if (this.isInDoubt) return nowS;
    if (fits) this.follow(arrivalS - ownS, arrivalS, Math.max(0, Math.min(stepS, waitedS)));
    else {
      this.offsetS = this.targetS = nowS - ownS;
      this.window = { endS: arrivalS + WINDOW_S, leastDelayS: arrivalS - ownS, leastBeforeS: Number.NaN };
    }
    this.last = { ownS, arrivalS };
    return ownS + this.offsetS;
  }

  private follow(delayS: number, arrivalS: number, elapsedS: number): void {
    const { endS, leastDelayS, leastBeforeS } = this.window;
    if (arrivalS < endS) this.window.leastDelayS = Math.min(leastDelayS, delayS);
    else {
      if (Math.abs(leastDelayS - leastBeforeS) < PACE_TOLERANCE_S) this.targetS = Math.min(leastDelayS, leastBeforeS);
      this.window = { endS: arrivalS + WINDOW_S, leastDelayS: delayS, leastBeforeS: leastDelayS };
    }
    const errorS = this.targetS - this.offsetS;
    const rate = Math.min(SLEW.most, Math.max(SLEW.least, (Math.abs(errorS) - SLEW.aboveS) / SLEW.withinS));
    this.offsetS += Math.sign(errorS) * Math.min(Math.abs(errorS), rate * elapsedS);
  }
}
