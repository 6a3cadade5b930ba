import type { Analysis, ExclusionReason, Refined, SourceResult } from '../../analysis/types/analysis.ts';
import { withoutSeries } from '../../analysis/types/flight.ts';
import type { Deviation } from '../../compass/profile/profile.ts';

/** The figures as `analyze --json` prints them. `JSON.stringify` turns what is unknown or unbounded into null. */
export interface AnalysisJson
  extends Omit<Analysis, 'series' | 'declination' | 'exclusions' | 'refined' | 'calibrated' | 'flight'> {
  flight?: object;
  declinationDeg: number;
  declination: Omit<Analysis['declination'], 'appliedDeg' | 'warnings'>;
  /** With `pairs`, these add up to `epochs`. */
  exclusions: Omit<Record<ExclusionReason, number>, 'noVelocity'>;
  fixesWithoutVelocity: number;
  calibrated: RefinedJson | null;
  refined?: RefinedJson;
}

type RefinedJson = Omit<Refined, 'deviation'> & { deviation: (Deviation & { aDeg: number }) | null };

const SOURCE_KEYS = [
  'source',
  'heading',
  'pairs',
  'declinationDeg',
  'biasDeg',
  'rmsDeg',
  'rmsIntervalDeg',
  'sigmaMagDeg',
  'bands',
  'calibrated',
  'verdict',
  'findings',
  'checks',
  'passed',
  'passedReason',
  'caveats',
  'compassShare',
] as const;

export function analysisToJson(analysis: Analysis): AnalysisJson {
  const { series: _, epochs, pairs, biasDeg, rmsDeg, sigmaMagDeg, ...rest } = analysis;
  const { declination, exclusions, calibrated, refined, settings, flight, ...others } = rest;
  const { appliedDeg, warnings: _warnings, ...declinationOrigin } = declination;
  const { noVelocity, ...excluded } = exclusions;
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
    calibrated: calibrated && refinedToJson(calibrated),
    ...(refined && { refined: refinedToJson(refined) }),
    ...(flight && { flight: withoutSeries(flight) }),
    settings,
  };
}

function refinedToJson(fit: Refined): RefinedJson {
  return { ...fit, deviation: fit.deviation && { aDeg: fit.biasDeg, ...fit.deviation } };
}

/** What tells one heading source from another. A source that could not be compared has only `problem`. */
export function sourceToJson({
  source,
  analysis,
  problem,
  echoOf,
}: SourceResult): Partial<AnalysisJson> & { problem: string | null; echoOf?: string | null } {
  if (!analysis) return { source, passed: null, problem };
  const json = analysisToJson(analysis);
  return { ...Object.fromEntries(SOURCE_KEYS.map((key) => [key, json[key]])), problem, echoOf: echoOf ?? null };
}
