import { type HeadingModel, headingSeries } from '../../calibration/heading.ts';
import { measureStationary } from '../../calibration/stationary/stationary.ts';
import type { Stationary } from '../../calibration/terms/results.ts';
import type { Compass } from '../../records/compass.ts';
import type { Track } from '../../records/track.ts';
import { type AngleSeries, anglesAt } from '../../series/angle-series.ts';
import { LatestResult } from '../../series/latest-result.ts';
import type { TimeSpan } from '../../series/sampling.ts';

/** All the work that goes through the compass's samples, of which there may be millions. */
export interface CompassStage {
  heading: AngleSeries;
  /** At each epoch, before deviation, declination and bias. */
  compassDeg: Float64Array;
  stationary: Stationary | null;
  disturbances: TimeSpan[];
}

const latest = new LatestResult<CompassStage>();

export function compassStage(track: Track, compass: Compass, model: HeadingModel, spans: TimeSpan[]): CompassStage {
  const key = JSON.stringify([model.choice, model.iron, model.mirrored, model.latencyS, spans]);
  return latest.of(track, [compass, key], () => {
    const heading = headingSeries(compass, model);
    return {
      heading,
      compassDeg: anglesAt(heading, track.timeS, -model.latencyS),
      stationary: measureStationary(heading.timesS, heading.angleAt, { track, spans }),
      disturbances: [],
    };
  });
}
