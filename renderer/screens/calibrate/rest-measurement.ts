import { computed } from '@preact/signals';
import { chooseHeading, compassHeadingsDeg, type HeadingSettings } from '../../../shared/compass/heading.ts';
import type { Stationary } from '../../../shared/compass/profile/results.ts';
import { measureStationary } from '../../../shared/compass/stationary/stationary.ts';
import { outcomeOf } from '../../state/live/analyst/outcome.ts';
import { liveSettings } from '../../state/session/live-settings.ts';
import { Measurement } from './measurement.ts';

export const rest = new Measurement();

/** The samples at rest are kept, so their sigma can be worked out again once the circles have changed the heading. */
export function stationaryUnder(settings: HeadingSettings): Stationary | null {
  if (!rest.captured.value) return null;
  const { compass, track } = rest.captured.value;
  const { timeS } = compass.samples;
  const headingsDeg = compassHeadingsDeg(compass.samples, chooseHeading(compass, settings));
  return measureStationary(timeS, headingsDeg, { track, spans: [{ startS: timeS[0], endS: timeS[timeS.length - 1] }] });
}

export const restOutcome = computed(() => outcomeOf(() => stationaryUnder(liveSettings.value)));
