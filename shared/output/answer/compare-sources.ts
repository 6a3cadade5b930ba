import { roundingOf } from '../../analysis/screening/copied-course.ts';
import type { Analysis, SourceResult } from '../../analysis/types/analysis.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { firstIndexFrom } from '../../math/series/sampling.ts';
import { spreadIndices } from '../../math/statistics/samples.ts';
import type { Compass } from '../../model/compass.ts';
import { allCompasses, type Drive, withCompass } from '../../model/drive.ts';
import { orUserError, UserError } from '../../text/user-error.ts';
import { analyzeDrive } from './analyze-drive.ts';

const MOST_SAMPLES_EXAMINED = 500;
const LATES_S = Array.from({ length: 31 }, (_, i) => i / 10 - 1);
const ECHO = { leastShare: 0.85, fewestChanges: 10 };

/** What was said of the chosen sensor does not hold for another. */
export const OF_ANY_SENSOR = {
  heading: 'auto',
  axes: null,
  useAttitude: true,
  biasDeg: 'auto',
  sigmaMagDeg: 'auto',
  profile: null,
} as const;

/**
 * Every heading source against the same azimuth, with the same selection and limits, and each with its own
 * calibration and findings. That of `analysis` comes first. A reference heading is not compared with itself.
 */
export function compareSources(drive: Drive, analysis: Analysis): SourceResult[] {
  const { settings } = analysis;
  const others = allCompasses(drive)
    .map(({ source }) => source.name)
    .filter((name) => name !== analysis.source && name !== settings.referenceHeading);
  const results: SourceResult[] = [
    { source: analysis.source, analysis, problem: null },
    ...others.map((source): SourceResult => {
      const own = orUserError(() => analyzeDrive(withCompass(drive, source), { ...settings, ...OF_ANY_SENSOR }));
      if (own instanceof UserError) return { source, analysis: null, problem: own.message };
      return { source, analysis: own, problem: null };
    }),
  ];
  const compasses = results.map(({ source }) => withCompass(drive, source).compass);
  return results.map((result, i) => {
    const original = results.find((_, k) => k < i && repeats(compasses[i], compasses[k], drive.variationDeg));
    return original && result.analysis ? { ...result, echoOf: original.source } : result;
  });
}

/** An instrument that passes a heading on may round it, add the variation and send it later, but gives no value of its own. */
function repeats(echo: Compass | null, original: Compass | null, variationDeg: number): boolean {
  if (!echo || !original) return false;
  const [own, { timeS, headingDeg }] = [echo.samples, original.samples];
  const addedDeg =
    (variationDeg || 0) *
    (Number(echo.source.headingReference === 'true') - Number(original.source.headingReference === 'true'));
  const toleranceDeg = 0.01 + Math.abs(roundingOf(own.headingDeg) - roundingOf(headingDeg)) / 1.8;
  const changes = spreadIndices(own.length, MOST_SAMPLES_EXAMINED).filter(
    (i) => Math.abs(own.headingDeg[i] - own.headingDeg[i - 1]) > 0,
  );
  // It may have been read between two of the samples that were logged.
  const isRepeated = (i: number, lateS: number): boolean => {
    const next = firstIndexFrom(timeS, own.timeS[i] - lateS);
    const offsDeg = headingDeg
      .subarray(Math.max(0, next - 2), next + 1)
      .map((deg) => wrap180Deg(own.headingDeg[i] - deg - addedDeg));
    return Math.min(...offsDeg) <= toleranceDeg && Math.max(...offsDeg) >= -toleranceDeg;
  };
  const shareAt = (lateS: number): number => changes.filter((i) => isRepeated(i, lateS)).length / changes.length;
  return changes.length >= ECHO.fewestChanges && LATES_S.some((lateS) => shareAt(lateS) >= ECHO.leastShare);
}
