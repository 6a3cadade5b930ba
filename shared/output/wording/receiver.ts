import {
  type Acceptance,
  type Check,
  RECEIVER_LIMITS,
  type ReceiverDoubt,
} from '../../analysis/receiver/acceptance.ts';
import type { ReceiverBand, ReceiverFigures } from '../../analysis/receiver/compare-with-reference.ts';
import type { ReferenceBand, ReferenceScore } from '../../analysis/receiver/reference-score.ts';
import type { Verdict } from '../../analysis/types/judgement.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import { SPEED_UNITS, type SpeedUnitName } from '../../math/series/speed-units.ts';
import { UNKNOWN_INTERVAL } from '../../math/statistics/interval.ts';
import { bandLabel, FIGURE_LABELS, formatDeg, formatFigure, speedText } from './figures.ts';
import { planShortfallText } from './installation.ts';
import { METHOD_LABELS } from './methods.ts';
import { clockText, counted, countText, listText, UNKNOWN } from './numbers.ts';
import { checkDoubt, checkResult } from './results.ts';
import { joined, type Optional, sentences } from './sentences.ts';
import {
  type Column,
  type Columns,
  columnsVia,
  type Fact,
  speedColumns,
  uncapitalised,
  type WordedTable,
  wordedTable,
} from './table.ts';

const JITTER_NOTE =
  'Jitter is the noise from one epoch to the next. Slow errors and smoothing do not show in it, and sharp turns add to it.';
const NOT_MEASURED = 'Only a reference trajectory or a compass can show the real error.';
/** A smaller lack of epochs is not worth a word. */
const NEARLY_ALL = 0.95;

const DOUBT_TEXT: Record<Exclude<ReceiverDoubt, 'plan-unmet'>, string> = {
  'no-reference': 'it needs a reference trajectory (--reference FILE)',
  'other-time-scale': 'the two logs agree about 18 s apart, so one has GPS time where the other has UTC',
  'too-few-epochs': 'too few epochs of both logs give that figure at those speeds',
  'same-solution': "the reference repeats the receiver's own solution",
  'short-reference': 'the reference covers less than half of the drive; include only the stretch that it covers',
  'seldom-solved': 'the receiver gives that figure for less than half of the time',
};

function percentText(share: number): string {
  return Number.isNaN(share) ? UNKNOWN : `${(100 * share).toFixed(1)}%`;
}

export function quantityText(value: number, unit: Check['unit']): string {
  return unit === 'deg' || Number.isNaN(value) ? formatDeg(value) : `${formatFigure(value)} ${unit}`;
}

function checkOf(judged: Pick<Check, 'figure' | 'unit' | 'limit' | 'judges' | 'reason'> & Partial<Check>): Check {
  const { figure, unit, limit, value = Number.NaN, interval = UNKNOWN_INTERVAL } = judged;
  const inDeg = unit === 'deg';
  return {
    ...{ label: FIGURE_LABELS[figure], passed: null, value, interval, percentile95: Number.NaN },
    ...judged,
    marginal: interval.low <= limit && limit < interval.high,
    limitDeg: inDeg ? limit : Number.NaN,
    valueDeg: inDeg ? value : Number.NaN,
    intervalDeg: inDeg ? interval : UNKNOWN_INTERVAL,
  };
}

export function receiverChecks({ limits, reference, settings }: ReceiverFigures, hasCompass: boolean): Check[] {
  const checks = limits.map(({ doubt, fromMps, epochs, ...judged }) => {
    const speeds = fromMps > 0 ? `from ${speedText(fromMps, settings.speedUnit)}` : 'at all speeds';
    const shortfall = reference && planShortfallText({ planSteps: reference.planSteps, settings });
    return checkOf({
      ...judged,
      unit: RECEIVER_LIMITS[judged.figure].unit,
      judges: `the receiver against the reference, ${speeds}${epochs > 0 ? `, over ${counted(epochs, 'epoch')}` : ''}`,
      reason: doubt === 'plan-unmet' ? shortfall : doubt && DOUBT_TEXT[doubt],
    });
  });
  return hasCompass ? checks : [...compassLimitsUnjudged(settings), ...checks];
}

/** A limit on a compass that the drive lacks must not pass by being left out. */
function compassLimitsUnjudged({ limits }: AnalysisSettings): Check[] {
  const set = [
    ['rmsDeg', limits.maxRmsDeg],
    ['estimatedBiasDeg', limits.maxBiasDeg],
    ['sigmaMagDeg', limits.maxSigmaMagDeg],
    ['sigmaGnssDeg', limits.maxSigmaGnssDeg],
  ] as const;
  const unjudged = { unit: 'deg', judges: 'a comparison with a compass', reason: 'this drive has no compass' } as const;
  return set.flatMap(([figure, limit]) => (limit === null ? [] : checkOf({ figure, limit, ...unjudged })));
}

