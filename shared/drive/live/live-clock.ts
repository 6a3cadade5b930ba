import { WINDOW_S } from '../clock/arrival-clock.ts';

/** No stall lasts this long: the receiver's time has stepped back. */
const LONGEST_DELAY_S = 10;

/** Places GNSS time on the logger's clock by the earliest recent arrival. */
export class LiveClock {
  /** Oldest first, each later one with a greater offset. */
  private readonly candidates: { hostS: number; offsetS: number }[] = [];

  observe(timeS: number, hostS: number): void {
    const { candidates } = this;
    const offsetS = hostS - timeS;
    if (offsetS - candidates[0]?.offsetS > LONGEST_DELAY_S) candidates.length = 0;
    while (candidates.length > 0 && candidates[candidates.length - 1].offsetS >= offsetS) candidates.pop();
    candidates.push({ hostS, offsetS });
    while (hostS - candidates[0].hostS > WINDOW_S) candidates.shift();
  }

  toHostS(timeS: number): number {
    return timeS + this.candidates[0].offsetS;
  }
}
