import type { Doubt, JudgedLimit } from '../../../analysis/diagnosis/limits.ts';
import type { Figures } from '../../../analysis/types/analysis.ts';
import type { Finding } from '../../../analysis/types/finding.ts';
import type { LimitCheck } from '../../../analysis/types/judgement.ts';
import { SPEED_UNITS } from '../../../math/series/speed-units.ts';
import { bandLabel } from '../figures.ts';
import { planShortfallText } from '../installation.ts';
import { KIND_NAMES } from './phrases.ts';

const LABELS = {
  rmsDeg: 'RMS difference',
  estimatedBiasDeg: 'Mounting bias',
  sigmaMagDeg: 'Stationary sigma',
  sigmaGnssDeg: 'GNSS sigma',
};

const JUDGED_TEXT = {
  rmsDeg: 'the compass as installed',
  estimatedBiasDeg: 'the mean difference, after the declination',
  sigmaMagDeg: 'the compass at rest',
};

const DOUBT_TEXT: Partial<Record<Doubt, string>> = {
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
  deviation: "the compass's field is not the Earth's, and only one heading was driven",
};

export function wordChecks(limits: JudgedLimit[], figures: Figures): LimitCheck[] {
  const { basis } = figures.azimuthQuality;
  return limits.map(({ figure, band, bound, doubt, limitDeg, valueDeg, passed, marginal, intervalDeg }) => {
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
      reason: doubt === 'plan-unmet' ? planShortfallText(figures) : doubt && doubtText(doubt),
    };
  });
}

/** Why there is no result, or what a pass is limited to. */
export function passedReason(checks: LimitCheck[], passed: boolean | null, findings: Finding[]): string | null {
  const open = checks.find(({ reason }) => reason);
  if (passed === null) return open ? `The limit on the ${limitName(open)} cannot be judged: ${open.reason}.` : null;
  const driven = checks.some(({ figure }) => figure !== 'sigmaMagDeg');
  const straight = findings.some(({ kind }) => kind === 'one-heading');
  return passed && driven && straight ? 'It passes at this heading only: no other was driven.' : null;
}

function limitName({ figure }: LimitCheck): string {
  return LABELS[figure].replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
}

function doubtText(doubt: Doubt): string {
  const names: Partial<Record<Doubt, string>> = KIND_NAMES;
  return DOUBT_TEXT[doubt] ?? `the figure is spoilt by ${names[doubt]}`;
}
