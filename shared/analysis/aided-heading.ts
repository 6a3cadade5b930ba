import { trueHeadingsDeg } from '../calibration/heading.ts';
import { settleHeading } from '../comparison/pairing/north-and-axes.ts';
import type { AnalysisSettings } from '../comparison/terms/settings.ts';
import { type AidedHeadings, aidedHeadings } from '../inertial/aided-headings.ts';
import type { CompassSeries } from '../inertial/compass-sensor.ts';
import { gyrosOf } from '../inertial/gyro-turning.ts';
import type { Drive } from '../records/drive.ts';
import { comparableOf } from './analyze-drive.ts';

/** Where the platform points at every instant: the azimuth, carried through stops and outages by gyro and compass. */
export function heldHeadings(drive: Drive, settings: AnalysisSettings, { causal = false } = {}): AidedHeadings {
  const hasCompass = drive.compass !== null && drive.alignment !== 'none';
  const gyroAlone = !hasCompass && gyrosOf(drive).length > 0;
  return aidedHeadings(drive, gyroAlone ? null : compassSeries(drive, settings), causal);
}

function compassSeries(drive: Drive, settings: AnalysisSettings): CompassSeries {
  const input = comparableOf(drive, 'best');
  const { model, declination } = settleHeading(input, settings);
  const { samples } = input.compass;
  return {
    timeS: samples.timeS.map((timeS) => timeS + model.latencyS),
    headingDeg: trueHeadingsDeg(samples, model, declination.appliedDeg + (model.biasDeg ?? 0)),
    strength: samples.fieldX.map((x, i) => Math.hypot(x, samples.fieldY[i], samples.fieldZ[i] || 0)),
  };
}
