import type { Analysis, Refined, SourceResult } from '../../analysis/types/analysis.ts';
import { withoutSeries } from '../../analysis/types/flight.ts';

/**
 * The figures as `analyze --json` prints them. `JSON.stringify` turns what is unknown or unbounded into null.
 * With `pairs`, the exclusions add up to `epochs`.
 */
export function analysisToJson(analysis: Analysis): Record<string, unknown> {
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

function refinedToJson(fit: Refined): object {
  return { ...fit, deviation: fit.deviation && { aDeg: fit.biasDeg, ...fit.deviation } };
}

/** What tells one heading source from another. A source that could not be compared has only `problem`. */
export function sourceToJson({ source, analysis, problem, echoOf }: SourceResult): object {
  if (!analysis) return { source, passed: null, problem };
  const json = analysisToJson(analysis);
  const { heading, pairs, declinationDeg, biasDeg, rmsDeg, rmsIntervalDeg, sigmaMagDeg, bands, calibrated } = json;
  const figures = { heading, pairs, declinationDeg, biasDeg, rmsDeg, rmsIntervalDeg, sigmaMagDeg, bands, calibrated };
  const { verdict, findings, checks, passed, passedReason, caveats, compassShare } = json;
  const judgement = { verdict, findings, checks, passed, passedReason, caveats };
  return { source, ...figures, ...judgement, compassShare, problem, echoOf: echoOf ?? null };
}
