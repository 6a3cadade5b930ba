import { leapSecondsAt } from '../../gnss/time.ts';
import { rootMeanSquare } from '../../math/statistics/samples.ts';
import { cause, plainSize } from '../evidence/cause.ts';
import { farDelays, LONGEST_LAG_S, mismatchDeg, shareLeft } from '../evidence/lag-search.ts';
import type { Signals } from '../evidence/signals.ts';
import { centred, delayed, differencesOf } from '../evidence/signals.ts';
import { isOneHeading, showsLag, turnAgreement, turnRatesDegps } from '../evidence/turns.ts';
import type { Cause } from '../types/finding.ts';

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
/** Compass errors stay alike for about this long, so pairs within it count as one. */
const CORRELATION_TIME_S = 10;
/** The share of the mismatch of unrelated angles that the best offset may leave, and how near a rival may come to it. */
const UNRELATED_MISMATCH = 0.5;
const RIVAL_RATIO = 2;

/** What to add to the compass's times, if that fits far better than `near`, which has the best lag taken out. */
export function findClockOffsetS(signals: Signals, near: Signals): number | null {
  if (mismatchDeg(near) < LEAST_MISMATCH_DEG) return null;
  // On laps, a slow change in the error makes one lap's heading fit another's azimuth better than its own.
  const withinLag = Math.abs(near.latencyS - signals.latencyS) < LONGEST_LAG_S - 1;
  if (withinLag && turnAgreement(near) > SAME_TURNS) return null;
  const fitting = farDelays(signals)
    .map(({ delayS }) => delayS)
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

export type OffsetEstimate =
  | { found: true; offsetS: number; sigmaS: number }
  | { found: false; why: 'straight' | 'unrelated' | 'laps' | 'steady-turn' };

/** For two logs that may share no instant: what to add to the compass's times so that their turns meet, lag included. */
export function estimateOffset(signals: Signals): OffsetEstimate {
  if (signals.pairs.length === 0 || isOneHeading(signals)) return { found: false, why: 'straight' };
  const [best, rival] = farDelays(signals);
  const met = best && delayed(signals, best.delayS);
  if (!met || best.mismatch > UNRELATED_MISMATCH) return { found: false, why: 'unrelated' };
  if (rival?.mismatch < RIVAL_RATIO * best.mismatch) return { found: false, why: 'laps' };
  if (!showsLag(met)) return { found: false, why: 'steady-turn' };
  const differencesDeg = differencesOf(met);
  const timesS = met.pairs.timeS.filter((_, i) => !Number.isNaN(differencesDeg[i]));
  const independent = Math.min(timesS.length, (timesS[timesS.length - 1] - timesS[0]) / CORRELATION_TIME_S);
  const turningDegps = rootMeanSquare(centred(turnRatesDegps(met)));
  const sigmaS = rootMeanSquare(differencesDeg) / turningDegps / Math.sqrt(Math.max(1, independent));
  return { found: true, offsetS: Number(best.delayS.toFixed(3)), sigmaS };
}
