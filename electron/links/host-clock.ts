import { uptime } from 'node:os';

/** Less than this is the slewing and rounding of the clocks. Uptime may come in whole seconds. */
const LEAST_STEP_S = 0.5;
const LEAST_SLEEP_S = 1.5;

export interface ClockListener {
  slept(fromS: number, untilS: number): void;
  /** The wall clock was set, which changes none of our times. */
  stepped(timeS: number, stepS: number): void;
}

/** The wall clock at the start, plus the time that has really passed since. */
export class HostClock {
  private readonly listener: ClockListener;
  private lastS = monotonicS();
  /** How far each clock is ahead of the monotonic one. */
  private wallLeadS = Date.now() / 1000 - this.lastS;
  private uptimeLeadS = uptime() - this.lastS;
  private ownLeadS = this.wallLeadS;

  constructor(listener: ClockListener) {
    this.listener = listener;
  }

  nowS(): number {
    const beforeS = this.lastS + this.ownLeadS;
    this.lastS = monotonicS();
    const jumpS = Date.now() / 1000 - this.lastS - this.wallLeadS;
    if (Math.abs(jumpS) > LEAST_STEP_S) this.explainJump(beforeS);
    return this.lastS + this.ownLeadS;
  }

  /** On Linux the monotonic clock stops during sleep. Uptime goes on, and does not follow a setting of the clock. */
  private explainJump(beforeS: number): void {
    // Read again, in case this thread was merely held up between the two clocks.
    const wallS = Date.now() / 1000;
    const uptimeS = uptime();
    this.lastS = monotonicS();
    const jumpS = wallS - this.lastS - this.wallLeadS;
    if (Math.abs(jumpS) <= LEAST_STEP_S) return;
    const missedS = uptimeS - this.lastS - this.uptimeLeadS;
    const sleptS = missedS > LEAST_SLEEP_S ? missedS : 0;
    this.wallLeadS += jumpS;
    this.uptimeLeadS += missedS;
    this.ownLeadS += sleptS;
    const nowS = this.lastS + this.ownLeadS;
    if (sleptS > 0) this.listener.slept(beforeS, nowS);
    if (Math.abs(jumpS - sleptS) > LEAST_STEP_S) this.listener.stepped(nowS, jumpS - sleptS);
  }
}

function monotonicS(): number {
  return performance.now() / 1000;
}
