import { PLATFORMS, type PlatformKind } from '../../../model/platform.ts';

const MAV_TYPES: Partial<Record<PlatformKind, number[]>> = {
  plane: [1, 16, 19, 20, 21, 22, 23, 24, 25, 28],
  multirotor: [2, 3, 4, 13, 14, 15, 29, 35, 43],
  car: [10],
  boat: [11, 12],
};

/** From MAVLink's MAV_TYPE, which PX4 also logs as a parameter. A helicopter moves as a multirotor does. */
export function platformOfMavType(type: number): PlatformKind | undefined {
  return PLATFORMS.find((kind) => MAV_TYPES[kind]?.includes(type));
}
