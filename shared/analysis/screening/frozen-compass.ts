import { DEG_PER_RAD, summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import { median, quantile, robustSigma } from '../../math/statistics/samples.ts';
import { cause, elapsed, plainSize, spanAction } from '../evidence/cause.ts';
import type { SampledPairs, Signals } from '../evidence/signals.ts';
import { centred, headingsOf, keepPairs } from '../evidence/signals.ts';
import { bendsDeg } from '../evidence/turns.ts';
import type { Cause } from '../types/finding.ts';

/**
 * How far a stuck heading may jitter, and how far the vehicle must then turn. A noisier one needs a plainer turn.
 * The turn must also change the velocity by more than multipath or a current can.
 */
const TESTS = [
  { jitterDeg: 0.3, shortTurn: { deg: 8, mps: 0.7 }, longTurn: { deg: 1, mps: 0.4 } },
  { jitterDeg: 3, shortTurn: { deg: 50, mps: 1.5 }, longTurn: { deg: 30, mps: 1.5 } },
];
/** A sensor that is alive changes its last digit now and then, and no glitch of a receiver lasts this long. */
const LONG_HOLD_S = 60;
/** For a hold that lasts to the end of the data. */
const OPEN_HOLD_S = 20;
/** This many times the least turn is no glitch. */
const PLAIN_TURNS = 4;
const LEAST_SPEED_PER_NOISE = 4;
/** A slight turn shows between long parts of a hold, and a brief one only between short parts. */
const FEW_PARTS = 8;
const MANY_PARTS = 40;
const QUIET_RATIO = 3;
/** At least this much of a drive is straight. */
const STRAIGHT_SHARE = 0.25;
const FEWEST_PAIRS = 8;
const SHORTEST_S = 10;
const PAIRS_IN_PART = 3;
const SHORTEST_PART_S = 5;
/** The medians of the parts must differ by this many times the azimuth's jitter. */
const TURN_PER_NOISE = 4;

export interface Hold extends TimeSpan {
  pairs: number;
  /** The vehicle turned meanwhile. Otherwise the heading was only too constant to be a measurement. */
  turned: boolean;
}

/** The stretches in which the heading stands still although it should not. */
export function findHolds(all: Signals, roundedToDeg: number): Hold[] {
  const signals = clearOfNoise(all);
  const { timeS, speedMps, azimuthDeg, length } = signals.pairs;
  const headingsDeg = headingsOf(signals);
  const holds: Hold[] = [];
  const add = ({ from, to }: Run, turned: boolean): void => {
    const [startS, endS] = [timeS[from], timeS[to - 1]];
    if (holds.some((hold) => hold.startS <= endS && hold.endS >= startS)) return;
    holds.push({ startS, endS, pairs: to - from, turned });
  };
  /** A short hold could be the receiver's glitch, unless it ends with the heading jumping to the azimuth. */
  const catchesUp = ({ to, durationS }: Run, leastDeg: number): boolean => {
    if (Number.isNaN(headingsDeg[to] ?? Number.NaN)) return durationS >= OPEN_HOLD_S;
    const change = (anglesDeg: Float64Array): number => anglesDeg[to] - anglesDeg[to - 1];
    return [change(headingsDeg), change(headingsDeg) - change(azimuthDeg)].every(
      (deg) => Math.abs(wrap180Deg(deg)) > leastDeg,
    );
  };
  const jittersDeg = bendsDeg(signals.heading, timeS, -signals.latencyS, Math.max(1, signals.intervalS)).map(Math.abs);
  /** The sensor has lost the noise that it has on the straights elsewhere, so a change of lane is evidence enough. */
  const fellQuiet = ({ from, to }: Run): boolean =>
    QUIET_RATIO * quantile(jittersDeg.subarray(from, to), STRAIGHT_SHARE) <
    quantile(jittersDeg.slice().fill(Number.NaN, from, to), STRAIGHT_SHARE);
  for (const { jitterDeg, shortTurn, longTurn } of TESTS) {
    for (const run of steadyRuns(timeS, headingsDeg, jitterDeg)) {
      const usualMps = median(speedMps.subarray(run.from, run.to));
      const [shortDeg, longDeg] = [shortTurn, longTurn].map(({ deg, mps }) =>
        Math.max(deg, 3 * roundedToDeg, (mps * DEG_PER_RAD) / usualMps),
      );
      const finelyDeg = turnedDeg(signals.pairs, run, MANY_PARTS);
      const creeps =
        run.durationS >= LONG_HOLD_S &&
        (fellQuiet(run) ? finelyDeg : turnedDeg(signals.pairs, run, FEW_PARTS)) > longDeg;
      const turns = finelyDeg / shortDeg;
      if (creeps || (turns > 1 && (turns > PLAIN_TURNS || catchesUp(run, shortDeg / 2)))) add(run, true);
    }
  }
  for (const run of steadyRuns(timeS, headingsDeg, 0)) {
    const whole = run.to - run.from === length && summariseAngles(signals.pairs.azimuthDeg).sigmaDeg > 0.01;
    const long = run.durationS >= LONG_HOLD_S;
    if (whole || (long && turnedDeg(signals.pairs, run, FEW_PARTS) > 3 * Math.max(0.3, roundedToDeg))) add(run, false);
  }
  return holds.sort((a, b) => a.startS - b.startS);
}

/** At a crawl, a noisy receiver's azimuth goes anywhere while the vehicle goes straight. */
function clearOfNoise(signals: Signals): Signals {
  const { timeS, speedMps } = signals.pairs;
  const jittersDeg = bendsDeg(signals.azimuth, timeS, 0, Math.max(1, signals.epochS));
  const noiseMps = robustSigma(jittersDeg.map((deg, i) => (deg * speedMps[i]) / DEG_PER_RAD));
  const leastMps = Math.min(LEAST_SPEED_PER_NOISE * noiseMps, median(speedMps));
  return keepPairs(signals, (i) => !(speedMps[i] < leastMps));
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

interface Run {
  from: number;
  to: number;
  durationS: number;
}

/** The runs of some length in which the heading stays within `jitterDeg` of its own mean. */
function steadyRuns(timeS: Float64Array, headingsDeg: Float64Array, jitterDeg: number): Run[] {
  const runs: Run[] = [];
  for (let from = 0, to = 1; from < headingsDeg.length; from = to++) {
    for (let sumDeg = 0; to < headingsDeg.length; to++) {
      const offDeg = wrap180Deg(headingsDeg[to] - headingsDeg[from]);
      if (!(Math.abs(offDeg - sumDeg / (to - from)) <= jitterDeg + 1e-9)) break;
      sumDeg += offDeg;
    }
    const durationS = timeS[to - 1] - timeS[from];
    if (to - from >= FEWEST_PAIRS && durationS >= SHORTEST_S) runs.push({ from, to, durationS });
  }
  return runs;
}

/** How far the azimuth turned in a run: between the medians of its parts, so that neither noise nor reversing counts. */
function turnedDeg({ azimuthDeg }: SampledPairs, { from, to, durationS }: Run, mostParts: number): number {
  const linesDeg = centred(azimuthDeg.subarray(from, to).map((deg) => 2 * deg)).map((deg) => deg / 2);
  const parts = Math.floor(Math.min(mostParts, linesDeg.length / PAIRS_IN_PART, durationS / SHORTEST_PART_S));
  const edge = (part: number): number => Math.floor((part * linesDeg.length) / parts);
  const mediansDeg = Array.from({ length: parts }, (_, part) => median(linesDeg.subarray(edge(part), edge(part + 1))));
  const rangeDeg = Math.max(...mediansDeg) - Math.min(...mediansDeg);
  const noiseDeg = median(linesDeg.subarray(2).map((deg, i) => Math.abs(deg - 2 * linesDeg[i + 1] + linesDeg[i])));
  return rangeDeg > TURN_PER_NOISE * noiseDeg ? rangeDeg : 0;
}
