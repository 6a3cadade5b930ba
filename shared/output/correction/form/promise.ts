import { forbidsCalibration } from '../../../analysis/diagnosis/ranking.ts';
import { type Analysis, PAIRED, type Refined } from '../../../analysis/types/analysis.ts';
import { chooseHeading, headingSeries, toTrueDeg } from '../../../compass/heading.ts';
import type { Profile } from '../../../compass/profile/profile.ts';
import { angleSeries, anglesAt, ratesAt } from '../../../math/series/angle-series.ts';
import { wrap180Deg } from '../../../math/series/angles.ts';
import { mean, rootMeanSquare } from '../../../math/statistics/moments.ts';
import { median } from '../../../math/statistics/quantile.ts';
import type { Drive } from '../../../model/drive.ts';
import { UserError } from '../../../text/user-error.ts';
import { analyzeDrive, compassOf } from '../../answer/analyze-drive.ts';
import { type ProfileLabels, profileFromAnalysis } from '../../answer/fitted-profile.ts';
import { formatDeg, formatFigure } from '../../wording/figures.ts';

/** The drive supports no correction. The message says why, and what to drive. */
export class NoCorrection extends UserError {}

export const WHAT_TO_DRIVE = 'Drive a slow, full circle in each direction, then straight legs on several headings.';

/** On fewer, the deviation of those headings would pass for the mounting bias. */
const FEWEST_SECTORS = 4;
/** A heading that is still this far out, and not through the receiver's noise, has a fault that no correction mends. */
const WORST_RMS_DEG = 20;
/** A lag that gains less than this share, held out, is not told apart from the bias. */
const LAG_GAIN = 0.05;
const NEGLIGIBLE_SHIFT_DEG = 0.3;
/** A drive that usually turns faster is one of circles. */
const CIRCLING_DEGPS = 4;
const RATE_REACH_S = 1;

export interface Promised {
  /** What is written, as a profile. */
  profile: Profile;
  /** What it leaves of single samples, held out, with no lag taken out. */
  rmsDeg: number;
  /** The same with `lagS` added to the compass's time stamps. */
  withLagRmsDeg: number;
  /** Positive when the GNSS is late. Zero when none is known. */
  lagS: number;
  /** The analysis whose fit it is. */
  analysis: Analysis;
  /** What the correction does not hold, and where it may not carry. */
  notes: string[];
}

/**
 * The correction that a drive supports, and what it leaves. `hold` cuts the fit down to what a target can hold.
 * That is run on the compass's samples, and the fit's own loss on held-out stretches is added to what it leaves.
 */
export function promiseOf(
  drive: Drive,
  given: Analysis,
  hold: (fitted: Profile) => Profile = (fitted) => fitted,
  labels: Partial<ProfileLabels> = {},
): Promised {
  const { analysis, lagNote } = withLagIfTold(drive, given);
  const fit = usableFit(drive, analysis);
  const { inputs, simulated } = drive;
  const about = { name: analysis.source, inputs, simulated, createdUtc: new Date().toISOString(), ...labels };
  const profile = hold(profileFromAnalysis({ ...analysis, refined: fit }, about));
  const lagS = profile.latencyS ?? 0;
  const [rmsDeg, withLagRmsDeg] = [0, lagS].map((shiftS) =>
    Math.sqrt(leftDeg(drive, analysis, profile, shiftS) ** 2 + heldOutLossDeg2(analysis, fit, profile)),
  );
  const noisy = analysis.findings.some(
    ({ kind, partDeg }) => kind === 'gnss-noise' && partDeg > withLagRmsDeg / Math.SQRT2,
  );
  if (!(withLagRmsDeg <= WORST_RMS_DEG) && !noisy)
    throw new NoCorrection(
      `Corrected, the heading would still be ${formatDeg(withLagRmsDeg)} RMS out. ${WHAT_TO_DRIVE}`,
    );
  const notes = [
    noisy &&
      "Most of that figure is the noise of the receiver's azimuth. A faster drive would measure the compass better.",
    lagNote,
    fit.averagedOverS > 0 &&
      `It holds no average. The analysis averages the field over ${formatFigure(fit.averagedOverS)} s, and leaves ${formatDeg(given.calibrated?.heldOutRmsDeg ?? Number.NaN)}.`,
    circlesNote(analysis),
    fit.coverage.sectorsCovered < 12 &&
      `It rests on ${fit.coverage.sectorsCovered} of the twelve 30° sectors of heading.`,
  ].filter((note) => note !== false);
  return { profile, rmsDeg, withLagRmsDeg, lagS, analysis, notes };
}

