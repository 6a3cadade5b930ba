import type { Deviation } from '../calibration/terms/profile.ts';
import type { Analysis, ExclusionReason, Refined } from '../comparison/terms/analysis.ts';

/** The figures as `analyze --json` prints them. `JSON.stringify` turns what is unknown or unbounded into null. */
export interface AnalysisJson extends Omit<Analysis, 'series' | 'declination' | 'exclusions' | 'refined'> {
  declinationDeg: number;
  declination: Omit<Analysis['declination'], 'appliedDeg' | 'warnings'>;
  /** With `pairs`, these add up to `epochs`. */
  exclusions: Omit<Record<ExclusionReason, number>, 'noVelocity'>;
  fixesWithoutVelocity: number;
  refined?: Omit<Refined, 'deviation'> & { deviation: (Deviation & { aDeg: number }) | null };
}

export function analysisToJson(analysis: Analysis): AnalysisJson {
  const { series: _, epochs, pairs, biasDeg, rmsDeg, sigmaMagDeg, ...rest } = analysis;
  const { declination, exclusions, refined, settings, ...others } = rest;
  const { appliedDeg, warnings: _warnings, ...declinationOrigin } = declination;
  const { noVelocity, ...excluded } = exclusions;
  const deviation = refined?.deviation ? { aDeg: refined.biasDeg, ...refined.deviation } : null;
  return {
    epochs,
    pairs,
    declinationDeg: declination.source === 'unknown' ? Number.NaN : appliedDeg,
    biasDeg,
    rmsDeg,
    sigmaMagDeg,
    declination: declinationOrigin,
    exclusions: excluded,
    fixesWithoutVelocity: noVelocity,
    ...others,
    ...(refined && { refined: { ...refined, deviation } }),
    settings,
  };
}
