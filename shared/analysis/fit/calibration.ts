import { SECTORS_FOR_DEVIATION } from '../../compass/profile/coverage.ts';
import { deviationDeg } from '../../compass/profile/deviation.ts';
import type { Deviation } from '../../compass/profile/profile.ts';
import type { Remark } from '../../compass/profile/remarks.ts';
import type { Estimate } from '../../math/least-squares.ts';
import { blockOf, estimateFrom, predicted } from '../../math/least-squares.ts';
import { anglesAt } from '../../math/series/angle-series.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { firstIndexFrom } from '../../math/series/sampling.ts';
import { countKnown, unknownColumn } from '../../math/series/table.ts';
import { estimateRms, shifted, UNKNOWN_INTERVAL } from '../../math/statistics/interval.ts';
import { mean, rootMeanSquare } from '../../math/statistics/samples.ts';
import { throughWater } from '../evidence/platform.ts';
import { pairsAt } from '../evidence/signals.ts';
import { referenceOf } from '../pairing/north-and-axes.ts';
import type { Sensor } from '../screening/field-heading.ts';
import type { Examined, Screened } from '../screening/screen.ts';
import type { BudgetStep, Doubt, RefinedFigures } from '../types/analysis.ts';
import type { FindingKind } from '../types/finding.ts';
import { coverageOf, type Design, motionOf } from './design.ts';
import type { ErrorFit } from './error-fit.ts';
import { biasBy } from './error-fit.ts';

const FOLDS = 5;
const STEADY_TURN_DEGPS = 1;
const DEVIATION_KEYS = ['bDeg', 'cDeg', 'dDeg', 'eDeg'] as const;

/** The fit's sensor terms and lag, applied to every pair. No declination enters: it would only move the bias. */
export interface Calibration {
  figures: Omit<RefinedFigures, 'reversing' | 'bands' | 'speedFit' | 'improves' | 'budget' | 'sigmaMagDeg'>;
  /** The steps after the bias. One that is not applied has no RMS of its own. */
  steps: BudgetStep[];
  /** Zero where it is not determined. */
  latencyS: number;
  /** The sensor's reading at each epoch, less the lag. */
  compassDeg: Float64Array;
  /** For each pair. NaN where the lag pushes it off the compass's data. */
  residualsDeg: Float64Array;
  /** What the vehicle's own terms add to each pair's difference. Null when it has none. */
  slipsDeg: Float64Array | null;
}

export function calibrationOf(fit: ErrorFit, doubts: Doubt[], screened: Screened, examined: Examined): Calibration {
  const { design, fitted, held, coefficients } = fit;
  const { sensor, current } = screened;
  const {
    input,
    model: given,
    epochs: { rows },
  } = examined;
  const { model, ironFit, averagedOverS } = sensor;
  const estimate = (figure: (all: number[]) => number): Estimate => estimateFrom(design.fit(fitted), figure);
  const [curve, lag] = ['sensor', 'timing'].map((owner) => held.find((term) => term.owner === owner));

  const biasOf = biasBy(design, fit);
  const bias = estimate((all) => design.centreDeg + biasOf(all));
  const ofCurve = curve && design.indicesOf(curve).map((column) => estimate((all) => all[column]));
  const curveOf = (figureOf: (key: keyof Deviation, i: number) => number): Deviation =>
    Object.fromEntries(DEVIATION_KEYS.map((key, i) => [key, figureOf(key, i)])) as Deviation;
  const deviation = ofCurve ? curveOf((key, i) => ofCurve[i].value + (model.deviation?.[key] ?? 0)) : model.deviation;
  const latency = lag && estimate((all) => screened.signals.latencyS + design.own(lag, all)[0]);
  const latencyS = latency?.value ?? model.latencyS;

  const compassDeg = anglesAt(sensor.reading, input.track.timeS, -latencyS);
  const slipsDeg = slipsOf(fit, screened, examined);
  const residualsDeg = leftDeg(referenceOf(input).headingDeg, compassDeg, rows, bias.value, deviation, slipsDeg);
  const rmsDeg = rootMeanSquare(residualsDeg);

  // Other fits are scored on the sample alone. What that misses of this fit, it misses of the others too.
  const missedDeg2 = rmsDeg ** 2 - rootMeanSquare(leftBy(design, fit, coefficients)) ** 2;
  const ofAll = (sampledDeg: number): number => Math.sqrt(Math.max(0, sampledDeg ** 2 + missedDeg2));
  const heldOut = estimateRms(heldOutResidualsDeg(fit, sensor));
  const unlagged = fit.redesign(sensor.reading, false);
  const [ironDeg, deviationLeftDeg] = [[], curve ? [curve] : []].map((some) => {
    const part = { fitted: some, held: some };
    return ofAll(rootMeanSquare(leftBy(unlagged, part, unlagged.fit(some).coefficients)));
  });

  const coverage = coverageOf({
    ...design.motion,
    readingDeg: anglesAt(sensor.reading, design.motion.timeS, -latencyS),
  });
  const { sectorsCovered } = coverage;
  const turnDegps = Math.abs(mean(design.motion.turnRateDegps));
  const remarks: (Remark | false)[] = [
    !curve && {
      kind: 'deviation-undetermined',
      sectorsCovered,
      tooFewSectors: sectorsCovered < SECTORS_FOR_DEVIATION,
      profileKept: deviation !== null,
    },
    !lag && {
      kind: 'latency-undetermined',
      steadyTurnDegps: turnDegps >= STEADY_TURN_DEGPS ? turnDegps : null,
      profileKept: latencyS !== 0,
    },
  ];
  const vehicle = (kind: FindingKind): number[] => {
    const term = fitted.find((each) => each.kind === kind && each.range);
    return term ? design.own(term, coefficients) : [];
  };
  const [eastMps, northMps] = vehicle('current');
  const determined = {
    mirroring: model.mirrored !== given.mirrored,
    iron: ironFit?.iron,
    deviation: curve,
    latency: lag,
  };
  const biasDeg = wrap180Deg(bias.value);
  return {
    figures: {
      biasDeg,
      biasIntervalDeg: shifted(bias.interval, biasDeg - bias.value),
      latencyS: lag || latencyS !== 0 ? latencyS : Number.NaN,
      latencyIntervalS: latency?.interval ?? UNKNOWN_INTERVAL,
      deviation,
      deviationSigma: ofCurve ? curveOf((_, i) => ofCurve[i].sigma) : null,
      coverage,
      pairs: countKnown(residualsDeg),
      rmsDeg,
      heldOutRmsDeg: ofAll(heldOut.rms),
      heldOutIntervalDeg: { low: ofAll(heldOut.interval.low), high: ofAll(heldOut.interval.high) },
      terms: (['mirroring', 'iron', 'deviation', 'latency'] as const).filter((term) => determined[term]),
      doubts: doubts.map(({ cause, sizeDeg, shown = false }) => ({ cause, sizeDeg, shown })),
      averagedOverS,
      iron: model.iron,
      ironFit,
      attitudeIgnored: given.choice.tiltCompensated && !model.choice.tiltCompensated,
      mirrored: model.mirrored,
      slip: {
        current: current?.mean ?? (eastMps ? { eastMps, northMps } : null),
        leverArmM: vehicle('lever-arm')[0] ?? null,
      },
      remarks: [...(ironFit?.remarks ?? []), ...remarks.filter((remark) => remark !== false)],
    },
    steps: [
      { step: 'iron', rmsDeg: ironDeg, applied: model.iron !== null || model.mirrored },
      { step: 'deviation', rmsDeg: latencyS === 0 ? rmsDeg : deviationLeftDeg, applied: deviation !== null },
      { step: 'latency', rmsDeg, applied: latencyS !== 0 },
    ],
    latencyS,
    compassDeg,
    residualsDeg,
    slipsDeg,
  };
}

