import { WINDOW_S } from '../clock/arrival-clock.ts';

/** No stall lasts this long: the receiver's time has stepped back. */
const LONGEST_DELAY_S = 10;

/** Less than the whole second by which a receiver corrects its time, and more than arrivals scatter. */
const LEAST_STEP_S = 0.7;

/** Places GNSS time on the logger's clock by the earliest recent arrival. */
export class LiveClock {
  /** Oldest first, each later one with a greater offset. */
  private readonly candidates: { hostS: number; offsetS: number }[] = [];

  private latest = { timeS: Number.NaN, offsetS: Number.NaN };

  observe(timeS: number, hostS: number): void {
    const { candidates } = this;
    const offsetS = hostS - timeS;
    // A late epoch has a greater offset too, but its time goes on.
    const steppedBack = timeS <= this.latest.timeS && offsetS - this.latest.offsetS > LEAST_STEP_S;
    if (steppedBack || offsetS - candidates[0]?.offsetS > LONGEST_DELAY_S) candidates.length = 0;
    this.latest = { timeS, offsetS };
    while (candidates.length > 0 && candidates[candidates.length - 1].offsetS >= offsetS) candidates.pop();
    candidates.push({ hostS, offsetS });
    while (hostS - candidates[0].hostS > WINDOW_S) candidates.shift();
  }

  /** NaN before the first epoch. */
  toHostS(timeS: number): number {
    return timeS + this.candidates[0]?.offsetS;
  }
}
