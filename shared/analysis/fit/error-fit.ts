import { SECTORS_FOR_DEVIATION } from '../../compass/profile/coverage.ts';
import { estimateFrom } from '../../math/least-squares.ts';
import type { AngleSeries } from '../../math/series/angle-series.ts';
import { mean, robustSigma, rootMeanSquare } from '../../math/statistics/samples.ts';
import { nearDelayS } from '../evidence/lag-search.ts';
import { traitsOf } from '../evidence/platform.ts';
import type { Signals } from '../evidence/signals.ts';
import { delayed, withDeviation } from '../evidence/signals.ts';
import { isOneHeading, showsLag } from '../evidence/turns.ts';
import { originOf, referenceOf } from '../pairing/north-and-axes.ts';
import type { Examined, Screened } from '../screening/screen.ts';
import { chooseTerms } from './choose-terms.ts';
import { coverageOf, Design } from './design.ts';
import type { Situation, Term } from './terms.ts';
import { CHANGING_TERMS, LASTING_TERMS } from './terms.ts';

const MOST_ROUNDS = 5;
const SETTLED_S = 0.003;
/** The search has found the right valley, and a step must stay in it. */
const LONGEST_STEP_S = 2;
/** A term of the curve may be this uncertain, or half the error that it is there to explain. */
const TOLERATED_DEVIATION_SIGMA_DEG = 2;
/** How far a lag that may be zero may reach each way, and what that may do to the bias on a drive that turns one way. */
const TOLERATED_LAG = { reachS: 2, biasDeg: 3 };
/** With residuals this large, fitted terms describe chance and not the compass. */
const LARGEST_RESIDUAL_SIGMA_DEG = 30;

/** The one fit of a drive. */
export interface ErrorFit {
  design: Design;
  /** The terms that the drive shows. They are the findings. */
  shown: Term[];
  /** Those, and the deviation and the lag wherever the drive determines them, however small. */
  fitted: Term[];
  /** Those of `fitted` that the calibration holds. */
  held: Term[];
  /** Of every column of the design. */
  coefficients: number[];
  /** The same design with another reading of the sensor, or with no lag at all. */
  redesign(reading: AngleSeries, lagged: boolean): Design;
}

/** Fits every term that the platform allows, robustly and held out. The lag is settled by delaying the heading. */
export function fitErrors(screened: Screened, { input, platform }: Examined): ErrorFit {
  const { sensor, testable, current } = screened;
  const signalsBy = (reading: AngleSeries): Signals => ({
    ...screened.signals,
    heading: withDeviation(reading, sensor.model.deviation),
  });
  const signals = signalsBy(sensor.reading);
  const nearS = testable ? nearDelayS(signals) : 0;
  const lagShows = showsLag(delayed(signals, nearS));
  let delayS = lagShows ? nearS : 0;
  const designOf = (terms: Term[], active: Term[]): Design =>
    new Design(signals, sensor.reading, delayS, terms, active);
  const lagIn = (design: Design, set: Term[]): number => {
    const lag = set.find(({ owner }) => owner === 'timing');
    const stepS = lag ? design.own(lag, design.fit(set).coefficients)[0] - delayS : -delayS;
    return delayS + (lag ? Math.max(-LONGEST_STEP_S, Math.min(LONGEST_STEP_S, stepS)) : stepS);
  };

  let design = designOf([], []);
  let [shown, fitted, held]: Term[][] = [[], [], []];
  if (testable) {
    const situation: Situation = {
      motion: design.motion,
      traits: traitsOf(platform, referenceOf(input)),
      readings: input.readings ?? {},
      current,
      oneHeading: isOneHeading(signals),
      showsLag: lagShows,
      originS: originOf(input),
      splitS: (curve) => design.bestSplitS(usual, curve ? usual.filter(({ owner }) => owner === 'sensor') : []),
    };
    const lasting = LASTING_TERMS.flatMap((termsFor) => termsFor(situation));
    const usual = lasting.filter(({ cost, twin }) => Number.isFinite(cost) && !twin);
    design = designOf(lasting, usual);
    const terms = [...lasting, ...CHANGING_TERMS.flatMap((termsFor) => termsFor(situation))];
    delayS = lagIn(design, usual);
    design = designOf(
      terms,
      terms.filter((term) => usual.includes(term) || term.owner === 'change'),
    );
    shown = chooseTerms(design);
    held = calibrationTerms(design, shown);
    fitted = [...new Set([...shown, ...held])];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const lastS = delayS;
      delayS = lagIn(design, fitted);
      if (round > 0 && Math.abs(delayS - lastS) < SETTLED_S) break;
      design = designOf(terms, fitted);
    }
  }
  const redesign = (reading: AngleSeries, lagged: boolean): Design =>
    new Design(signalsBy(reading), reading, (lagged ? design.signals.latencyS : 0) - signals.latencyS, fitted, fitted);
  return { design, shown, fitted, held, coefficients: design.fit(fitted).coefficients, redesign };
}

/** The deviation and the lag, where the drive determines them. A lag that a lever arm explains better is none. */
function calibrationTerms(design: Design, shown: Term[]): Term[] {
  const { motion } = design;
  const allRound = coverageOf(motion).sectorsCovered >= SECTORS_FOR_DEVIATION;
  const armAlone = shown.some(({ kind }) => kind === 'lever-arm');
  const wanted = design.terms.filter((term) =>
    term.owner === 'sensor'
      ? allRound
      : term.owner === 'timing' && Number.isFinite(term.cost) && (shown.includes(term) || !armAlone),
  );
  const set = [...new Set([...shown, ...wanted])];
  if (robustSigma(design.residualsDeg(set)) > LARGEST_RESIDUAL_SIGMA_DEG) return [];
  const toleratedDeg = Math.max(TOLERATED_DEVIATION_SIGMA_DEG, rootMeanSquare(design.residualsDeg([])) / 2);
  return wanted.filter((term) => {
    const estimates = design.indicesOf(term).map((column) => estimateFrom(design.fit(set), (all) => all[column]));
    if (term.owner === 'sensor') return estimates.every(({ sigma }) => sigma <= toleratedDeg);
    const reachS = estimates[0].interval.high - estimates[0].value;
    const narrow =
      reachS <= TOLERATED_LAG.reachS && reachS * Math.abs(mean(motion.turnRateDegps)) <= TOLERATED_LAG.biasDeg;
    return narrow || shown.includes(term);
  });
}

/** The mounting bias by these coefficients, from the design's centre. It takes the mean of what the calibration cannot hold, over all but the rows left out. */
export function biasBy(
  design: Design,
  { fitted, held }: Pick<ErrorFit, 'fitted' | 'held'>,
  [from, to] = [0, 0],
): (all: number[]) => number {
  const columns = fitted
    .filter((term) => term.owner !== 'vehicle' && !held.includes(term))
    .flatMap((term) => design.indicesOf(term));
  const means = columns.map((column) => mean(design.columns[column].slice().fill(Number.NaN, from, to)));
  return (all) => columns.reduce((deg, column, i) => deg + means[i] * all[column], all[0]);
}
