import type { JudgedLimit, Obstacle } from '../../../analysis/limits.ts';
import type { Figures } from '../../../analysis/types/analysis.ts';
import type { Finding } from '../../../analysis/types/finding.ts';
import type { LimitCheck } from '../../../analysis/types/judgement.ts';
import { SPEED_UNITS } from '../../../math/series/speed-units.ts';
import { bandLabel, FIGURE_LABELS } from '../figures.ts';
import { planShortfallText } from '../installation.ts';
import { KIND_NAMES, kindsText, ownShareText } from '../phrases.ts';
import { sentences } from '../sentences.ts';
import { uncapitalised } from '../table.ts';

const JUDGED_TEXT = {
  rmsDeg: 'the compass as installed',
  estimatedBiasDeg: 'the mean difference, after the declination',
  sigmaMagDeg: 'the compass at rest',
};

const OBSTACLE_TEXT: Partial<Record<Obstacle, string>> = {
  'no-figure': 'the drive does not give that figure',
  'no-band': 'the vehicle was never fast enough',
  'unknown-declination': 'the declination is unknown, and would count as bias',
  'upper-bound': 'only an upper bound on it is known, and that is over the limit',
  'too-little-data': 'there is too little driving',
  'one-heading': 'only one heading was driven, so the bias cannot be told from deviation',
  'clock-offset': "the compass's clock is off",
  unrelated: 'the heading does not follow the vehicle',
  'not-independent': 'the heading is a copy of the course',
  'moves-sideways': 'the vehicle did not go where it pointed',
  'profile-misfit': 'the profile does not fit this drive',
  'frozen-compass': 'the compass is frozen',
  deviation: 'the compass is far off, and only one heading was driven',
  'heading-gap': 'the compass gives no heading for most of the driving',
};

export function wordChecks(limits: JudgedLimit[], figures: Figures): LimitCheck[] {
  const { basis } = figures.azimuthQuality;
  const ofReceiver = `the receiver's azimuth, against the compass ${basis === 'calibrated' ? 'after calibration' : 'as installed'}`;
  return limits.map(({ band, bound, obstacle, ...judged }) => {
    const { figure } = judged;
    const where = band ? `, ${bandLabel(band, SPEED_UNITS[figures.settings.speedUnit])}` : ' (no band is fast enough)';
    return {
      label: FIGURE_LABELS[figure] + (figure === 'sigmaGnssDeg' ? `${where}${bound ? ' (upper bound)' : ''}` : ''),
      ...judged,
      judges: figure === 'sigmaGnssDeg' ? ofReceiver : JUDGED_TEXT[figure],
      reason: obstacle && obstacleText(obstacle, figures),
    };
  });
}

/** Why there is no result, or what a pass is limited to. */
export function passedReason(checks: LimitCheck[], passed: boolean | null, findings: Finding[]): string | null {
  const open = checks.find(({ reason }) => reason);
  if (passed === null)
    return open
      ? `The limit on the ${uncapitalised(FIGURE_LABELS[open.figure])} cannot be judged: ${open.reason}.`
      : null;
  if (!passed) return null;
  const driven = checks.some(({ figure }) => figure !== 'sigmaMagDeg');
  const straight = driven && findings.some(({ kind }) => kind === 'one-heading');
  const grave = findings.filter(({ kind, severity }) => severity !== 'note' && kind !== 'one-heading');
  const despite = grave.length > 0 && `It passes in spite of ${kindsText(grave.map(({ kind }) => kind))}.`;
  return sentences(straight && 'It passes at this heading only: no other was driven.', despite) || null;
}

function obstacleText(obstacle: Obstacle, figures: Figures): string {
  const { compassShare: own } = figures;
  if (obstacle === 'plan-unmet') return planShortfallText(figures) ?? '';
  if (own && (obstacle === 'slip-adds' || obstacle === 'slip-hides')) {
    const effect = obstacle === 'slip-adds' ? 'can take the figure over it' : 'hides part of the error';
    return `${kindsText(own.causes, 'or')} ${effect}, and the compass's own share is ${ownShareText(own)}`;
  }
  const names: Partial<Record<Obstacle, string>> = KIND_NAMES;
  return OBSTACLE_TEXT[obstacle] ?? `the figure is spoilt by ${names[obstacle]}`;
}
