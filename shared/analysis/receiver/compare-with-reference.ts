import { STANDSTILL_MPS } from '../../azimuth/azimuth.ts';
import { angleSeries, ratesAt } from '../../math/series/angle-series.ts';
import { usualIntervalS } from '../../math/series/sampling.ts';
import { countKnown, pickRows } from '../../math/series/table.ts';
import type { Method, Track } from '../../model/track.ts';
import { planSteps } from '../installed/plan-steps.ts';
import { EXCLUSION_REASONS, type ExclusionReason, PAIRED, type PlanStep } from '../types/analysis.ts';
import { type AnalysisSettings, type AntennaOffset, isMarkedIn } from '../types/settings.ts';
import { isOnOtherTimeScale, type JudgedReceiverLimit, judgeReceiver, type Standing } from './acceptance.ts';
import { referenceAtAntenna } from './antenna-offset.ts';
import { onTheDayOf } from './reference-motion.ts';
import {
  type Errors,
  epochsDue,
  errorsOf,
  type ReferenceScore,
  type SpeedBand,
  scoreByBand,
} from './reference-score.ts';

/** The azimuth as the receiver alone shows it. */
export interface ReceiverBand extends SpeedBand {
  /** Of the sigma that the solution states. NaN where it states none. */
  statedMedianDeg: number;
  stated95Deg: number;
  /** The noise from one epoch to the next. Slow errors do not show in it, and sharp turns add to it. */
  jitterDeg: number;
}

/** The errors of the epochs that count, with what was taken out of them and what was left out. */
export interface ReferenceFigures extends ReferenceScore, Standing {
  antennaOffset: AntennaOffset;
  /** How long the settings leave out, by reason. */
  cutS: Record<'marked' | 'turning' | 'fixQuality', number>;
  durationS: number;
  planSteps: PlanStep[];
}

/** One velocity method of a drive, with no compass. */
export interface ReceiverFigures {
  settings: AnalysisSettings;
  method: Method;
  /** The log has the receiver's own velocity, and these figures are of another. */
  besideItsOwn: boolean;
  bands: ReceiverBand[];
  /** All moving epochs. */
  overall: ReceiverBand;
  reference: ReferenceFigures | null;
  /** One for each limit on the receiver. */
  limits: JudgedReceiverLimit[];
}

const TURN_RATE_REACH_S = 1;

export interface ReferenceComparison extends Pick<ReceiverFigures, 'limits'> {
  reference: ReferenceFigures;
  /** Row for row with the track, whether the epoch counts or not. */
  errors: Errors;
  /** `PAIRED` where the azimuth counts, else an index into `EXCLUSION_REASONS`. */
  exclusion: Float64Array;
}

/** The receiver's errors under the user's selection, and against the limits. */
export function compareWithReference(
  track: Track,
  given: Track,
  settings: AnalysisSettings,
  edgesMps: number[],
): ReferenceComparison {
  const reference = onTheDayOf(track, given);
  const { minSpeedMps, selection, limits, plan } = settings;
  const cuts = cutsAt(track.timeS, reference, settings).map(
    (cut, i) => cut ?? (track.quality[i] < (selection.minFixQuality ?? 0) ? 'fixQuality' : null),
  );
  const rows = Int32Array.from(cuts.keys()).filter((i) => cuts[i] === null);
  const { motion, offset } = referenceAtAntenna(track, reference, settings.antennaOffset, rows);
  const errors = errorsOf(track, reference, motion);
  const kept = pickRows(errors, rows);
  for (const column of [kept.azimuthErrorDeg, kept.azimuthSigmas])
    for (let i = 0; i < kept.length; i++) if (!(kept.speedMps[i] >= minSpeedMps)) column[i] = Number.NaN;
  const referenceCuts = cutsAt(reference.timeS, reference, settings);
  const due = { ...reference, speedMps: reference.speedMps.map((mps, i) => (referenceCuts[i] ? Number.NaN : mps)) };
  const scored = { errors: kept, epochsDue: (fromMps: number, toMps: number) => epochsDue(track, due, fromMps, toMps) };
  const intervalS = usualIntervalS(track.timeS);
  const solvedMps = kept.speedMps.filter((_, i) => !Number.isNaN(kept.velocityErrorMps[i]));
  const restedS = solvedMps.filter((mps) => mps < STANDSTILL_MPS).length * intervalS;
  const steps = planSteps(plan, solvedMps, intervalS, restedS);
  const standing = {
    otherTimeScale: isOnOtherTimeScale(track, reference),
    referencedShare: countKnown(kept.speedMps) / kept.length,
    planMet: steps.every(({ done }) => done),
  };
  const cutS = (reason: ExclusionReason): number => cuts.filter((cut) => cut === reason).length * intervalS;
  const reasonAt = (i: number): ExclusionReason | null => {
    if (Number.isNaN(errors.speedMps[i])) return 'noHeading';
    if (errors.speedMps[i] < minSpeedMps) return 'slow';
    return Number.isNaN(errors.azimuthErrorDeg[i]) ? 'noAzimuth' : null;
  };
  return {
    reference: {
      ...scoreByBand(scored, edgesMps, limits.fromSpeedMps),
      ...standing,
      antennaOffset: offset,
      cutS: { marked: cutS('marked'), turning: cutS('turning'), fixQuality: cutS('fixQuality') },
      durationS: track.timeS[track.length - 1] - track.timeS[0],
      planSteps: steps,
    },
    limits: judgeReceiver(settings, { ...scored, ...standing }),
    errors,
    exclusion: Float64Array.from(cuts, (cut, i) => {
      const reason = cut ?? reasonAt(i);
      return reason ? EXCLUSION_REASONS.indexOf(reason) : PAIRED;
    }),
  };
}

/** Turns are those of the reference, so that the receiver's own outliers cannot cut themselves out. */
function cutsAt(
  timesS: Float64Array,
  reference: Track,
  { spans, selection: { maxTurnRateDegps } }: AnalysisSettings,
): (ExclusionReason | null)[] {
  const ratesDegps =
    maxTurnRateDegps && ratesAt(angleSeries(reference.timeS, reference.azimuthDeg), timesS, 0, TURN_RATE_REACH_S);
  return Array.from(timesS, (timeS, i) => {
    if (!isMarkedIn(spans, timeS)) return 'marked';
    return ratesDegps && Math.abs(ratesDegps[i]) > maxTurnRateDegps ? 'turning' : null;
  });
}
