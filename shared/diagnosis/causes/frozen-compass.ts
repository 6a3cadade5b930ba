import type { Cause } from '../../comparison/terms/finding.ts';
import { summariseAngles, wrap180Deg } from '../../series/angles.ts';
import type { TimeSpan } from '../../series/sampling.ts';
import { median, quantile } from '../../statistics/quantile.ts';
import { cause, elapsed, plainSize, spanAction } from '../evidence/cause.ts';
import { centred, headingsOf, type Signals } from '../evidence/signals.ts';

const FEWEST_PAIRS = 8;
const SHORTEST_S = 8;
/** How far a stuck heading may jitter, and how far the vehicle must then turn. A noisier one needs a plainer turn. */
const TESTS = [
  { jitterDeg: 0.3, turnDeg: 8 },
  { jitterDeg: 3, turnDeg: 50 },
];
/** A sensor that is alive changes its last digit now and then, even on a straight road. */
const LONGEST_EXACT_HOLD_S = 60;
const PARTS_OF_RUN = 8;
const PAIRS_IN_PART = 3;
/** The medians of the parts must differ by this many times the azimuth's step from one pair to the next. */
const TURN_PER_NOISE = 3;

export interface Hold extends TimeSpan {
  pairs: number;
  headingDeg: number;
  /** The vehicle turned meanwhile. Otherwise the heading was only too constant to be a measurement. */
  turned: boolean;
}

/** The stretches in which the heading stands still although it should not. */
export function findHolds(signals: Signals, roundedToDeg: number): Hold[] {
  const { timeS, azimuthDeg } = signals.pairs;
  const headingsDeg = headingsOf(signals);
  const holds: Hold[] = [];
  const add = (from: number, to: number, turned: boolean): void => {
    const [startS, endS] = [timeS[from], timeS[to - 1]];
    if (holds.some((hold) => hold.startS <= endS && hold.endS >= startS)) return;
    holds.push({ startS, endS, pairs: to - from, headingDeg: headingsDeg[from], turned });
  };
  const lasts = (from: number, to: number, leastS: number): boolean =>
    to - from >= FEWEST_PAIRS && timeS[to - 1] - timeS[from] >= leastS;
  for (const { jitterDeg, turnDeg } of TESTS) {
    for (const [from, to] of steadyRuns(headingsDeg, jitterDeg)) {
      if (lasts(from, to, SHORTEST_S) && turnedDeg(azimuthDeg.subarray(from, to)) > turnDeg) add(from, to, true);
    }
  }
  for (const [from, to] of steadyRuns(headingsDeg, 0)) {
    const whole = to - from === timeS.length;
    if (!lasts(from, to, whole ? SHORTEST_S : LONGEST_EXACT_HOLD_S)) continue;
    const movedDeg = whole ? summariseAngles(azimuthDeg).sigmaDeg : turnedDeg(azimuthDeg.subarray(from, to)) / 3;
    if (movedDeg > (whole ? 0.01 : Math.max(0.3, roundedToDeg))) add(from, to, false);
  }
  return holds.sort((a, b) => a.startS - b.startS);
}

export function frozenCompass(holds: Hold[], pairs: number, partDeg: number, originS: number): Cause {
  const longest = holds.reduce((most, hold) => (hold.pairs > most.pairs ? hold : most));
  const share = holds.reduce((sum, hold) => sum + hold.pairs, 0) / pairs;
  return cause('frozen-compass', 'fault', {
    size: plainSize(
      holds.reduce((sum, { startS, endS }) => sum + endS - startS, 0),
      's',
    ),
    partDeg,
    ...elapsed(longest, originS),
    alternatives: holds.some(({ turned }) => turned) ? [] : ['one-heading'],
    actions: share < 0.9 ? [spanAction('leave-out-span', longest, originS)] : [],
    evidence: { share, spans: holds.map((hold) => elapsed(hold, originS)) },
  });
}

/** Runs that stay within `jitterDeg` of their own mean. */
function steadyRuns(headingsDeg: Float64Array, jitterDeg: number): [from: number, to: number][] {
  const runs: [number, number][] = [];
  for (let from = 0, to = 1; from < headingsDeg.length; from = to++) {
    for (let sumDeg = 0; to < headingsDeg.length; to++) {
      const offDeg = wrap180Deg(headingsDeg[to] - headingsDeg[from]);
      if (!(Math.abs(offDeg - sumDeg / (to - from)) <= jitterDeg + 1e-9)) break;
      sumDeg += offDeg;
    }
    runs.push([from, to]);
  }
  return runs;
}

/** Between the medians of its parts, so that neither noise nor a glitch counts. Reversing is no turn either. */
function turnedDeg(azimuthsDeg: Float64Array): number {
  const linesDeg = centred(azimuthsDeg.map((deg) => 2 * deg)).map((deg) => deg / 2);
  const parts = Math.min(PARTS_OF_RUN, Math.floor(linesDeg.length / PAIRS_IN_PART));
  const edge = (part: number): number => Math.floor((part * linesDeg.length) / parts);
  const mediansDeg = Array.from({ length: parts }, (_, part) => median(linesDeg.subarray(edge(part), edge(part + 1))));
  const rangeDeg = Math.max(...mediansDeg) - Math.min(...mediansDeg);
  const bendsDeg = linesDeg.subarray(2).map((deg, i) => Math.abs(deg - 2 * linesDeg[i + 1] + linesDeg[i]));
  return rangeDeg > TURN_PER_NOISE * quantile(bendsDeg, 0.5) ? rangeDeg : 0;
}
