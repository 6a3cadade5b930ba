import { downFromEuler, times } from '../../../math/rotations.ts';
import type { CompassSample, CompassSource, InertialSample, SensorAxes } from '../../../model/sink.ts';
import type { Sentence } from '../nmea/sentence.ts';

/** A compass format in NMEA's framing. */
export interface CompassSentence {
  /** Tested on what stands between the `$` and the first comma, or the second where a maker's sentences share that. */
  address: RegExp;
  /** For the tally. */
  kind: string;
  /** Without a name, the device is named after the address. */
  source: Omit<CompassSource, 'name'> & { name?: string };
  /** Fills in the sample, with the heading in any turn. Gives `FLAGGED` when the device does not vouch for it. */
  read(sentence: Sentence, sample: CompassSample): unknown;
  /** For a sentence that also holds rates or accelerations. They are read in °/s and m/s². */
  inertial?: { axes: SensorAxes; read(sentence: Sentence, sample: InertialSample): void };
  /** For the monitor. */
  fieldNames?: string[];
}

export const MAGNETIC_HEADING_ONLY = { headingReference: 'magnetic', fieldUnit: 'counts', axes: null } as const;
export const FLAGGED = 'heading that its device flags as unsound';

/** Pitch is about the sensor's y axis, and then roll about its x. `zDown` is −1 if z points up when both are zero. */
export function setDownFromAttitude(sample: CompassSample, pitchDeg: number, rollDeg: number, zDown = 1): void {
  [sample.downX, sample.downY, sample.downZ] = times(downFromEuler(rollDeg, pitchDeg), zDown);
}
