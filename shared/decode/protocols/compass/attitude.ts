import { RAD_PER_DEG } from '../../../math/series/angles.ts';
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
  const sign = zPoints === 'down' ? 1 : -1;
  const cosPitch = Math.cos(pitchDeg * RAD_PER_DEG);
  sample.downX = -sign * Math.sin(pitchDeg * RAD_PER_DEG);
  sample.downY = sign * cosPitch * Math.sin(rollDeg * RAD_PER_DEG);
  sample.downZ = sign * cosPitch * Math.cos(rollDeg * RAD_PER_DEG);
}
