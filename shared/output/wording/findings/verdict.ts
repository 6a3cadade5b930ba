import { type Dominance, dominanceOf } from '../../../analysis/diagnosis/dominance.ts';
import { forbidsCalibration, SLIP_KINDS, voidsFigures } from '../../../analysis/diagnosis/ranking.ts';
import { partBetweenDeg } from '../../../analysis/evidence/cause.ts';
import { EXCLUSION_REASONS, type ExclusionReason, type Figures } from '../../../analysis/types/analysis.ts';
import type { Finding } from '../../../analysis/types/finding.ts';
import { fitOf } from '../../../analysis/types/flight.ts';
import type { Verdict } from '../../../analysis/types/judgement.ts';
import { DEFAULT_MIN_SPEED_MPS } from '../../../azimuth/azimuth.ts';
import { usualIntervalS } from '../../../math/series/sampling.ts';
import { SPEED_UNITS } from '../../../math/series/speed-units.ts';
import { formatDeg, speedText } from '../figures.ts';
import { flightHeadline } from '../flight.ts';
import { mountingBiasDeg } from '../installation.ts';
import { listText } from '../numbers.ts';
import { degText, kindsText, ownShareText, short } from '../phrases.ts';
import { sentences } from '../sentences.ts';
import { uncapitalised } from '../table.ts';

/** Beyond this, two sound devices do not "agree", and there is something to do. */
const WIDEST_AGREEMENT_DEG = 3;
/** A calibration leads the answer if it leaves no more than this share of the error. */
const WORTH_LEADING_RATIO = 0.85;
const NOTABLE_BIAS_DEG = 1;

/** The details are the messages of the findings above a note, for those who show the verdict without them. */
export function wordVerdict(figures: Figures, findings: Finding[], passed: boolean | null): Verdict {
  const dominance = dominanceOf(figures, findings);
  const grave = findings.filter(({ severity }) => severity !== 'note');
  const fit = fitOf(figures);
  const headline = fit
    ? flightHeadline(fit)
    : dominance.by === 'cause'
      ? (calibrateText(figures, grave, dominance.kind) ?? aboutCause(figures, grave, dominance.kind))
      : `${aboutSound(figures, findings, passed)}${dominanceText(dominance, figures)}`;
  return { kind: dominance.kind, headline, details: grave.map(({ message }) => message) };
}

/** Null unless a calibration is the thing to do. A slip that is taken out does not stand in its way. */
function calibrateText(figures: Figures, grave: Finding[], kind: Verdict['kind']): string | null {
  const { calibrated, compassShare, rmsDeg } = figures;
  const lead = grave.find((each) => !SLIP_KINDS.includes(each.kind));
  const ownDeg = compassShare?.rmsDeg ?? rmsDeg;
  if (!lead?.actions.some(({ type }) => type === 'calibrate') || grave.some(forbidsCalibration)) return null;
  if (!calibrated || calibrated.heldOutRmsDeg > WORTH_LEADING_RATIO * ownDeg) return null;
  // Two large causes that cancel, of which the drive is not sure, are no reason to touch the compass.
  if (ownDeg > rmsDeg && lead.alternatives.includes('current')) return null;
  const lag = grave.find((each) => each.kind === 'latency')?.size;
  return sentences(
    `Calibrate this compass: its error falls from ${degText(ownDeg)} to ${degText(calibrated.heldOutRmsDeg)}.`,
    lead.kind === 'mirrored' && `${lead.title}.`,
    lag &&
      `${lag.value > 0 ? "The receiver's course" : 'Its heading'} ${lead.kind === 'latency' && grave.length === 1 ? '' : 'also '}lags by ${short(Math.abs(lag.value))} s.`,
    kind === 'bad-compass' && 'It is a bad compass even then.',
    calibrated.doubts.length > 0 && 'The calibration is in doubt.',
  );
}

