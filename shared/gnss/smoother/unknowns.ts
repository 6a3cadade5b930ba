/**
 * The unknowns of one epoch, in metres a second, as offsets into its rows of the normal equations.
 * Velocities take three places: east, north and up. The order keeps the band narrow.
 */

/** The clock drift that the phase sees over the interval before the epoch. */
export const PHASE_CLOCK = 0;
/** The velocity halfway through that interval. */
export const MIDDLE = 1;
/** The oscillator's mean drift over it. */
export const DRIFT = 4;
/** The velocity at the epoch. */
export const END = 5;
/** The velocity and the clock drift that the Doppler sees, which sway about the true ones. */
export const SEEN = 8;
export const DOPPLER_CLOCK = 11;
export const UNKNOWNS = 12;

/** The velocity at the epoch before, and halfway to that. */
export const START = END - UNKNOWNS;
export const EARLIER = MIDDLE - UNKNOWNS;

/** How far back each unknown shares an equation with another. */
export const REACHES = [7, 12, 13, 12, 12, 12, 13, 14, 15, 15, 15, 12];