function leftDeg(
  referenceDeg: Float64Array,
  compassDeg: Float64Array,
  rows: Int32Array,
  biasDeg: number,
  deviation: Deviation | null,
  slipsDeg: Float64Array | null,
): Float64Array {
  const residualsDeg = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const readDeg = compassDeg[rows[i]];
    const correctionDeg = biasDeg + (deviation ? deviationDeg(deviation, readDeg) : 0);
    residualsDeg[i] = wrap180Deg(referenceDeg[rows[i]] - (slipsDeg?.[i] ?? 0) - readDeg - correctionDeg);
  }
  return residualsDeg;
}

/** What the calibration leaves of the even sample, with the vehicle's terms taken out. NaN for the other pairs. */
function leftBy(
  design: Design,
  terms: Pick<ErrorFit, 'fitted' | 'held'>,
  all: number[],
  leftOut?: [number, number],
): Float64Array {
  const removed = terms.fitted.filter((term) => term.owner === 'vehicle' || terms.held.includes(term));
  const biasDeg = biasBy(design, terms, leftOut)(all);
  return design
    .effectDeg(removed, all)
    .map((deg, i) => (design.motion.extra[i] ? Number.NaN : design.targetDeg[i] - deg - biasDeg));
}

/** Each fifth of the time, predicted by the same terms, and the iron, fitted to the other four. */
function heldOutResidualsDeg(fit: ErrorFit, { readingWithout }: Sensor): Float64Array {
  const { blocks, motion } = fit.design;
  const count = blocks[motion.length - 1] + 1;
  const residualsDeg = unknownColumn(motion.length);
  for (let fold = 0; fold < FOLDS && motion.length >= FOLDS; fold++) {
    const leftOut = [...new Array(count).keys()].filter((block) => blockOf(block, count, FOLDS) === fold);
    const [from, to] = [leftOut[0], leftOut[leftOut.length - 1] + 1].map((block) => firstIndexFrom(blocks, block));
    const span = { startS: motion.timeS[from], endS: motion.timeS[to - 1] };
    const design = readingWithout ? fit.redesign(readingWithout(span), true) : fit.design;
    const trained = design.regression.solve(design.used(fit.fitted), leftOut);
    residualsDeg.set(leftBy(design, fit, trained, [from, to]).subarray(from, to), from);
  }
  return residualsDeg;
}

function slipsOf(
  { design, fitted, coefficients }: ErrorFit,
  { sensor, current }: Screened,
  { input, epochs }: Examined,
): Float64Array | null {
  const terms = fitted.filter(({ owner }) => owner === 'vehicle');
  if (terms.length === 0 && !current?.mean) return null;
  const overGround = { ...design.signals, pairs: pairsAt(input, epochs.rows) };
  const signals = current?.mean ? throughWater(overGround, current) : overGround;
  const motion = terms.length > 0 && motionOf(signals, sensor.reading);
  const effectsDeg = motion
    ? terms.map((term) => predicted(term.columnsAt(motion), design.own(term, coefficients)))
    : [];
  return overGround.pairs.azimuthDeg.map((deg, i) =>
    effectsDeg.reduce((sum, effectDeg) => sum + (effectDeg[i] || 0), wrap180Deg(deg - signals.pairs.azimuthDeg[i])),
  );
}
