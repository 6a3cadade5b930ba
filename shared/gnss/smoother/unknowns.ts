/**
 * The unknowns that one node's equations touch, in metres a second. Velocities take three places: east, north and up.
 * They are eliminated in this order, which leaves the fewest products to work out.
 */

/** The velocity that the Doppler sees, which sways about the true one. */
export const SEEN = 0;
/** The clock drift that the phase sees over the interval before the epoch. */
export const PHASE_CLOCK = 3;
/** What the node before calls MIDDLE (east and north only), DRIFT, DOPPLER_CLOCK and END. */
export const EARLIER = 4;
export const EARLIER_DRIFT = 6;
export const EARLIER_DOPPLER_CLOCK = 7;
export const START = 8;
/** The velocity halfway through the interval, and at the epoch. */
export const MIDDLE = 11;
export const END = 14;
/** The oscillator's mean drift over the interval, and the drift that the Doppler sees. */
export const DRIFT = 17;
export const DOPPLER_CLOCK = 18;
export const UNKNOWNS = 19;

/** Each unknown that the next node shares, and its place there. */
export const SHARED = new Map([
  ...[0, 1].map((axis) => [MIDDLE + axis, EARLIER + axis] as const),
  ...[0, 1, 2].map((axis) => [END + axis, START + axis] as const),
  [DRIFT, EARLIER_DRIFT],
  [DOPPLER_CLOCK, EARLIER_DOPPLER_CLOCK],
]);
