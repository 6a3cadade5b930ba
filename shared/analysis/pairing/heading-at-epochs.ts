import { findDisturbances } from '../../compass/disturbance/find-disturbances.ts';
import { type HeadingModel, headingSeries } from '../../compass/heading.ts';
import type { Stationary } from '../../compass/profile/results.ts';
import { measureStationary } from '../../compass/stationary/stationary.ts';
import { type AngleSeries, anglesAt } from '../../math/series/angle-series.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import type { Comparable } from './north-and-axes.ts';

/** All the work that goes through the compass's samples, of which there may be millions. */
export interface CompassStage {
  heading: AngleSeries;
  /** At each epoch, before deviation, declination and bias. */
  compassDeg: Float64Array;
  stationary: Stationary | null;
  disturbances: TimeSpan[];
}

const latestDisturbances = new LatestResult<TimeSpan[]>();
const latest = new LatestResult<CompassStage>();

export function compassStage(input: Comparable, model: HeadingModel, spans: TimeSpan[]): CompassStage {
  const { track, compass, gyro = null } = input;
  const disturbances = latestDisturbances.of(compass.samples, [JSON.stringify(model.choice), gyro?.timesS], () =>
    findDisturbances(compass, model, gyro),
  );
  const key = JSON.stringify([model.choice, model.threeAxis, model.iron, model.mirrored, model.latencyS, spans]);
  return latest.of(compass.samples, [track, compass.breaksS, disturbances, key], () => {
    const heading = headingSeries(compass, model);
    return {
      heading,
      compassDeg: anglesAt(heading, track.timeS, -model.latencyS),
      stationary: measureStationary(heading.timesS, heading.angleAt, { track, spans }),
      disturbances,
    };
  });
}
