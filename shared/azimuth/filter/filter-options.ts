export interface FilterOptions {
  /** Per axis, for rows that state no covariance. By default it is estimated from their scatter. */
  sigmaVelocityMps?: number;
}

/** However slow the source, the motion model says nothing across a longer silence than this. */
export const LONGEST_COAST_S = 10;
