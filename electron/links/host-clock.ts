import { uptime } from 'node:os';
import type { SourceEvent } from './source.ts';

/** Less than this is the slewing and rounding of the clocks. Uptime may come in whole seconds. */
const LEAST_STEP_S = 0.5;
const LEAST_SLEEP_S = 1.5;

/** The wall clock at the start, plus the time that has really passed since. A setting of the clock is only noted. */
export function hostClock(note: (event: SourceEvent) => void): () => number {
  let lastS = monotonicS();
  // How far each clock is ahead of the monotonic one.
  let wallLeadS = Date.now() / 1000 - lastS;
  let uptimeLeadS = uptime() - lastS;
  let ownLeadS = wallLeadS;

  return () => {
    const beforeS = lastS + ownLeadS;
    lastS = monotonicS();
    if (Math.abs(Date.now() / 1000 - lastS - wallLeadS) <= LEAST_STEP_S) return lastS + ownLeadS;
    // Read again, in case this thread was merely held up between the two clocks.
    const [wallS, uptimeS] = [Date.now() / 1000, uptime()];
    lastS = monotonicS();
    const jumpS = wallS - lastS - wallLeadS;
    if (Math.abs(jumpS) <= LEAST_STEP_S) return lastS + ownLeadS;
    // On Linux the monotonic clock stops during sleep. Uptime goes on, and does not follow a setting of the clock.
    const missedS = uptimeS - lastS - uptimeLeadS;
    const sleptS = missedS > LEAST_SLEEP_S ? missedS : 0;
    wallLeadS += jumpS;
    uptimeLeadS += missedS;
    ownLeadS += sleptS;
    const [nowS, stepS] = [lastS + ownLeadS, jumpS - sleptS];
    if (sleptS > 0) note({ kind: 'suspend', timeS: beforeS, endS: nowS, text: '' });
    if (Math.abs(stepS) > LEAST_STEP_S) note({ kind: 'clock-step', timeS: nowS, text: stepS.toFixed(3) });
    return nowS;
  };
}

function monotonicS(): number {
  return performance.now() / 1000;
}
