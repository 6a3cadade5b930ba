import { type HeadingModel, headingReader } from '../calibration/heading.ts';
import type { Stationary } from '../calibration/results.ts';
import { measureStationary } from '../calibration/stationary.ts';
import type { Compass, Track } from '../drive/drive.ts';
import type { TimeSpan } from '../series/sampling.ts';
import { type AngleSeries, angleSeries, anglesAt } from './pairing.ts';

/** All the work that goes through the compass's samples, of which there may be millions. */
export interface CompassStage {
  heading: AngleSeries;
  /** At each epoch, before deviation, declination and bias. */
  compassDeg: Float64Array;
  stationary: Stationary | null;
}

/** Most settings do not change this stage, so the latest one of each track is kept for as long as the track lives. */
const latest = new WeakMap<Track, { compass: Compass; key: string; stage: CompassStage }>();

export function compassStage(track: Track, compass: Compass, model: HeadingModel, spans: TimeSpan[]): CompassStage {
  const { samples } = compass;
  const key = JSON.stringify([model.choice, model.iron, model.mirrored, model.latencyS, spans]);
  const kept = latest.get(track);
  if (kept?.compass === compass && kept.key === key) return kept.stage;
  const heading = angleSeries(samples.timeS, headingReader(samples, model), compass.breaksS);
  const stage = {
    heading,
    compassDeg: anglesAt(heading, track.timeS, -model.latencyS),
    stationary: measureStationary(heading.timesS, heading.angleAt, { track, spans }),
  };
  latest.set(track, { compass, key, stage });
  return stage;
}
