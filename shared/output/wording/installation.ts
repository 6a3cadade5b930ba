import type { Figures, ProfileTrial, RefinedFigures } from '../../analysis/types/analysis.ts';
import { formatDeg, formatFigure, formatInterval, intervalNote, speedText } from './figures.ts';
import { clockText, listText, UNKNOWN } from './numbers.ts';
import { declinationOriginText, NOT_APPLIED } from './remarks.ts';
import { present } from './sentences.ts';
import { capitalised, type Fact } from './table.ts';

type Installed = Omit<Figures, 'series'>;

/** Where a bias or a stationary sigma comes from. */
const SOURCE_TEXT: Record<Figures['biasSource' | 'sigmaMagSource'], string> = {
  typed: 'typed in',
  profile: 'from the profile',
  estimated: 'the circular mean of the differences',
  marked: 'from the spans marked stationary',
  parked: 'from the parked stretches',
  unknown: 'not measured',
};
const PLATFORM_SOURCE_TEXT = { chosen: 'as chosen', log: 'by what the log holds', motion: 'by how it moves' };
/** A good compass gains nothing from a fit, but its terms still repeat. Those of a fit that does harm mean nothing. */
export const HARMLESS_RMS_RATIO = 1.05;

/** The number to type into a device: the fit's constant. NaN where the fit does harm. */
export function mountingBiasDeg(figures: Pick<Figures, 'calibrated' | 'compassShare' | 'rmsDeg'>): number {
  const { calibrated: fit, compassShare, rmsDeg } = figures;
  const harms =
    !fit ||
    (!fit.improves && fit.doubts.some(({ shown }) => shown)) ||
    (fit.terms.length > 0 && fit.heldOutRmsDeg > HARMLESS_RMS_RATIO * (compassShare?.rmsDeg ?? rmsDeg));
  return harms ? Number.NaN : fit.biasDeg;
}

export function mountingBiasFact(figures: Installed): Fact {
  const { calibrated: fit, declination } = figures;
  const biasDeg = mountingBiasDeg(figures);
  if (fit?.threeAxis) return { label: 'Mounting bias', value: UNKNOWN, detail: 'part of the three-axis fit' };
  if (!fit || Number.isNaN(biasDeg)) return { label: 'Mounting bias', value: UNKNOWN, detail: 'not determined' };
  const doubt = fit.doubts.length > 0 ? ', and in doubt' : '';
  const curve = fit.deviation ? 'on every heading' : 'on the headings driven';
  const north = declination.source === 'unknown' ? ', with the declination in it' : '';
  const detail = `to add${intervalNote(fit.biasIntervalDeg)}, ${curve}${north}${doubt}`;
  return { label: 'Mounting bias', value: formatDeg(biasDeg), detail };
}

export function platformFact({ platform }: Pick<Figures, 'platform'>): Fact {
  return { label: 'Platform', value: capitalised(platform.kind), detail: PLATFORM_SOURCE_TEXT[platform.source] };
}

/** What stands beside the three answers: the platform, the bias, the compass at rest, the declination and the profile. */
export function installationFacts(figures: Installed): Fact[] {
  const { declination, sigmaMagDeg, sigmaMagSource, stationary, profileTrial, sideslip, settings } = figures;
  const measured = stationary && (sigmaMagSource === 'parked' || sigmaMagSource === 'marked');
  const declinationSigma = Number.isNaN(declination.sigmaDeg) ? '' : `, sigma ${formatDeg(declination.sigmaDeg)}`;
  const declinationKnown = declination.source !== 'unknown';
  const { test } = settings;
  return present([
    platformFact(figures),
    mountingBiasFact(figures),
    {
      label: figures.biasSource === 'estimated' ? 'Mean difference' : 'Bias applied',
      value: formatDeg(figures.biasDeg),
      detail: biasDetail(figures),
    },
    {
      label: 'Compass at rest',
      value: formatDeg(sigmaMagDeg),
      detail: `${SOURCE_TEXT[sigmaMagSource]}${measured ? intervalNote(stationary.sigmaIntervalDeg) : ''}`,
    },
    {
      label: 'Declination',
      value: declinationKnown ? formatDeg(declination.appliedDeg) : UNKNOWN,
      detail: `${declinationOriginText(declination)}${declinationSigma}`,
    },
    test !== null && { label: 'Test', value: test, detail: planShortfallText(figures) ?? 'driven as planned' },
    profileTrial && { label: 'Profile', value: profileTrial.name, detail: profileStatusText(profileTrial) },
    sideslip && {
      label: 'Sideslip',
      value: formatDeg(sideslip.meanDeg),
      detail: `mean to the right${intervalNote(sideslip.meanIntervalDeg)}, with the reference's own mounting angle; within ${formatDeg(sideslip.percentile95Deg)} of that for 95% of the time`,
    },
  ]);
}

