import {
  type AnalysisSettings,
  analysisSettingsSchema,
  type MarkedSpan,
} from '../../shared/analysis/types/settings.ts';
import { settingsOfTest, type TestDefinition } from '../../shared/analysis/types/test-definition.ts';
import type { Profile } from '../../shared/compass/profile/profile.ts';
import type { SpeedUnitName } from '../../shared/math/series/speed-units.ts';
import type { Drive } from '../../shared/model/drive.ts';
import { FIX_QUALITY, type SensorAxes } from '../../shared/model/sink.ts';
import type { Method } from '../../shared/model/track.ts';
import { startOf } from '../../shared/output/answer/analyze-drive.ts';
import type { ElapsedSpan } from './analysis-values.ts';

export const FIX_NAMES = {
  single: FIX_QUALITY.single,
  differential: FIX_QUALITY.differential,
  'rtk-float': FIX_QUALITY.rtkFloat,
  'rtk-fixed': FIX_QUALITY.rtkFixed,
};

export interface AnalysisFlags extends Partial<Record<MarkedSpan['mark'], ElapsedSpan[]>> {
  method?: Method;
  platform?: AnalysisSettings['platform'];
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
  includeReversing?: boolean;
  excludeDisturbed?: boolean;
  includeDisturbed?: boolean;
  minFix?: keyof typeof FIX_NAMES;
  maxFieldError?: number;
  limitRms?: number;
  limitBias?: number;
  limitSigmaMag?: number;
  limitSigmaGnss?: number;
  limitAzimuthRms?: number;
  limitSpeedRms?: number;
  limitPositionRms?: number;
  limitFromSpeed?: number;
  antennaOffset?: AnalysisSettings['antennaOffset'];
  /** False for `--no-reference-heading`. */
  referenceHeading?: string | false;
  magneticModel?: string;
  speedUnit?: SpeedUnitName;
  /** False for `--no-test`. */
  test?: string | false;
}

interface Context {
  stored: Partial<AnalysisSettings>;
  /** The one that `--profile` names. */
  profile: Profile | undefined;
  test: TestDefinition | undefined;
  /** The text of the file that `--magnetic-model` names. */
  magneticModel: string | undefined;
  drive: Drive;
}

/** Later than any drive ends, and still a number that JSON can hold. */
const OPEN_END_S = 1e12;

/** The stored settings, with a test's laid over them, and then every flag that was given. */
export function settingsFrom(
  flags: AnalysisFlags,
  { stored, profile, test, magneticModel, drive }: Context,
): AnalysisSettings {
  const base = { ...analysisSettingsSchema.parse(stored), ...(test && settingsOfTest(test)) };
  if (flags.test === false) Object.assign(base, { test: null, plan: null });
  // A profile that is asked for must not lose to the values that the recording happened to be made with.
  if (profile) Object.assign(base, { heading: 'auto', axes: null, biasDeg: 'auto', sigmaMagDeg: 'auto' });
  const { selection, limits } = base;
  return {
    method: flags.method ?? base.method,
    heading: flags.heading ?? base.heading,
    axes: flags.axes ?? base.axes,
    useAttitude: flags.tilt ? flags.tilt === 'attitude' : base.useAttitude,
    platform: flags.platform ?? base.platform,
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
      excludeReversing: !flags.includeReversing && (flags.excludeReversing ?? selection.excludeReversing),
      excludeDisturbed: !flags.includeDisturbed && (flags.excludeDisturbed ?? selection.excludeDisturbed),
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
      maxAzimuthRmsDeg: flags.limitAzimuthRms ?? limits.maxAzimuthRmsDeg,
      maxSpeedRmsMps: flags.limitSpeedRms ?? limits.maxSpeedRmsMps,
      maxPositionRmsM: flags.limitPositionRms ?? limits.maxPositionRmsM,
    },
    antennaOffset: flags.antennaOffset ?? base.antennaOffset,
    referenceHeading: flags.referenceHeading === false ? null : (flags.referenceHeading ?? base.referenceHeading),
    magneticModel: magneticModel ?? base.magneticModel,
    speedUnit: flags.speedUnit ?? base.speedUnit,
    test: base.test,
    plan: base.plan,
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
