import { predictedSigmaDeg } from '../azimuth/prediction.ts';
import type { Band, BudgetStep, Figures, RefinedFigures, SpeedFit, Verdict } from '../comparison/terms/analysis.ts';
import { formatDeg, formatFigure, UPPER_BOUND_NOTE } from './figures.ts';

/** Half of the pairs are further off than this. */
const NOT_FOLLOWING_MEDIAN_DEG = 20;
const BAD_MEDIAN_DEG = 5;
/** Of the size of a normal error. */
const MEDIAN_PER_SIGMA = 0.6745;
/** Three times what the GNSS can explain. */
const MEDIAN_PER_PREDICTED_SIGMA = 2;
/** A cause without which less than this share of the RMS is left explains over half of the variance. */
const LEFT_BY_MAIN_CAUSE = 0.7;
const LEFT_BY_ANY_CAUSE = 0.98;
/** The share by which a field may differ from the model before its direction is in doubt. */
const TOLERATED_FIELD_ERROR = 0.35;
/** Below this speed a vehicle may be a boat, whose leeway and current look like a bias. */
const SURELY_ON_LAND_MPS = 7.5;
const SECTORS_THAT_PROVE_FOLLOWING = 6;

export interface Evidence {
  /** The median strength of the field, or NaN. */
  fieldUt: number;
  /** How many sectors of azimuth were driven. */
  sectorsCovered: number;
}

export function reachVerdict(figures: Figures, evidence: Evidence): Verdict {
  const fieldNote = fieldFault(figures, evidence);
  const fault = compassFault(figures, evidence, fieldNote !== null);
  const details = [fieldNote, calibrationNote(figures), fault ? null : speedFitNote(figures)].filter(
    (text) => text !== null,
  );
  if (fault) {
    const next = figures.refined ? '' : 'refine to see whether iron, deviation or latency explain it, or ';
    const remedy = `These figures say nothing about the GNSS: ${next}move the sensor away from steel and check its axes.`;
    return { kind: 'bad-compass', headline: fault, details: [...details, remedy] };
  }
  if (!Number.isNaN(figures.sigmaMagDeg)) details.push(UPPER_BOUND_NOTE);
  if (
    figures.speedFit &&
    !figures.refined &&
    figures.profile === null &&
    evidence.sectorsCovered >= SECTORS_THAT_PROVE_FOLLOWING
  ) {
    details.push('Any deviation and lag are still in these figures. Refine to take them out.');
  }
  const { kind, headline } = dominance(figures);
  return { kind, headline: `${reversingLead(figures)}${headline}`, details };
}

/** One pair in reverse outweighs thousands, so every judgement here is made without them. */
function forwardRmsDeg({ reversing, rmsDeg }: Pick<Figures, 'reversing' | 'rmsDeg'>): number {
  return reversing?.forwardRmsDeg ?? rmsDeg;
}

function reversingLead({ reversing, rmsDeg }: Figures): string {
  if (!reversing || reversing.forwardRmsDeg > LEFT_BY_MAIN_CAUSE * rmsDeg) return '';
  const pairs = reversing.pairs === 1 ? 'that pair' : `those ${reversing.pairs} pairs`;
  return `Reversing inflates the RMS to ${formatDeg(rmsDeg)}: without ${pairs} it is ${formatDeg(reversing.forwardRmsDeg)}. `;
}

function compassFault(figures: Figures, evidence: Evidence, fieldIsWrong: boolean): string | null {
  const { bands, rmsDeg, refined } = figures;
  if (mostlyOffBy(BAD_MEDIAN_DEG, (refined ?? figures).bands) || (refined && staysErratic(refined))) {
    const error = `${formatDeg(rmsDeg)} RMS${refined ? `, and ${formatDeg(refined.rmsDeg)} after calibration` : ''}`;
    return mostlyOffBy(NOT_FOLLOWING_MEDIAN_DEG, bands)
      ? `Bad compass: this compass does not follow the vehicle (${error}).`
      : `Bad compass: it is off by far more than the GNSS can explain (${error}).`;
  }
  if (evidence.sectorsCovered >= SECTORS_THAT_PROVE_FOLLOWING) return null;
  // On a straight road even a stuck compass agrees with the azimuth, once a bias is removed.
  if (fieldIsWrong && figures.heading.source === 'field' && figures.profile === null) {
    return "Bad compass: its field is not the Earth's, and the small difference only shows that the heading hardly moves.";
  }
  const askew = figures.mounting.facing === 'unknown' && figures.biasSource === 'estimated';
  if (
    askew &&
    figures.declination.source !== 'unknown' &&
    shareOfPairs(bands, (band) => band.meanSpeedMps > SURELY_ON_LAND_MPS) > 0.5
  ) {
    return `Bad compass, or one mounted askew: it is ${formatDeg(Math.abs(figures.biasDeg))} off, and the drive has too few turns to tell which.`;
  }
  return null;
}

/** A disturbed compass may be right half of the time. Only after calibration can no lag or deviation explain the rest. */
function staysErratic(refined: RefinedFigures): boolean {
  const predictedSumDeg2 = refined.bands.reduce((sum, band) => sum + (band.pairs * band.predictedDeg ** 2 || 0), 0);
  const explainedDeg = MEDIAN_PER_PREDICTED_SIGMA * Math.sqrt(predictedSumDeg2 / refined.pairs);
  return MEDIAN_PER_SIGMA * forwardRmsDeg(refined) > Math.max(BAD_MEDIAN_DEG, explainedDeg);
}