function aboutCause({ rmsDeg, compassShare }: Figures, grave: Finding[], kind: Verdict['kind']): string {
  const [lead] = grave;
  const rivals = lead.alternatives.filter((each) => each !== 'one-heading');
  const title = `${uncapitalised(lead.title)}${rivals.length > 0 ? `, or it is ${kindsText(rivals, 'or')}` : ''}`;
  const sentence = `${lead.todo}: ${title}.`;
  if (voidsFigures(lead)) return `${sentence} The figures say nothing about either device's accuracy.`;
  if (compassShare && SLIP_KINDS.includes(lead.kind))
    return `${sentence} The compass's own share of the ${degText(rmsDeg)} RMS difference is ${ownShareText(compassShare)}.`;
  const bad = kind === 'bad-compass' && !lead.alternatives.includes('one-heading') ? ' It is a bad compass.' : '';
  if (Number.isNaN(lead.partDeg)) return `${sentence}${bad}`;
  return `${sentence} Without that, the difference of ${degText(rmsDeg)} RMS would be about ${degText(partBetweenDeg(rmsDeg, lead.partDeg))}.${bad}`;
}

function aboutSound(figures: Figures, findings: Finding[], passed: boolean | null): string {
  const { rmsDeg, settings, biasSource, declination } = figures;
  const straight = findings.find(({ kind }) => kind === 'one-heading');
  const wide = rmsDeg > WIDEST_AGREEMENT_DEG;
  const against = settings.referenceHeading === null ? 'the azimuth' : 'the true heading';
  const agreement = `${wide ? 'differs from' : 'agrees with'} ${against} ${wide ? 'by' : 'to'} ${degText(rmsDeg)} RMS`;
  if (straight) return `${straight.todo}: at this heading only, the compass ${agreement}.`;
  const largest = findings.filter(({ partDeg }) => partDeg > 0).sort((a, b) => b.partDeg - a.partDeg)[0];
  if (largest && (wide || passed === false)) return `${largest.todo}: the compass ${agreement}.`;
  const biasDeg = mountingBiasDeg(figures);
  if (biasSource === 'estimated' && declination.source !== 'unknown' && Math.abs(biasDeg) >= NOTABLE_BIAS_DEG)
    return `Enter a mounting bias of ${formatDeg(biasDeg)}: the compass then ${agreement}.`;
  return `Use the compass as it is: it ${agreement}.`;
}

function dominanceText(dominance: Dominance, { settings }: Figures): string {
  if (dominance.by === 'rest') return ' The compass dominates: its noise at rest explains most of that.';
  if (dominance.by === 'scatter') return " The GNSS dominates: the azimuth's own scatter is most of that.";
  if (dominance.by !== 'speed') return '';
  const { kind, fit } = dominance;
  if (kind !== 'crossover')
    return ` The ${kind === 'gnss-dominates' ? 'GNSS' : 'compass'} dominates at every speed driven.`;
  const { label, perMps } = SPEED_UNITS[settings.speedUnit];
  return ` The compass dominates above ${Number((fit.crossoverMps * perMps).toPrecision(2))} ${label}, and the GNSS below.`;
}

/** The selections that a user or a default makes, as against what the log lacks. */
const CUTS: Partial<Record<ExclusionReason, string>> = {
  marked: 'cut by hand',
  fixQuality: 'with too poor a fix',
  turning: 'of turns',
  reversing: 'of reversing',
  disturbed: 'of magnetic disturbance',
  noHeading: 'with no heading',
};

/** What a reader of the result must know: what was taken out of the figures, and what was cut from the drive. */
export function wordCaveats({ exclusions, series, settings, biasDeg, biasSource, profile, flight }: Figures): string[] {
  const intervalS = usualIntervalS(series.timeS) || 0;
  const raised = settings.minSpeedMps > DEFAULT_MIN_SPEED_MPS && settings.referenceHeading === null;
  const named = { ...CUTS, ...(raised && { slow: `below ${speedText(settings.minSpeedMps, settings.speedUnit)}` }) };
  const cuts = EXCLUSION_REASONS.flatMap((reason) => {
    const durationS = exclusions[reason] * intervalS;
    const worthSaying = reason === 'noHeading' ? durationS >= 10 : exclusions[reason] > 0;
    return named[reason] && worthSaying ? `${durationWords(durationS)} ${named[reason]}` : [];
  });
  const bias = { estimated: 'a mean difference', typed: 'a typed bias', profile: 'its bias' }[biasSource];
  return [
    `${flight ? 'Taken out for the limits' : 'Taken out'}: ${profile === null ? '' : `the profile "${profile}", with `}${bias} of ${formatDeg(biasDeg)}.`,
    ...(cuts.length > 0 ? [`Left out: ${listText(cuts)}.`] : []),
  ];
}

function durationWords(durationS: number): string {
  const minutes = Math.round(durationS / 60);
  if (durationS < 90) return `${Math.max(1, Math.round(durationS))} s`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
