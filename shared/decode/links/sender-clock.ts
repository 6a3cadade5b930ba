/** A greater step of a sender's clock, which the arrivals do not share, is a restart. */
const LONGEST_STEP_S = 20;
/** Long enough to hold a prompt arrival. */
const WINDOW_S = 5;
/** Two windows whose least delays differ by more were not sent in real time. */
const PACE_TOLERANCE_S = 0.25;
/** Far above the drift of a crystal, and too little to show in a speed. A larger error is corrected at once. */
const SLEW = { rate: 1e-3, upToS: 0.5 };

/**
 * Puts a sender's own times on the logger's clock. They keep their spacing, which a radio or Wi-Fi upsets, and follow
 * the earliest arrivals, so that they stay in step with other links. What is sent faster than real time keeps its pace.
 */
export class SenderClock {
  private offsetS = Number.NaN;
  private targetS = Number.NaN;
  private last = { ownS: Number.NaN, arrivalS: Number.NaN };
  private window = { endS: Number.NaN, leastDelayS: Number.NaN, leastBeforeS: Number.NaN };

  /** A file has no arrivals, and keeps the sender's times. */
  place(ownS: number, arrivalS: number): number {
    if (Number.isNaN(ownS + arrivalS)) return Number.isNaN(ownS) ? arrivalS : ownS;
    const [stepS, waitedS] = [ownS - this.last.ownS, arrivalS - this.last.arrivalS];
    if (stepS > -LONGEST_STEP_S && stepS < waitedS + LONGEST_STEP_S) this.follow(arrivalS - ownS, arrivalS, waitedS);
    else {
      this.offsetS = this.targetS = Math.max(arrivalS, this.last.ownS + this.offsetS + waitedS || 0) - ownS;
      this.window = { endS: arrivalS + WINDOW_S, leastDelayS: arrivalS - ownS, leastBeforeS: Number.NaN };
    }
    this.last = { ownS, arrivalS };
    return ownS + this.offsetS;
  }

  private follow(delayS: number, arrivalS: number, waitedS: number): void {
    const { endS, leastDelayS, leastBeforeS } = this.window;
    if (arrivalS < endS) this.window.leastDelayS = Math.min(leastDelayS, delayS);
    else {
      if (Math.abs(leastDelayS - leastBeforeS) < PACE_TOLERANCE_S) this.targetS = Math.min(leastDelayS, leastBeforeS);
      this.window = { endS: arrivalS + WINDOW_S, leastDelayS: delayS, leastBeforeS: leastDelayS };
    }
    const [errorS, mostS] = [this.targetS - this.offsetS, SLEW.rate * waitedS];
    this.offsetS += Math.abs(errorS) > SLEW.upToS ? errorS : Math.max(-mostS, Math.min(mostS, errorS));
  }
}