/** Why these checks give no result, or which of them fail. */
export function receiverReason(checks: Check[], passed: boolean | null): string | null {
  const deciding = checks.filter((check) => check.passed === passed);
  if (passed || deciding.length === 0) return null;
  const names = deciding.map(({ label }) => uncapitalised(label));
  if (passed === null) return `The limit on the ${names[0]} cannot be judged: ${deciding[0].reason}.`;
  return `The receiver is over its limit in ${listText(names)}.`;
}

/** Which figure a check judges, and any doubt. */
export function checkDetail({ judges, reason, marginal, interval, percentile95, unit }: Check): string {
  return sentences(
    `Judges ${judges}.`,
    !Number.isNaN(percentile95) && `95% of the errors are within ${quantityText(percentile95, unit)}.`,
    checkDoubt({ reason, marginal }, interval),
  );
}

export function checkText({ label, value, limit, unit, ...result }: Check): string {
  return `${label} ${quantityText(value, unit)}, limit ${quantityText(limit, unit)}: ${checkResult(result).toLowerCase()}.`;
}

/** What was taken out of the errors, and what they leave out. A compass's answer says for itself what was cut. */
export function receiverCaveats(figures: ReceiverFigures, withCuts = true): string[] {
  const { reference, settings, method, besideItsOwn } = figures;
  if (!reference) return [];
  const { antennaOffset, cutS, durationS, referencedShare, overall } = reference;
  const { forwardM, rightM } = antennaOffset;
  const side = (m: number, plus: string, minus: string): Optional<string> =>
    !!m && `${formatFigure(Math.abs(m))} m ${m > 0 ? plus : minus}`;
  const place = joined(' and ', side(forwardM, 'ahead of', 'behind'), side(rightM, 'right of', 'left of'));
  const origin = settings.antennaOffset === 'auto' ? 'as fitted to this drive' : 'as typed in';
  const reasons = [
    [cutS.marked, 'marked by the user'],
    [cutS.turning, 'in turns'],
    [cutS.fixQuality, 'below the least fix'],
  ] as const;
  const cuts = reasons.flatMap(([lengthS, why]) => (lengthS > 0 ? `${clockText(lengthS + 0.5)} ${why}` : []));
  return [
    besideItsOwn &&
      `Azimuth and speed are those of the method “${METHOD_LABELS[method]}”. The receiver's own can be judged instead (--method receiver).`,
    place !== '' &&
      `The antenna is ${place} the reference, ${origin}. That is taken out (--antenna-offset 0,0 keeps it in).`,
    withCuts && cuts.length > 0 && `Cut from the ${clockText(durationS)} of the drive: ${cuts.join(', ')}.`,
    referencedShare < NEARLY_ALL && `The reference covers only ${percentText(referencedShare)} of the drive.`,
    overall.solvedShare < NEARLY_ALL &&
      `The receiver has a velocity for only ${percentText(overall.solvedShare)} of the time.`,
    reference.otherTimeScale && `These errors mean nothing: ${DOUBT_TEXT['other-time-scale']}.`,
  ].filter((text) => text !== false);
}

/** What to do with the receiver, where its limits decide that, and else what is known of it. */
export function receiverVerdict(figures: ReceiverFigures, result?: Pick<Acceptance, 'passed'>): Omit<Verdict, 'kind'> {
  const passed = result?.passed ?? null;
  const { headline, details } = accuracyText(figures);
  if (passed === null) return { headline, details };
  return { headline: `${passed ? 'Accept' : 'Reject'} this receiver.`, details: [headline, ...details] };
}

/** A sigma that it states is never called its accuracy. */
function accuracyText({ overall, reference, settings }: ReceiverFigures): { headline: string; details: string[] } {
  const from = speedText(Math.max(settings.minSpeedMps, reference?.overall.minMps ?? 0), settings.speedUnit);
  if (reference ? Number.isNaN(reference.overall.azimuthMedianDeg) : overall.epochs === 0)
    return { headline: `The receiver has no azimuth to judge at ${from} or more.`, details: [] };
  if (reference) {
    const { azimuthMedianDeg, azimuth95Deg } = reference.overall;
    if (azimuthMedianDeg < RECEIVER_LIMITS.azimuthRmsDeg.sameUnder) {
      return {
        headline: 'The reference repeats the azimuth, so it cannot show its accuracy.',
        details: ["It is this receiver's own solution, or is also among the drive's files. Choose an independent one."],
      };
    }
    const headline = `From ${from}, the azimuth is within ${formatDeg(azimuthMedianDeg)} of the reference for half of the time, and within ${formatDeg(azimuth95Deg)} for 95%.`;
    return { headline, details: ["The reference's own error is part of these figures."] };
  }
  const headline = Number.isNaN(overall.statedMedianDeg)
    ? 'The receiver states no uncertainty, so its accuracy cannot be told from this log.'
    : `The solution states an azimuth sigma of ${formatDeg(overall.statedMedianDeg)} at the median. That is its claim, not a measurement.`;
  return { headline, details: [NOT_MEASURED] };
}

