import { computed } from '@preact/signals';
import type { Comparable } from '../../../shared/analysis/pairing/north-and-axes.ts';
import { chooseHeading, compassHeadingsDeg, type HeadingSettings } from '../../../shared/compass/heading.ts';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import type { Stationary } from '../../../shared/compass/profile/results.ts';
import { measureStationary } from '../../../shared/compass/stationary/stationary.ts';
import type { TimeSpan } from '../../../shared/math/series/sampling.ts';
import { outcomeOf } from '../../state/live/analyst/outcome.ts';
import { liveSettings } from '../../state/session/live-settings.ts';
import { Measurement } from './measurement.ts';
import { whyNoSigma } from './model/profile-changes.ts';

export const rest = new Measurement(['sigmaMagDeg', 'heading']);

/** With no `spans`, over the stretches that were parked. */
function stationaryIn({ compass, track }: Comparable, settings: HeadingSettings, spans: TimeSpan[]): Stationary | null {
  const headingsDeg = compassHeadingsDeg(compass.samples, chooseHeading(compass, settings));
  return measureStationary(compass.samples.timeS, headingsDeg, { track, spans });
}

function restUnder(settings: HeadingSettings): Stationary | null {
  const captured = rest.captured.value;
  const spans = [{ startS: Number.NEGATIVE_INFINITY, endS: Number.POSITIVE_INFINITY }];
  return captured && stationaryIn(captured, settings, spans);
}

export const restOutcome = computed(() => outcomeOf(() => restUnder(liveSettings.value)));

/** The sigma of the heading that a profile makes, from the samples of this step or the stops of `drive`. */
export function sigmaUnder(profile: Profile, drive: Comparable): number | null {
  const settings = { heading: profile.heading, axes: null, profile };
  const isSameCompass = rest.captured.value?.compass.source.name === drive.compass.source.name;
  const found = [() => (isSameCompass ? restUnder(settings) : null), () => stationaryIn(drive, settings, [])];
  return (
    found.map((measure) => outcomeOf(measure).result).find((each) => each && !whyNoSigma(each))?.sigmaMagDeg ?? null
  );
}
