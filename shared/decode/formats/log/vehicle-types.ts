/** The helicopters, multicopters and submarine of MAVLink's MAV_TYPE, which PX4 also logs as a parameter. */
export const SIDEWAYS_TYPES = new Set([2, 3, 4, 12, 13, 14, 15, 29, 35, 43]);
