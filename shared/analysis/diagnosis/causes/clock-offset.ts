import { leapSecondsAt } from '../../../gnss/time.ts';
import type { Cause } from '../../types/finding.ts';
import { farDelaysS, LONGEST_LAG_S, mismatchDeg, shareLeft } from '../evidence/alignment.ts';
import { cause, plainSize } from '../evidence/cause.ts';
import { delayed, type Signals } from '../evidence/signals.ts';
import { turnAgreement } from '../evidence/turns.ts';

/** Closer than this, there is nothing for another clock to explain. */
const LEAST_MISMATCH_DEG = 0.7;
/** Every offset is tried, so chance alone finds one that helps a little. */
const MOST_SHARE_LEFT = 0.6;
const LEAST_AGREEMENT = 0.75;
const SAME_TURNS = 0.92;
/** Of two offsets that fit within this ratio, as laps do, the shorter is taken. */
const ALIKE_RATIO = 1.3;
const ZONE_STEP_S = 1800;
const TAI_AHEAD_OF_GPS_S = 19;
const USUAL_LAG_S = 2;

/** What to add to the compass's times, if that fits far better than `near`, which has the best lag taken out. */
export function findClockOffsetS(signals: Signals, near: Signals): number | null {
  if (mismatchDeg(near) < LEAST_MISMATCH_DEG) return null;
  // On laps, a slow change in the error makes one lap's heading fit another's azimuth better than its own.
  const withinLag = Math.abs(near.latencyS - signals.latencyS) < LONGEST_LAG_S - 1;
  if (withinLag && turnAgreement(near) > SAME_TURNS) return null;
  const fitting = farDelaysS(signals)
    .filter((offsetS) => Math.abs(offsetS) > LONGEST_LAG_S)
    .map((offsetS) => ({ offsetS, left: shareLeft(near, delayed(signals, offsetS)) }))
    .filter(({ offsetS, left }) => left < MOST_SHARE_LEFT && turnsAgree(delayed(signals, offsetS)));
  const least = Math.min(...fitting.map(({ left }) => left));
  const alike = fitting.filter(({ left }) => left <= ALIKE_RATIO * least);
  return alike.sort((a, b) => Math.abs(a.offsetS) - Math.abs(b.offsetS))[0]?.offsetS ?? null;
}

export function turnsAgree(signals: Signals): boolean {
  return turnAgreement(signals) > LEAST_AGREEMENT;
}

/** Where two time scales explain the offset, only their difference is shifted away: the rest is a device's own lag. */
export function clockOffset(offsetS: number, partDeg: number, { pairs }: Signals): Cause {
  const zoneS = ZONE_STEP_S * Math.round(offsetS / ZONE_STEP_S);
  const leapS = leapSecondsAt(pairs.timeS[0]) || leapSecondsAt(Number.POSITIVE_INFINITY);
  const known = (['utc', 'gps', 'tai'] as const)
    .map((scale) => {
      const aheadS = { utc: 0, gps: leapS, tai: leapS + TAI_AHEAD_OF_GPS_S }[scale];
      return { scale, aheadS, exactS: zoneS + Math.sign(offsetS - zoneS) * aheadS };
    })
    .find(({ exactS }) => Math.abs(offsetS - exactS) < USUAL_LAG_S);
  return cause('clock-offset', 'fault', {
    size: plainSize(offsetS, 's'),
    partDeg,
    actions: [{ type: 'shift-compass', offsetS: known?.exactS ?? Number(offsetS.toFixed(2)) }],
    evidence: known ? { clocks: { scale: known.scale, aheadS: known.aheadS, zoneS } } : {},
  });
}
