import type { Analysis, SourceResult } from '../../analysis/types/analysis.ts';
import { allCompasses, type Drive, withCompass } from '../../model/drive.ts';
import { UserError } from '../../text/user-error.ts';
import { analyzeDrive } from './analyze-drive.ts';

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
  return [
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
}
