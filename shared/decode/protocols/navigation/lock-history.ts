/** What each signal last said of its lock, to tell whether its phase may have slipped since. */
export class LockHistory {
  private readonly lockedS: Float64Array;
  private readonly seenS: Float64Array;

  /** Signals are numbered from zero to below `signals`. */
  constructor(signals: number) {
    this.lockedS = new Float64Array(signals);
    this.seenS = new Float64Array(signals).fill(Number.NaN);
  }

  /**
   * Notes a phase whose lock has lasted at least `leastS` and less than `mostS`. Lock was lost if its time fell,
   * or does not reach back to the signal's previous phase.
   */
  lostLock(signal: number, timeS: number, leastS: number, mostS: number): boolean {
    const held = mostS > this.lockedS[signal] && mostS > timeS - this.seenS[signal];
    this.lockedS[signal] = leastS;
    this.seenS[signal] = timeS;
    return !held;
  }

  forget(): void {
    this.seenS.fill(Number.NaN);
  }
}
