import { voidsFigures } from '../../analysis/diagnosis/ranking.ts';
import type { Analysis, Figures } from '../../analysis/types/analysis.ts';
import { EXCLUSION_REASONS, type ExclusionReason, type Reversing } from '../../analysis/types/analysis.ts';
import type { Judgement } from '../../analysis/types/judgement.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import type { Remark } from '../../compass/profile/remarks.ts';
import type { Mounting } from '../../compass/profile/results.ts';
import { SPEED_UNITS } from '../../math/series/speed-units.ts';
import type { SensorAxes } from '../../model/sink.ts';
import { axesText, bandLabel, EXCLUSION_LABELS, sigmaGnssText, speedText } from './figures.ts';
import { counted } from './numbers.ts';
import { declinationOriginText, remarksText } from './remarks.ts';

const FEWEST_TRUSTED_PAIRS = 30;
const NOTABLE_UNPAIRED_SHARE = 0.2;
const FACING_TEXT = {
  backward: 'backwards, unless the vehicle reversed: forward cannot be told from the data',
  left: 'to the left',
  right: 'to the right',
};

export function warningsAbout(figures: Figures, { verdict, findings }: Judgement): string[] {
  const { pairs, exclusions, reversing } = figures;
  const bad = verdict.kind === 'bad-compass';
  const voided = findings.some(voidsFigures);
  return [
    bad && verdict.headline,
    ...remarksText(figures.declination.remarks),
    ...mountingWarnings(figures.mounting),
    ...stationaryWarnings(figures),
    ...figures.azimuthQuality.bands
      .filter(({ belowCompassNoise }) => belowCompassNoise && !voided)
      .map(
        (band) =>
          `At ${bandLabel(band, SPEED_UNITS[figures.settings.speedUnit])} the GNSS error is below the compass noise (${sigmaGnssText(band)}).`,
      ),
    ...(reversing ? reversingWarnings(reversing, pairs) : []),
    exclusions.noHeading > NOTABLE_UNPAIRED_SHARE * (pairs + exclusions.noHeading) &&
      `${exclusions.noHeading} moving epochs have no heading at their time, and are not compared.`,
    pairs < FEWEST_TRUSTED_PAIRS &&
      `Only ${counted(pairs, 'pair')} ${pairs === 1 ? 'was' : 'were'} compared, which is too few to rely on.`,
    Number.isNaN(figures.estimatedBiasDeg) && 'The differences cancel and have no mean, so no bias can be estimated.',
    ...remarksText(figures.refined?.remarks ?? []),
  ].filter((text) => typeof text === 'string');
}

function reversingWarnings(
  { pairs: reversed, excluded, forwardUnknown }: Reversing,
  pairs: number,
): (string | false)[] {
  return [
    excluded
      ? `${counted(reversed, 'epoch')} of reversing ${reversed === 1 ? 'is' : 'are'} left out of the figures (--include-reversing keeps ${reversed === 1 ? 'it' : 'them'}).`
      : `${reversed} of ${pairs} pairs point the opposite way, as in reversing, and inflate the RMS. They can be left out (--exclude-reversing).`,
    forwardUnknown &&
      'By the compass most of the drive is backwards, so forward cannot be told. The direction driven most is taken as forward.',
  ];
}

/** The parts of the figures that carry sentences of their own. */
export function wordedParts({
  declination,
  stationary,
  calibrated,
  refined,
}: Figures): Pick<Analysis, 'declination' | 'stationary' | 'calibrated' | 'refined'> {
  const advised = <Fit extends { remarks: Remark[] }>(fit: Fit) => ({ ...fit, advice: remarksText(fit.remarks) });
  const fit = calibrated && { ...advised(calibrated), ironFit: calibrated.ironFit && advised(calibrated.ironFit) };
  return {
    declination: {
      ...declination,
      description: declinationOriginText(declination),
      warnings: remarksText(declination.remarks),
    },
    stationary: stationary && { ...stationary, warnings: remarksText(stationary.remarks) },
    calibrated: fit,
    refined: refined && fit,
  };
}

/** Why not one epoch is compared. */
export function whyNoPairs(
  counts: Record<ExclusionReason, number>,
  { minSpeedMps, speedUnit }: AnalysisSettings,
  topSpeedMps: number,
): string {
  const onlyUpTo = (last: ExclusionReason): boolean =>
    EXCLUSION_REASONS.slice(EXCLUSION_REASONS.indexOf(last) + 1).every((reason) => counts[reason] === 0);
  if (counts.marked === 0 && counts.slow > 0 && onlyUpTo('slow')) {
    return `There is no movement to compare: the top speed is ${speedText(topSpeedMps, speedUnit)}, below the limit of ${speedText(minSpeedMps, speedUnit)}. Lower the limit (--min-speed MPS), or measure the compass at rest (azimuth calibrate).`;
  }
  if (counts.marked === 0 && counts.noHeading > 0 && onlyUpTo('noHeading')) {
    return 'The compass has no heading at any time when the vehicle moved. Check that both come from the same drive and share a clock, or shift the compass (--compass-offset).';
  }
  return `No epoch is left to compare (${exclusionsText(counts)}). Loosen the selection, or choose another method.`;
}

export function exclusionsText(counts: Record<ExclusionReason, number>): string {
  return EXCLUSION_REASONS.filter((reason) => counts[reason] > 0)
    .map((reason) => `${counts[reason]} ${EXCLUSION_LABELS[reason]}`)
    .join(', ');
}

function stationaryWarnings({ stationary, sigmaMagSource }: Figures): string[] {
  if (sigmaMagSource !== 'unknown') {
    return stationary && (sigmaMagSource === 'marked' || sigmaMagSource === 'parked')
      ? remarksText(stationary.remarks)
      : [];
  }
  const cause = stationary?.moved ? 'the heading turned' : 'the heading never changed';
  const aside = stationary ? ` (${cause} while the vehicle stood)` : '';
  return [
    `There is no stationary sigma${aside}, so the compass's noise cannot be taken out of the GNSS sigma. Record the compass at rest, or type its sigma in (--sigma-mag DEG).`,
  ];
}

function mountingWarnings({ facing, turnsWrongWay, suggestedAxes }: Mounting): (string | false | null)[] {
  return [
    turnsWrongWay &&
      'The heading turns the wrong way, as that of an upside-down sensor does. The calibration corrects for it.',
    facing !== 'forward' &&
      facing !== 'unknown' &&
      `The sensor appears to face ${FACING_TEXT[facing]}. The bias takes that up.`,
    suggestedAxes && axesWarning(suggestedAxes),
  ];
}

export function axesWarning(axes: SensorAxes): string {
  return `The data suggests the axes ${axesText(axes)} (--axes=${axes.forward},${axes.down}).`;
}
