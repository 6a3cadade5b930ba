import { centred } from '../../analysis/evidence/signals.ts';
import type { Analysis, SourceResult } from '../../analysis/types/analysis.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { median, quantile } from '../../math/statistics/quantile.ts';
import { spreadIndices } from '../../math/statistics/thinning.ts';
import { allCompasses, type Drive, withCompass } from '../../model/drive.ts';
import { UserError } from '../../text/user-error.ts';
import { analyzeDrive } from './analyze-drive.ts';

const MOST_EPOCHS_EXAMINED = 2000;
/** Two sensors each have noise of their own, and so differ by more than this share of a heading's step. */
const ECHO_PER_STEP = 0.25;
const LOOSEST_ECHO_DEG = 0.2;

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
      try {
        const own = analyzeDrive(withCompass(drive, source), { ...settings, ...OF_ANY_SENSOR });
        return { source, analysis: own, problem: null };
      } catch (error) {
        if (error instanceof UserError) return { source, analysis: null, problem: error.message };
        throw error;
      }
    }),
  ];
  return results.map((result, i) => {
    const original = results
      .slice(0, i)
      .find((earlier) => earlier.analysis && result.analysis && repeats(result.analysis, earlier.analysis));
    return original && result.analysis ? { ...result, echoOf: original.source } : result;
  });
}

/** An instrument that passes a heading on may round it, add a variation and send it a little later, but adds no noise. */
function repeats({ series }: Analysis, { series: original }: Analysis): boolean {
  const rows = spreadIndices(series.length - 1, MOST_EPOCHS_EXAMINED);
  const differencesDeg = centred(Float64Array.from(rows, (row) => series.compassDeg[row] - original.compassDeg[row]));
  const stepsDeg = Float64Array.from(rows, (row) =>
    wrap180Deg(original.compassDeg[row + 1] - original.compassDeg[row]),
  );
  const usualDeg = median(differencesDeg);
  const offDeg = quantile(
    differencesDeg.map((deg) => Math.abs(deg - usualDeg)),
    0.75,
  );
  return offDeg < ECHO_PER_STEP * quantile(stepsDeg.map(Math.abs), 0.75) && offDeg < LOOSEST_ECHO_DEG;
}
