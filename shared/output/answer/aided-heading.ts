import { settleHeading } from '../../analysis/pairing/north-and-axes.ts';
import type { AnalysisSettings } from '../../analysis/types/settings.ts';
import { trueHeadingsDeg } from '../../compass/heading.ts';
import { chooseTrack } from '../../drive/tracks/choose-track.ts';
import type { Drive } from '../../model/drive.ts';
import { type AidedHeadings, aidedHeadings } from '../../reference/gyro/aided-headings.ts';
import { usableGyros } from '../../reference/gyro/choose-gyro.ts';
import type { CompassSeries } from '../../reference/gyro/compass-sensor.ts';
import { comparableOf } from './analyze-drive.ts';

/** Where the platform points at every instant: the azimuth, carried through stops and outages by gyro and compass. */
export function heldHeadings(drive: Drive, settings: AnalysisSettings, { causal = false } = {}): AidedHeadings {
  const hasCompass = drive.compass !== null && drive.alignment !== 'none';
  const gyros = usableGyros(drive.inertial);
  // With neither, asking for the compass explains what is missing.
  const compass = hasCompass || gyros.length === 0 ? compassSeries(drive, settings) : null;
  return aidedHeadings(chooseTrack(drive, 'best').track, gyros, compass, causal);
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