/** What the fit loses on stretches that it has not seen. A bias alone loses twice its variance, and not what a curve does. */
function heldOutLossDeg2({ estimatedBiasIntervalDeg: { low, high } }: Analysis, fit: Refined, held: Profile): number {
  const lossDeg2 = Math.max(0, fit.heldOutRmsDeg ** 2 - fit.rmsDeg ** 2);
  const biasLossDeg2 = 2 * ((high - low) / 4) ** 2;
  return held.deviation || held.iron || held.threeAxis || !(biasLossDeg2 < lossDeg2) ? lossDeg2 : biasLossDeg2;
}

function usableFit({ compass }: Drive, { findings, calibrated: fit, heading, profile }: Analysis): Refined {
  const bar = findings.find(forbidsCalibration);
  if (bar) throw new NoCorrection(`${bar.title}: ${bar.message} ${bar.remedy}`);
  if (!fit || Number.isNaN(fit.heldOutRmsDeg))
    throw new NoCorrection(`There are too few pairs to fit a correction and test it. ${WHAT_TO_DRIVE}`);
  const hasDeviation = heading.reference === 'magnetic' || compass?.source.kind === 'magnetic';
  const { sectorsCovered } = fit.coverage;
  if (hasDeviation && profile === null && sectorsCovered < FEWEST_SECTORS)
    throw new NoCorrection(
      `The drive covers ${sectorsCovered} of the twelve 30° sectors of heading, so deviation cannot be told from the mounting bias. ${WHAT_TO_DRIVE}`,
    );
  return fit;
}

/** In turns that all go one way a lag trades against the bias. It may move the bias only if it predicts better. */
function withLagIfTold(drive: Drive, analysis: Analysis): { analysis: Analysis; lagNote: string | false } {
  const fit = analysis.calibrated;
  const shiftDeg = fit ? Math.abs(fit.latencyS * mean(turnRatesDegps(analysis))) : 0;
  if (!fit || !(shiftDeg > NEGLIGIBLE_SHIFT_DEG)) return { analysis, lagNote: false };
  const plain = analyzeDrive(drive, { ...analysis.settings, withoutTerms: ['latency'] });
  if (!plain.calibrated || fit.heldOutRmsDeg < (1 - LAG_GAIN) * plain.calibrated.heldOutRmsDeg)
    return { analysis, lagNote: false };
  const lagNote = `It is fitted with no lag, which predicts this drive as well. The analysis's lag of ${formatFigure(fit.latencyS)} s would move the bias by ${formatDeg(shiftDeg)}.`;
  return { analysis: plain, lagNote };
}

/** The RMS against what the fit was judged by, which is free of the vehicle's slip. */
function leftDeg(drive: Drive, analysis: Analysis, profile: Profile, lagS: number): number {
  const { series, calibrated } = analysis;
  const compass = compassOf(drive);
  const model = chooseHeading(compass, { heading: profile.heading, axes: profile.axes, profile });
  const compassDeg = anglesAt(headingSeries(compass, model), series.timeS, -lagS);
  const writtenDeg = toTrueDeg(compassDeg, profile.deviation, profile.biasDeg ?? 0);
  const fittedDeg = toTrueDeg(series.refinedCompassDeg, calibrated?.deviation ?? null, calibrated?.biasDeg ?? 0);
  return rootMeanSquare(series.refinedDifferenceDeg.map((deg, i) => wrap180Deg(deg + fittedDeg[i] - writtenDeg[i])));
}

function turnRatesDegps({ series }: Analysis): Float64Array {
  const pairedS = series.timeS.filter((_, row) => series.exclusion[row] === PAIRED);
  return ratesAt(angleSeries(series.timeS, series.azimuthDeg), pairedS, 0, RATE_REACH_S);
}

function circlesNote(analysis: Analysis): string | false {
  const usualDegps = median(turnRatesDegps(analysis).map(Math.abs));
  return (
    usualDegps > CIRCLING_DEGPS &&
    `It was fitted on slow circles, and may not carry to the road or to any straight run: in a turn, slip, lean and lag look like the compass's own error. Check it on straight legs on several headings.`
  );
}
