import { predicted } from '../../math/least-squares.ts';
import { DEG_PER_RAD, wrap180Deg } from '../../math/series/angles.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import { mean, rootMeanSquare } from '../../math/statistics/samples.ts';
import type { Current, CurrentFit } from '../../reference/current.ts';
import { cause, SMALLEST_PART_DEG, severityOf } from '../evidence/cause.ts';
import { lateByGyro, wrongByGyro } from '../evidence/gyro-witness.ts';
import { traitsOf } from '../evidence/platform.ts';
import type { SampledPairs } from '../evidence/signals.ts';
import { centred, differencesOf, evenPairs, headingsOf, pairsAt } from '../evidence/signals.ts';
import { leastSizeOf, rivalsOf } from '../fit/choose-terms.ts';
import type { FitDoubt } from '../fit/doubts.ts';
import type { ErrorFit } from '../fit/error-fit.ts';
import { aboutCurrent, LARGE_CURRENT_MPS } from '../fit/terms.ts';
import { originOf, referenceOf } from '../pairing/north-and-axes.ts';
import type { Examined, Screened } from '../screening/screen.ts';
import type { Cause, FindingKind } from '../types/finding.ts';
import { shareNoise } from './noise-shares.ts';
import { SLIP_KINDS } from './ranking.ts';
import { compassNoise, disturbance, findBursts, gnssNoise } from './scatter-causes.ts';
import { isUnrelated } from './unrelated.ts';

/** The drive's findings, and how much of its difference the vehicle may have made beyond what the fit took out. */
export interface FittedCauses {
  causes: Cause[];
  unsureDeg: number;
}

/** Gusts across the track may be this many times those that were measured along it. */
const GUST_MARGIN = 1.5;
/** A doubt that could account for all but this share of the deviation is named with it. */
const MOST_SHARE_LEFT_BY_RIVAL = 0.3;