function biasDetail(figures: Installed): string {
  const { biasSource, estimatedBiasDeg } = figures;
  const interval = biasIntervalText(figures);
  if (biasSource === 'estimated') return interval || SOURCE_TEXT.estimated;
  return `${SOURCE_TEXT[biasSource]}; the mean difference is ${formatDeg(estimatedBiasDeg)}${interval && ` (${interval})`}`;
}

/** Says whether the declination's uncertainty is in it. Empty where there is no interval. */
export function biasIntervalText(
  figures: Pick<Figures, 'declination' | 'estimatedBiasIntervalDeg' | 'biasWithDeclinationIntervalDeg'>,
): string {
  const { declination, estimatedBiasIntervalDeg: alone, biasWithDeclinationIntervalDeg: whole } = figures;
  if (!Number.isFinite(alone.low + alone.high)) return '';
  if (!Number.isNaN(whole.low)) return `95%: ${formatInterval(whole)}, including the declination's sigma`;
  if (declination.source === 'true-heading') return `95%: ${formatInterval(alone)}`;
  if (declination.source === 'unknown') return `95%: ${formatInterval(alone)}; the declination is part of it`;
  return `95%: ${formatInterval(alone)}, not including any error of the declination`;
}

/** The one wording of a profile's status. Before there are pairs to try it on, an applied profile has only `status`. */
export function profileStatusText(trial: Pick<ProfileTrial, 'status'> & Partial<ProfileTrial>): string {
  const { status, withDeg = Number.NaN, withoutDeg = Number.NaN } = trial;
  if (status === 'other-heading' || status === 'other-axes') return NOT_APPLIED[status];
  const tried = Number.isNaN(withDeg + withoutDeg)
    ? ''
    : `: ${formatDeg(withDeg)} with it, ${formatDeg(withoutDeg)} without`;
  return `${status === 'fits' ? 'applied' : 'applied, but it does not fit'}${tried}`;
}

/** What is missing of a test's plan, as a clause. Null when it was driven whole. */
export function planShortfallText({ planSteps, settings }: Pick<Figures, 'planSteps' | 'settings'>): string | null {
  const missing = planSteps
    .filter(({ done }) => !done)
    .map(
      ({ speedMps, doneS, plannedS }) =>
        `${speedMps === 0 ? 'the rest' : `the leg at ${speedText(speedMps, settings.speedUnit)}`} has ${clockText(doneS)} of its ${clockText(plannedS)}`,
    );
  return missing.length > 0 ? listText(missing) : null;
}

/** A lag whose interval spans zero is not called late. */
export function latencyText(fit: Pick<RefinedFigures, 'latencyS' | 'latencyIntervalS'>): string {
  const { latencyS, latencyIntervalS } = fit;
  if (Number.isNaN(latencyS)) return 'not determined';
  const lag = `${formatFigure(latencyS)} s${intervalNote(latencyIntervalS)}`;
  if (Number.isNaN(latencyIntervalS.low)) return `${lag}, from the profile`;
  if (!(latencyIntervalS.low > 0 || latencyIntervalS.high < 0)) return `${lag}: no lag is shown`;
  return `${lag}: the ${latencyS > 0 ? 'GNSS' : 'compass'} is late`;
}
