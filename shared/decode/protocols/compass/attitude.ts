import { downFromEuler, times } from '../../../math/rotations.ts';
import type { CompassSample } from '../../../model/sink.ts';

/**
 * Sets the sample's down direction from Euler angles in yaw, pitch, roll order: pitch about the sensor's y axis and
 * roll about its x axis. `zPoints` is where its z axis points when both are zero.
 */
export function setDownFromAttitude(
  sample: CompassSample,
  pitchDeg: number,
  rollDeg: number,
  zPoints: 'down' | 'up',
): void {
  [sample.downX, sample.downY, sample.downZ] = times(downFromEuler(rollDeg, pitchDeg), zPoints === 'down' ? 1 : -1);
}
