import { nearestAxis, rotationFromAxes, type SignedAxis } from '../../math/rotations.ts';
import type { SensorAxes } from '../../model/sink.ts';

export function rightAxis(axes: SensorAxes): SignedAxis {
  return nearestAxis(rotationFromAxes(axes)[1]);
}

/** When only the vertical is known, the first other axis is taken as forward. The bias then shows the rest. */
export function axesWithDown(down: SignedAxis): SensorAxes {
  return { forward: down[1] === 'x' ? '+y' : '+x', down };
}
