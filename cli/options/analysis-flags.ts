import type { Profile } from '../../shared/calibration/terms/profile.ts';
import { type AnalysisSettings, analysisSettings, type MarkedSpan } from '../../shared/comparison/terms/settings.ts';
import type { Drive } from '../../shared/records/drive.ts';
import { FIX_QUALITY, type SensorAxes } from '../../shared/records/sink.ts';
import type { Method } from '../../shared/records/track.ts';
import type { ElapsedSpan } from './analysis-values.ts';

export const FIX_NAMES = {
  single: FIX_QUALITY.single,
  differential: FIX_QUALITY.differential,
  'rtk-float': FIX_QUALITY.rtkFloat,
  'rtk-fixed': FIX_QUALITY.rtkFixed,
};

export interface AnalysisFlags extends Partial<Record<MarkedSpan['mark'], ElapsedSpan[]>> {
  method?: Method;
  heading?: AnalysisSettings['heading'];
  axes?: SensorAxes;
  tilt?: 'attitude' | 'level';
  /** False for `--no-profile`. */
  profile?: string | false;
  declination?: number | 'auto';
  bias?: number | 'auto';
  sigmaMag?: number | 'auto';
  sigmaV?: number | 'auto';
  bands?: number[] | 'auto';
  refine?: boolean;
  minSpeed?: number;
  maxTurnRate?: number;
  excludeReversing?: boolean;
  minFix?: keyof typeof FIX_NAMES;
  maxFieldError?: number;
  limitRms?: number;
  limitBias?: number;
  limitSigmaMag?: number;
  limitSigmaGnss?: number;
  limitFromSpeed?: number;
}

interface Context {
  stored: Partial<AnalysisSettings>;
  /** The one that `--profile` names. */
  profile: Profile | undefined;
  drive: Drive;
}

/** Later than any drive ends, and still a number that JSON can hold. */
const OPEN_END_S = 1e12;

/** The stored settings, with every flag that was given laid over them. */
export function settingsFrom(flags: AnalysisFlags, { stored, profile, drive }: Context): AnalysisSettings {
  const base = analysisSettings(stored);
  // A profile that is asked for must not lose to the values that the recording happened to be made with.
  if (profile) Object.assign(base, { heading: 'auto', axes: null, biasDeg: 'auto', sigmaMagDeg: 'auto' });
  const { selection, limits } = base;
  return {
    method: flags.method ?? base.method,
    heading: flags.heading ?? base.heading,
    axes: flags.axes ?? base.axes,
    useAttitude: flags.tilt ? flags.tilt === 'attitude' : base.useAttitude,
    declinationDeg: flags.declination ?? base.declinationDeg,
    biasDeg: flags.bias ?? base.biasDeg,
    sigmaMagDeg: flags.sigmaMag ?? base.sigmaMagDeg,
    sigmaVelocityMps: flags.sigmaV ?? base.sigmaVelocityMps,
    minSpeedMps: flags.minSpeed ?? base.minSpeedMps,
    bandEdgesMps: flags.bands ?? base.bandEdgesMps,
    refine: flags.refine ?? base.refine,
    profile: flags.profile === false ? null : (profile ?? base.profile),
    selection: {
      maxTurnRateDegps: flags.maxTurnRate ?? selection.maxTurnRateDegps,
      excludeReversing: flags.excludeReversing ?? selection.excludeReversing,
      minFixQuality: flags.minFix ? FIX_NAMES[flags.minFix] : selection.minFixQuality,
      maxFieldErrorPercent: flags.maxFieldError ?? selection.maxFieldErrorPercent,
    },
    spans: spansFrom(flags, base.spans, startOf(drive)),
    limits: {
      maxRmsDeg: flags.limitRms ?? limits.maxRmsDeg,
      maxSigmaGnssDeg: flags.limitSigmaGnss ?? limits.maxSigmaGnssDeg,
      fromSpeedMps: flags.limitFromSpeed ?? limits.fromSpeedMps,
      maxBiasDeg: flags.limitBias ?? limits.maxBiasDeg,
      maxSigmaMagDeg: flags.limitSigmaMag ?? limits.maxSigmaMagDeg,
    },
  };
}

/** A flag replaces the stored spans of its own kind. */
function spansFrom(flags: AnalysisFlags, stored: MarkedSpan[], originS: number): MarkedSpan[] {
  return (['include', 'exclude', 'stationary'] as const).flatMap(
    (mark) =>
      flags[mark]?.map(([fromS, toS]) => ({
        mark,
        startS: originS + fromS,
        endS: Math.min(originS + toS, OPEN_END_S),
      })) ?? stored.filter((span) => span.mark === mark),
  );
}

/** The first epoch, or the first compass sample where no epoch shares its clock. */
function startOf({ tracks, compass, alignment }: Drive): number {
  const startsS = Object.values(tracks).flatMap((track) => track.timeS[0] ?? []);
  return startsS.length > 0 && alignment !== 'none' ? Math.min(...startsS) : (compass?.samples.timeS[0] ?? 0);
}
