import { forbidsCalibration } from '../../../analysis/diagnosis/ranking.ts';
import { type Analysis, PAIRED, type Refined } from '../../../analysis/types/analysis.ts';
import { chooseHeading, headingSeries, toTrueDeg } from '../../../compass/heading.ts';
import type { Profile } from '../../../compass/profile/profile.ts';
import { plus } from '../../../math/rotations.ts';
import { angleSeries, anglesAt, ratesAt } from '../../../math/series/angle-series.ts';
import { wrap180Deg } from '../../../math/series/angles.ts';
import { firstIndexFrom } from '../../../math/series/sampling.ts';
import { mean, median, rootMeanSquare } from '../../../math/statistics/samples.ts';
import type { Drive } from '../../../model/drive.ts';
import { UserError } from '../../../text/user-error.ts';
import { compassOf } from '../../answer/analyze-drive.ts';
import { profileFromAnalysis } from '../../answer/fitted-profile.ts';
import { formatDeg, formatFigure } from '../../wording/figures.ts';

/** The drive supports no correction. The message says why, and what to drive. */
export class NoCorrection extends UserError {}

const WHAT_TO_DRIVE = 'Drive a slow, full circle in each direction, then straight legs on several headings.';

/** On fewer, the deviation of those headings would pass for the mounting bias. */
const FEWEST_SECTORS = 4;
/** A heading that is still this far out, and not through the receiver's noise, has a fault that no correction mends. */
const WORST_RMS_DEG = 20;
/** A drive that usually turns faster is one of circles. */
const CIRCLING_DEGPS = 4;
const RATE_REACH_S = 1;
/** A to E. */
const TERMS_OF_CURVE = 5;

export interface Promised {
  /** What is written, as a profile. */
  profile: Profile;
  /** What it leaves of single samples, held out, with no lag taken out. */
  rmsDeg: number;
  /** The same with the profile's lag added to the compass's time stamps. */
  withLagRmsDeg: number;
  /** What the correction does not hold, and where it may not carry. */
  notes: string[];
}

/**
 * The correction that a drive supports, and what it leaves. `hold` cuts the fit down to what a target can hold.
 * That is run on the compass's samples, and the fit's own loss on held-out stretches is added to what it leaves.
 */
export function promiseOf(
  drive: Drive,
  analysis: Analysis,
  hold: (fitted: Profile) => Profile = (fitted) => fitted,
  needsCurve = false,
): Promised {
  const fit = usableFit(drive, analysis);
  const { inputs, simulated } = drive;
  const about = { name: analysis.source, inputs, simulated, createdUtc: new Date().toISOString() };
  const whole = profileFromAnalysis({ ...analysis, refined: fit }, about);
  const fitted = atLoad(whole, usualLoad(drive, analysis, whole));
  const weak = !needsCurve && fitted.deviation !== null && isCurveWeak(analysis, fit);
  const profile = hold(weak ? { ...fitted, deviation: null } : fitted);
  const [rmsDeg, withLagRmsDeg] = [0, profile.latencyS ?? 0].map((shiftS) =>
    Math.sqrt(leftDeg(drive, analysis, profile, shiftS) ** 2 + heldOutLossDeg2(fit, profile)),
  );
  const noisy = analysis.findings.some(
    ({ kind, partDeg }) => kind === 'gnss-noise' && partDeg > withLagRmsDeg / Math.SQRT2,
  );
  if (!(withLagRmsDeg <= WORST_RMS_DEG) && !noisy) {
    const remedy =
      fit.heldOutRmsDeg < WORST_RMS_DEG / 2
        ? 'This target cannot hold enough of the calibration: choose another, such as C.'
        : WHAT_TO_DRIVE;
    throw new NoCorrection(`Corrected, the heading would still be ${formatDeg(withLagRmsDeg)} RMS out. ${remedy}`);
  }
  const notes = [
    noisy &&
      "Most of that figure is the noise of the receiver's azimuth. A faster drive would measure the compass better.",
    fit.averagedOverS > 0 &&
      `It holds no average. The analysis averages the field over ${formatFigure(fit.averagedOverS)} s, and leaves ${formatDeg(fit.heldOutRmsDeg)}.`,
    (fit.slip.current !== null || fit.slip.leverArmM !== null) &&
      "The figure leaves out the vehicle's own slip, by a current or a lever arm.",
    weak &&
      'The deviation curve is left out, as it gains less than it is uncertain by. A longer drive would settle it.',
    loadNote(whole, 'the mean of this log'),
    circlesNote(analysis),
    fit.coverage.sectorsCovered < 12 &&
      `It rests on ${fit.coverage.sectorsCovered} of the twelve 30° sectors of heading.`,
  ].filter((note) => note !== false);
  return { profile, rmsDeg, withLagRmsDeg, notes };
}

/** These targets are not told the motors' load, so their field at one load becomes part of the offset. */
export function atLoad(profile: Profile, load: number): Profile {
  const { threeAxis } = profile;
  if (!threeAxis?.load) return profile;
  const offset = plus(threeAxis.offset, threeAxis.perLoad, load);
  return { ...profile, threeAxis: { ...threeAxis, offset, perLoad: [0, 0, 0], load: null } };
}

export function loadNote({ threeAxis }: Profile, at: string): string | false {
  return !!threeAxis?.load && `It holds no term in the motors' ${threeAxis.load}, and is right only at ${at}.`;
}

function usualLoad({ readings }: Drive, analysis: Analysis, { threeAxis }: Profile): number {
  const loads = readings?.[threeAxis?.load === 'current' ? 'currentA' : 'throttle'];
  return (loads && mean(pairedTimesS(analysis).map((atS) => loads.value[firstIndexFrom(loads.timeS, atS)]))) || 0;
}

function pairedTimesS({ series }: Analysis): Float64Array {
  return series.timeS.filter((_, row) => series.exclusion[row] === PAIRED);
}

/** Held out, it gains less than it loses there. A device is then better left without it. */
function isCurveWeak({ compassShare, rmsDeg, profile }: Analysis, fit: Refined): boolean {
  const gainDeg2 = (compassShare?.rmsDeg ?? rmsDeg) ** 2 - fit.heldOutRmsDeg ** 2;
  return profile === null && !fit.iron && gainDeg2 < fit.heldOutRmsDeg ** 2 - fit.rmsDeg ** 2;
}

/** What the fit loses on stretches that it has not seen. Of that, a bias without its curve loses only its own share. */
function heldOutLossDeg2(fit: Refined, held: Profile): number {
  const curveDropped = (fit.deviation || fit.iron) && !(held.deviation || held.iron || held.threeAxis);
  return Math.max(0, fit.heldOutRmsDeg ** 2 - fit.rmsDeg ** 2) / (curveDropped ? TERMS_OF_CURVE : 1);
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

function circlesNote(analysis: Analysis): string | false {
  const { timeS, azimuthDeg } = analysis.series;
  const ratesDegps = ratesAt(angleSeries(timeS, azimuthDeg), pairedTimesS(analysis), 0, RATE_REACH_S);
  const usualDegps = median(ratesDegps.map(Math.abs));
  return (
    usualDegps > CIRCLING_DEGPS &&
    analysis.platform.kind !== 'multirotor' &&
    `It was fitted on slow circles, and may not carry to the road or to any straight run: in a turn, slip, lean and lag look like the compass's own error. Check it on straight legs on several headings.`
  );
}
