/** A change of direction this large is no turn. */
export const REVERSING_DEG = 120;
/** A car's reverse gear goes no faster. */
export const FASTEST_REVERSE_MPS = 8;
