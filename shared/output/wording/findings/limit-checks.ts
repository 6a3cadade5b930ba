import type { JudgedLimit, Obstacle } from '../../../analysis/limits.ts';
import type { Figures } from '../../../analysis/types/analysis.ts';
import type { Finding } from '../../../analysis/types/finding.ts';
import type { LimitCheck } from '../../../analysis/types/judgement.ts';
import { SPEED_UNITS } from '../../../math/series/speed-units.ts';
import { bandLabel } from '../figures.ts';
import { planShortfallText } from '../installation.ts';
import { KIND_NAMES, kindsText, ownShareText } from '../phrases.ts';
import { uncapitalised } from '../table.ts';

const LABELS = {
  rmsDeg: 'RMS difference',
  estimatedBiasDeg: 'Mean difference',
  sigmaMagDeg: 'Stationary sigma',
  sigmaGnssDeg: 'GNSS sigma',
};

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
  return limits.map(({ figure, band, bound, obstacle, limitDeg, valueDeg, passed, marginal, intervalDeg }) => {
    const where = band ? `, ${bandLabel(band, SPEED_UNITS[figures.settings.speedUnit])}` : ' (no band is fast enough)';
    return {
      label: figure === 'sigmaGnssDeg' ? `${LABELS[figure]}${where}${bound ? ' (upper bound)' : ''}` : LABELS[figure],
      limitDeg,
      valueDeg,
      passed,
      marginal,
      intervalDeg,
      figure,
      judges:
        figure === 'sigmaGnssDeg'
          ? `the receiver's azimuth, against the compass ${basis === 'calibrated' ? 'after calibration' : 'as installed'}`
          : JUDGED_TEXT[figure],
      reason: obstacle && obstacleText(obstacle, figures),
    };
  });
}

/** Why there is no result, or what a pass is limited to. */
export function passedReason(checks: LimitCheck[], passed: boolean | null, findings: Finding[]): string | null {
  const open = checks.find(({ reason }) => reason);
  if (passed === null)
    return open ? `The limit on the ${uncapitalised(LABELS[open.figure])} cannot be judged: ${open.reason}.` : null;
  if (!passed) return null;
  const driven = checks.some(({ figure }) => figure !== 'sigmaMagDeg');
  const straight = driven && findings.some(({ kind }) => kind === 'one-heading');
  const grave = findings.filter(({ kind, severity }) => severity !== 'note' && kind !== 'one-heading');
  const despite = grave.length > 0 && `It passes in spite of ${kindsText(grave.map(({ kind }) => kind))}.`;
  return (
    [straight && 'It passes at this heading only: no other was driven.', despite].filter(Boolean).join(' ') || null
  );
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
