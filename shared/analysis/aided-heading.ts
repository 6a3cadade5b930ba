import { type AidedHeadings, smoothHeading } from '../azimuth/filter/aided-heading.ts';
import { trueHeadingsDeg } from '../calibration/heading.ts';
import { settleHeading } from '../comparison/pairing/north-and-axes.ts';
import type { AnalysisSettings } from '../comparison/terms/settings.ts';
import type { Drive } from '../records/drive.ts';
import { comparableOf } from './analyze-drive.ts';

/** Where the platform points at each compass sample: the filter's azimuth, carried through stops and outages. */
export function heldHeadings(drive: Drive, settings: AnalysisSettings): AidedHeadings {
  const input = comparableOf(drive, 'filter');
  const { model, declination } = settleHeading(input, settings);
  const { samples } = input.compass;
  return smoothHeading(input.track, {
    timeS: samples.timeS.map((timeS) => timeS + model.latencyS),
    headingDeg: trueHeadingsDeg(samples, model, declination.appliedDeg + (model.biasDeg ?? 0)),
  });
}
