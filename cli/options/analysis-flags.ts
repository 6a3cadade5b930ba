import {
  type AnalysisSettings,
  analysisSettingsSchema,
  type MarkedSpan,
} from '../../shared/analysis/types/settings.ts';
import { settingsOfTest, type TestDefinition } from '../../shared/analysis/types/test-definition.ts';
import type { Profile } from '../../shared/compass/profile/profile.ts';
import { FIX_QUALITY } from '../../shared/model/sink.ts';
import { LIMIT_FLAGS, SELECTION_FLAGS, SETTING_FLAGS } from '../../shared/output/wording/setting-flags.ts';
import { type ElapsedSpan, givenValues } from './option-values.ts';

export const FIX_NAMES = {
  single: FIX_QUALITY.single,
  differential: FIX_QUALITY.differential,
  'rtk-float': FIX_QUALITY.rtkFloat,
  'rtk-fixed': FIX_QUALITY.rtkFixed,
};

/** With those of `setting-flags.ts`, most of which are only passed on. */
export interface SettingFlags
  extends Partial<Record<MarkedSpan['mark'], ElapsedSpan[]>>,
    Partial<Pick<AnalysisSettings, 'method' | 'speedUnit' | 'axes' | 'refine' | 'antennaOffset'>>,
    Partial<Record<`${'exclude' | 'include'}${'Reversing' | 'Disturbed'}`, boolean>> {
  declination?: number | 'auto';
  bias?: number | 'auto';
  tilt?: 'attitude' | 'level';
  /** False for `--no-profile`. */
  profile?: string | false;
  bands?: number[] | 'auto';
  minFix?: keyof typeof FIX_NAMES;
  /** False for `--no-reference-heading`. */
  referenceHeading?: string | false;
  magneticModel?: string;
  /** False for `--no-test`. */
  test?: string | false;
}

/** What the flags of these names have been read to. */
interface NamedFiles {
  profile?: Profile;
  test?: TestDefinition;
  magneticModel?: string;
}

/** Later than any drive ends, and still a number that JSON can hold. */
const OPEN_END_S = 1e12;

/** The stored settings, with a test's laid over them, and then every flag that was given. */
export function settingsFrom(
  flags: SettingFlags,
  stored: Partial<AnalysisSettings>,
  { profile, test, magneticModel }: NamedFiles,
  originS: number,
): AnalysisSettings {
  const base = { ...analysisSettingsSchema.parse(stored), ...(test && settingsOfTest(test)) };
  if (flags.test === false) Object.assign(base, { test: null, plan: null });
  // A profile that is asked for must not lose to the values that the recording happened to be made with.
  if (profile) Object.assign(base, { heading: 'auto', axes: null, biasDeg: 'auto', sigmaMagDeg: 'auto' });
  const { selection, limits } = base;
  return {
    ...base,
    ...givenValues<AnalysisSettings>(SETTING_FLAGS, flags),
    axes: flags.axes ?? base.axes,
    useAttitude: flags.tilt ? flags.tilt === 'attitude' : base.useAttitude,
    bandEdgesMps: flags.bands ?? base.bandEdgesMps,
    refine: flags.refine ?? base.refine,
    profile: flags.profile === false ? null : (profile ?? base.profile),
    selection: {
      ...selection,
      ...givenValues<typeof selection>(SELECTION_FLAGS, flags),
      excludeReversing: !flags.includeReversing && (flags.excludeReversing ?? selection.excludeReversing),
      excludeDisturbed: !flags.includeDisturbed && (flags.excludeDisturbed ?? selection.excludeDisturbed),
      minFixQuality: flags.minFix ? FIX_NAMES[flags.minFix] : selection.minFixQuality,
    },
    spans: spansFrom(flags, base.spans, originS),
    limits: { ...limits, ...givenValues<typeof limits>(LIMIT_FLAGS, flags) },
    antennaOffset: flags.antennaOffset ?? base.antennaOffset,
    referenceHeading: flags.referenceHeading === false ? null : (flags.referenceHeading ?? base.referenceHeading),
    magneticModel: magneticModel ?? base.magneticModel,
  };
}

/** A flag replaces the stored spans of its own kind. */
function spansFrom(flags: SettingFlags, stored: MarkedSpan[], originS: number): MarkedSpan[] {
  return (['include', 'exclude', 'stationary'] as const).flatMap(
    (mark) =>
      flags[mark]?.map(([fromS, toS]) => ({
        mark,
        startS: originS + fromS,
        endS: Math.min(originS + toS, OPEN_END_S),
      })) ?? stored.filter((span) => span.mark === mark),
  );
}
