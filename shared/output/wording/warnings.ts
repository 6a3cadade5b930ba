import { forbidsCalibration } from '../../analysis/diagnosis/ranking.ts';
import { EXCLUSION_REASONS, type ExclusionReason, type Figures } from '../../analysis/types/analysis.ts';
import type { Finding } from '../../analysis/types/finding.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import type { SensorAxes } from '../../model/sink.ts';
import { axesText, EXCLUSION_LABELS, speedText } from './figures.ts';
import { remarksText } from './remarks.ts';
import { present, sentences } from './sentences.ts';

const FACING_TEXT = {
  backward: 'backwards, unless the vehicle reversed',
  left: 'to the left',
  right: 'to the right',
};

/** What no finding says already. */
export function warningsAbout(figures: Figures, findings: Finding[]): string[] {
  const { stationary, sigmaMagSource, profile, settings } = figures;
  const { facing, suggestedAxes } = figures.mounting;
  const doubt = profile !== null && settings.profile?.doubts[0];
  const follows = !findings.some(forbidsCalibration);
  const measured = sigmaMagSource === 'marked' || sigmaMagSource === 'parked';
  const said = findings.some(
    ({ actions, evidence }) => evidence.forwardUnknown || actions.some(({ type }) => type === 'set-axes'),
  );
  const faces = facing !== 'forward' && facing !== 'unknown' && `The sensor appears to face ${FACING_TEXT[facing]}.`;
  return present([
    doubt && `The profile "${profile}" is in doubt. ${doubt.message} ${doubt.remedy}`,
    ...remarksText(figures.declination.remarks),
    follows && !said && sentences(faces, suggestedAxes && axesWarning(suggestedAxes)),
    ...remarksText((measured && stationary?.remarks) || []),
    Number.isNaN(figures.estimatedBiasDeg) && 'The differences cancel and have no mean, so no bias can be estimated.',
    ...remarksText(figures.refined?.remarks ?? []),
  ]);
}

/** Why not one epoch is compared. */
export function whyNoPairs(
  counts: Record<ExclusionReason, number>,
  { minSpeedMps, speedUnit }: AnalysisSettings,
  topSpeedMps: number,
): string {
  if (endsAt(counts, 'slow')) {
    return `There is no movement to compare: the top speed is ${speedText(topSpeedMps, speedUnit)}, below the limit of ${speedText(minSpeedMps, speedUnit)}. Lower the limit (--min-speed MPS), or measure the compass at rest (azimuth calibrate).`;
  }
  if (lacksOnlyHeadings(counts)) {
    return 'The compass has no heading at any time when the vehicle moved. Check that both come from the same drive and share a clock, or shift the compass (--compass-offset).';
  }
  return `No epoch is left to compare (${exclusionsText(counts)}). Loosen the selection, or choose another method.`;
}

/** The selection is not to blame: it left nothing out. */
export function lacksOnlyHeadings(counts: Record<ExclusionReason, number>): boolean {
  return endsAt(counts, 'noHeading');
}

function endsAt(counts: Record<ExclusionReason, number>, last: ExclusionReason): boolean {
  return counts.marked === 0 && EXCLUSION_REASONS.findLast((reason) => counts[reason] > 0) === last;
}

export function exclusionsText(counts: Record<ExclusionReason, number>): string {
  return EXCLUSION_REASONS.filter((reason) => counts[reason] > 0)
    .map((reason) => `${counts[reason]} ${EXCLUSION_LABELS[reason]}`)
    .join(', ');
}

function axesWarning(axes: SensorAxes): string {
  return `The data suggests the axes ${axesText(axes)} (--axes=${axes.forward},${axes.down}).`;
}
