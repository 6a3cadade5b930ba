import type { Fix } from '../../../model/sink.ts';
import { setVelocity } from './log-records.ts';

/** Velocities further apart than this have a gap between them. */
const LONGEST_SPAN_S = 1.5;
/** Two messages of one epoch leave a receiver within this time. */
const SAME_EPOCH_S = 0.03;

export interface TimedVelocity {
  hostS: number;
  speedMps: number;
  /** NaN where a receiver at rest gives no course. */
  eastMps: number;
  northMps: number;
  upMps: number;
  sigmaMps?: number;
}

/** Gives each position the velocity of its own time, from another message of the receiver. Both are in time order. */
export function joinVelocities(fixes: Fix[], velocities: TimedVelocity[]): void {
  let next = 0;
  for (const fix of fixes) {
    while (next < velocities.length && velocities[next].hostS < fix.hostS) next++;
    const around = [velocities[next - 1], velocities[next]].filter(Boolean);
    const distanceS = ({ hostS }: TimedVelocity): number => Math.abs(hostS - fix.hostS);
    const own = around.toSorted((a, b) => distanceS(a) - distanceS(b)).find((each) => distanceS(each) < SAME_EPOCH_S);
    const [from, to] = own ? [own, own] : around;
    if (!to || to.hostS - from.hostS > LONGEST_SPAN_S) continue;
    const share = own ? 0 : (fix.hostS - from.hostS) / (to.hostS - from.hostS);
    const at = (key: Exclude<keyof TimedVelocity, 'sigmaMps'>): number => from[key] + share * (to[key] - from[key]);
    setVelocity(fix, at('eastMps'), at('northMps'), at('upMps'));
    fix.sigmaVelocityMps = from.sigmaMps ?? fix.sigmaVelocityMps;
    if (Number.isNaN(fix.speedMps)) fix.speedMps = at('speedMps');
  }
}