function mostlyOffBy(limitDeg: number, bands: Band[]): boolean {
  const isOff = (band: Band): boolean =>
    band.medianDeg > Math.max(limitDeg, MEDIAN_PER_PREDICTED_SIGMA * band.predictedDeg);
  return shareOfPairs(bands, isOff) > 0.5;
}

function shareOfPairs(bands: Band[], holds: (band: Band) => boolean): number {
  const count = (some: Band[]): number => some.reduce((sum, band) => sum + band.pairs, 0);
  return count(bands.filter(holds)) / count(bands);
}

function fieldFault({ declination }: Figures, { fieldUt }: Evidence): string | null {
  if (!(Math.abs(fieldUt / declination.modelFieldUt - 1) > TOLERATED_FIELD_ERROR)) return null;
  return `The sensor reads a field of ${fieldUt.toFixed(0)} µT where the Earth's is ${declination.modelFieldUt.toFixed(0)} µT.`;
}

function calibrationNote(figures: Figures): string | null {
  const { refined } = figures;
  if (!refined) return null;
  if (fittedSteps(figures.budget).length === 0) return 'This drive determines no calibration beyond the bias.';
  const leaves = `leaves ${formatDeg(forwardRmsDeg(refined))} of the ${formatDeg(forwardRmsDeg(figures))}`;
  if (refined.reversing) return `Reversing apart, calibration ${leaves}.`;
  if (Number.isNaN(refined.heldOutRmsDeg)) return `Calibration ${leaves}.`;
  return `Calibration ${leaves}, and ${formatDeg(refined.heldOutRmsDeg)} on stretches that it was not fitted to.`;
}

function fittedSteps(budget: BudgetStep[], leftShare = Number.POSITIVE_INFINITY): string[] {
  const bias = budget.findIndex(({ step }) => step === 'bias');
  return budget
    .filter((step, i) => i > bias && step.applied && step.rmsDeg < leftShare * budget[i - 1].rmsDeg)
    .map(({ step }) => step);
}

function speedFitNote({ refined, speedFit }: Figures): string | null {
  const fit = refined?.speedFit ?? speedFit;
  if (!fit) return null;
  const lead = refined?.speedFit ? 'After calibration, the' : 'The';
  return `${lead} fit across speeds gives ${formatDeg(fit.sigmaCompassDeg)} for the compass in motion and ${formatFigure(fit.sigmaVelocityMps)} m/s for the receiver's velocity.`;
}

function dominance(figures: Figures): Omit<Verdict, 'details'> {
  const { refined, pairedSigmaMagDeg } = figures;
  const rmsDeg = forwardRmsDeg(figures);
  const speedFit = refined?.speedFit ?? figures.speedFit;
  const causes = fittedSteps(figures.budget, LEFT_BY_ANY_CAUSE);
  const calibratedDeg = refined?.reversing?.forwardRmsDeg ?? (refined?.heldOutRmsDeg || refined?.rmsDeg) ?? rmsDeg;
  if (causes.length > 0 && calibratedDeg < LEFT_BY_MAIN_CAUSE * rmsDeg) {
    const named = new Intl.ListFormat('en-GB').format(causes);
    return {
      kind: 'compass-dominates',
      headline: `Most of the ${formatDeg(rmsDeg)} difference is ${named}, not GNSS noise.`,
    };
  }
  const bands = figures.bands.filter(({ pairs }) => pairs > 0);
  const bySpeed = speedFit && dominanceBySpeed(speedFit, bands[0].meanSpeedMps, bands[bands.length - 1].meanSpeedMps);
  if (bySpeed) return bySpeed;
  if (2 * pairedSigmaMagDeg ** 2 > rmsDeg ** 2) {
    return {
      kind: 'compass-dominates',
      headline: `The compass dominates: its noise at rest explains most of the ${formatDeg(rmsDeg)} difference.`,
    };
  }
  const headline = `Azimuth and heading agree to ${formatDeg(rmsDeg)} RMS. To tell the compass's share from the receiver's, drive straight legs at clearly different speeds.`;
  return { kind: 'undetermined', headline };
}

/** Null unless the fit shows, at the speed in question, the term that it would name. */
function dominanceBySpeed(fit: SpeedFit, slowestMps: number, fastestMps: number): Omit<Verdict, 'details'> | null {
  const compassShown = fit.sigmaCompassIntervalDeg.low > 0;
  const gnssShown = fit.sigmaVelocityIntervalMps.low > 0;
  if (fit.crossoverMps <= slowestMps) {
    return compassShown
      ? { kind: 'compass-dominates', headline: 'The compass dominates at every speed driven.' }
      : null;
  }
  if (fit.crossoverMps >= fastestMps) {
    const sigma = formatDeg(predictedSigmaDeg(fit.sigmaVelocityMps, fastestMps));
    const headline = `The GNSS dominates at every speed driven: its azimuth is good to ${sigma} at ${fastestMps.toFixed(1)} m/s.`;
    return gnssShown ? { kind: 'gnss-dominates', headline } : null;
  }
  const headline = `The compass dominates above ${Number(fit.crossoverMps.toPrecision(2))} m/s, and the GNSS below.`;
  return compassShown || gnssShown ? { kind: 'crossover', headline } : null;
}