/** The terms that the fit shows, with the current before them and the bursts and noise that they leave after them. */
export function fittedCauses(
  fit: ErrorFit,
  doubts: FitDoubt[],
  screened: Screened,
  examined: Examined,
  disturbances: TimeSpan[],
): FittedCauses {
  const { design, shown, fitted, coefficients } = fit;
  const { input, platform } = examined;
  const { current } = screened;
  const gyro = input.gyro ?? null;
  const even = (values: Float64Array): Float64Array => values.filter((_, i) => design.motion.extra[i] === 0);
  // The calibration may have averaged the field, but the compass as installed has the noise of its single samples.
  const signals = evenPairs({ ...design.signals, heading: screened.signals.heading });
  const averagedDeg = even(headingsOf(design.signals));
  const singleDeg = headingsOf(signals);
  const residualsDeg = even(design.residualsDeg(fitted)).map(
    (deg, i) => deg + (wrap180Deg(averagedDeg[i] - singleDeg[i]) || 0),
  );
  if (isUnrelated(signals, residualsDeg)) {
    const partDeg = rootMeanSquare(differencesOf(evenPairs(screened.signals)));
    return {
      causes: [cause('unrelated', 'fault', { partDeg, evidence: wrongByGyro(screened.signals, gyro) })],
      unsureDeg: 0,
    };
  }

  const effectsDeg = shown.map((term) => even(design.effectDeg([term], coefficients)));
  const asPairedDeg = differencesOf({ ...signals, latencyS: screened.signals.latencyS });
  const partsDeg = shareOut(effectsDeg, rootMeanSquare(asPairedDeg) ** 2 - rootMeanSquare(residualsDeg) ** 2);
  const traits = traitsOf(platform, referenceOf(input));
  const slowness = rootMeanSquare(signals.pairs.speedMps.map((mps) => DEG_PER_RAD / mps));
  const gustDeg = current ? GUST_MARGIN * Math.min(traits.gustMps, current.gustMps) * slowness : 0;
  let unsureDeg2 = 0;

  const causes = shown.map((term, i): Cause => {
    const { value, interval } = design.size(term, fitted);
    const [size, partDeg] = [{ value, interval, unit: term.unit }, partsDeg[i]];
    const rivals = rivalsOf(design, term, shown).map(({ kind }) => kind);
    if (term.owner !== 'vehicle' && term.owner !== 'timing' && partDeg < gustDeg / GUST_MARGIN) rivals.push('current');
    const inDoubt = term.owner === 'sensor' ? doubts : [];
    const shareLeft = rivals.some((kind) => SLIP_KINDS.includes(kind))
      ? 0
      : Math.min(1, ...inDoubt.map((each) => each.curveShareLeft));
    if (term.owner !== 'vehicle') unsureDeg2 += (1 - shareLeft) * partDeg ** 2;
    const alternatives = [
      ...new Set([
        ...rivals,
        ...inDoubt.filter((each) => each.curveShareLeft < MOST_SHARE_LEFT_BY_RIVAL).map((each) => each.cause),
      ]),
    ];
    const large =
      leastSizeOf(size) >= (term.large ?? Number.POSITIVE_INFINITY) && !(term.owner === 'vehicle' && rivals.length > 0);
    const { evidence, ...rest } = term.describe?.(value, design.own(term, coefficients)) ?? {};
    const byGyro = term.owner === 'timing' && lateByGyro(signals, signals.latencyS, gyro);
    return cause(term.kind, severityOf(partDeg, large), {
      size,
      partDeg,
      ...rest,
      evidence: { ...evidence, ...byGyro },
      alternatives,
    });
  });

  // In a sharp turn, a lag or a lever arm may miss by as much as it explains.
  const turnEffectsDeg = effectsDeg.filter((_, i) => shown[i].unit === 's' || shown[i].unit === 'm');
  const all = findBursts(signals, residualsDeg, gyro, disturbances);
  const bursts = all.filter(({ from, to, peakDeg }) =>
    turnEffectsDeg.every((effectDeg) =>
      effectDeg.subarray(Math.max(0, from - 2), to + 2).every((deg) => Math.abs(deg) < peakDeg / 2),
    ),
  );
  const quietDeg = residualsDeg.slice();
  for (const { from, to } of all) quietDeg.fill(Number.NaN, from, to);
  const noise = shareNoise(signals, quietDeg, gyro);

  // Gusts that a steady throttle or a log shows are the current's. Any others are only a suspicion.
  const swayDeg = Math.min(noise.compassDeg, Math.max(gustDeg, traits.swayDeg));
  const gusts = current?.mean && swayDeg > SMALLEST_PART_DEG && swayDeg === noise.compassDeg ? swayDeg : 0;
  const suspects: FindingKind[] =
    2 * swayDeg ** 2 > noise.compassDeg ** 2 ? [current ? 'current' : 'moves-sideways'] : [];
  // The roll shows only part of what a sea does.
  unsureDeg2 += (shown.some(({ kind }) => kind === 'sea') ? rootMeanSquare(residualsDeg) : swayDeg) ** 2;
  const [originS, { length, speedMps }] = [originOf(input), signals.pairs];
  const witness = bursts.some(({ witnessed }) => witnessed) ? (gyro ? 'gyro' : 'field') : 'azimuth';
  const scatter = [
    current?.mean && currentCause(current, current.mean, pairsAt(input, Int32Array.from(signals.pairs.row)), gusts),
    disturbance(bursts, length, originS, witness),
    referenceOf(input).kind === 'course' && gnssNoise(noise, bursts, speedMps, originS),
    !gusts && compassNoise(noise, suspects),
  ];
  return {
    // A term that the drive shows would matter on another route, however little it did on this one.
    causes: [
      ...causes.filter(({ partDeg }) => partDeg >= SMALLEST_PART_DEG / 3),
      ...scatter.filter((each) => !!each).filter(({ partDeg }) => partDeg >= SMALLEST_PART_DEG),
    ],
    unsureDeg: Math.sqrt(unsureDeg2),
  };
}

/** Its part is what it does to the course, whether a deviation adds to that or hides it. */
function currentCause(current: CurrentFit, flow: Current, overGround: SampledPairs, gustDeg: number): Cause {
  const setsDeg = centred(current.courseDeg(overGround).map((deg, i) => overGround.azimuthDeg[i] - deg));
  const partDeg = Math.hypot(rootMeanSquare(setsDeg), gustDeg);
  const { value, interval } = current.speedMps;
  const { evidence, ...rest } = aboutCurrent(flow);
  return cause('current', severityOf(partDeg, value >= LARGE_CURRENT_MPS), {
    size: { value, interval, unit: 'm/s' },
    partDeg,
    ...rest,
    evidence: { ...evidence, unsteady: current.changes || severityOf(gustDeg) !== 'note' },
  });
}

/** Each effect's covariance with their sum, scaled so that the parts add in squares to what was removed. */
function shareOut(effectsDeg: Float64Array[], removedDeg2: number): number[] {
  if (effectsDeg.length === 0) return [];
  const totalDeg = predicted(effectsDeg, new Array(effectsDeg.length).fill(1));
  const centreDeg = mean(totalDeg);
  const shares = effectsDeg.map((effect) => Math.max(0, mean(effect.map((deg, i) => deg * (totalDeg[i] - centreDeg)))));
  const sum = shares.reduce((all, share) => all + share, 0);
  return shares.map((share) => Math.sqrt((share * Math.max(removedDeg2, 0)) / sum) || 0);
}
