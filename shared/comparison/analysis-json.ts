import type { Analysis } from './analysis.ts';

/** The figures as `analyze --json` prints them. `JSON.stringify` turns what is unknown or unbounded into null. */
export function analysisToJson(analysis: Analysis): Record<string, unknown> {
  const { series: _, epochs, pairs, declination, refined, ...figures } = analysis;
  const { settings, biasDeg, rmsDeg, sigmaMagDeg, exclusions, ...others } = figures;
  const { noVelocity, ...excluded } = exclusions;
  const { appliedDeg, warnings: _declinationWarnings, ...declinationDetails } = declination;
  return {
    epochs,
    pairs,
    declinationDeg: declination.source === 'unknown' ? null : appliedDeg,
    biasDeg,
    rmsDeg,
    sigmaMagDeg,
    declination: declinationDetails,
    exclusions: excluded,
    fixesWithoutVelocity: noVelocity,
    ...others,
    ...(refined && {
      refined: { ...refined, deviation: refined.deviation && { aDeg: refined.biasDeg, ...refined.deviation } },
    }),
    settings,
  };
}