export function receiverFacts({ overall, reference, method, settings }: ReceiverFigures): Fact[] {
  const stated = {
    label: 'Stated sigma',
    value: formatDeg(overall.statedMedianDeg),
    detail: `median of ${counted(overall.epochs, 'moving epoch')}; method: ${METHOD_LABELS[method]}`,
  };
  if (!reference) {
    return [
      stated,
      { label: 'Jitter', value: formatDeg(overall.jitterDeg), detail: 'from one epoch to the next' },
      { label: 'Mean speed', value: speedText(overall.meanSpeedMps, settings.speedUnit), detail: 'while moving' },
    ];
  }
  const errors = reference.overall;
  const fact = (label: string, rms: number, most: number, unit: Check['unit'], fromMps = errors.minMps): Fact => ({
    label,
    value: quantityText(rms, unit),
    detail: Number.isNaN(rms)
      ? 'the two logs do not both give it'
      : `RMS ${fromMps > 0 ? `from ${speedText(fromMps, settings.speedUnit)}` : 'at all speeds'}; 95% within ${quantityText(most, unit)}`,
  });
  const steeringMps = Math.max(errors.minMps, settings.minSpeedMps);
  return [
    fact('Azimuth error', errors.azimuthRmsDeg, errors.azimuth95Deg, 'deg', steeringMps),
    fact('Speed error', errors.speedRmsMps, errors.speed95Mps, 'm/s'),
    fact('Position error', errors.positionRmsM, errors.position95M, 'm'),
  ];
}

const OWN_COLUMNS: Columns<ReceiverBand> = [
  ['Epochs', ({ epochs }) => countText(epochs)],
  ['Stated σ, median', ({ statedMedianDeg }) => formatDeg(statedMedianDeg)],
  ['Stated σ, 95%', ({ stated95Deg }) => formatDeg(stated95Deg)],
  ['Jitter', ({ jitterDeg }) => formatDeg(jitterDeg)],
];

export function receiverBandTable({ bands, settings }: ReceiverFigures): WordedTable {
  return wordedTable('The azimuth by speed', [...speedColumns(settings.speedUnit), ...OWN_COLUMNS], bands, JITTER_NOTE);
}

const ERROR_COLUMNS: Columns<ReferenceBand> = [
  ['Epochs', ({ epochs }) => countText(epochs)],
  ['Solved', ({ solvedShare }) => percentText(solvedShare)],
  ['Azimuth RMS', ({ azimuthRmsDeg }) => formatDeg(azimuthRmsDeg)],
  ['95%', ({ azimuth95Deg }) => formatDeg(azimuth95Deg)],
  ['Within 2σ', ({ within2SigmaShare }) => percentText(within2SigmaShare)],
  ['Speed RMS', ({ speedRmsMps }) => formatFigure(speedRmsMps)],
  ['95%', ({ speed95Mps }) => formatFigure(speed95Mps)],
  ['Position RMS', ({ positionRmsM }) => formatFigure(positionRmsM)],
  ['95%', ({ position95M }) => formatFigure(position95M)],
];
const ERROR_NOTE =
  'Speed errors are in m/s, and position errors in metres, horizontally. About 95% of the azimuths are within 2σ if the stated sigma is honest.';

export function referenceBandTable({ bands, overall }: ReferenceScore, unit: SpeedUnitName): WordedTable {
  const all = overall.minMps > 0 ? `All from ${speedText(overall.minMps, unit)}` : 'All';
  const speed = (band: ReferenceBand): string => (band === overall ? all : bandLabel(band, SPEED_UNITS[unit]));
  const columns: Columns<ReferenceBand> = [['Reference speed', speed], ...ERROR_COLUMNS];
  return wordedTable('Errors against the reference', columns, [...bands, overall], ERROR_NOTE);
}

export function receiverMethodTable(methods: ReceiverFigures[]): WordedTable {
  const [{ reference }] = methods;
  const columns: Columns<ReceiverFigures> = reference
    ? columnsVia((each) => each.reference?.overall, ERROR_COLUMNS)
    : columnsVia((each) => each.overall, OWN_COLUMNS);
  const note = reference ? `Errors against the reference. ${ERROR_NOTE}` : `${JITTER_NOTE} ${NOT_MEASURED}`;
  const name: Column<ReceiverFigures> = ['Method', ({ method }) => METHOD_LABELS[method]];
  return wordedTable('Every velocity method', [name, ...columns], methods, note);
}
