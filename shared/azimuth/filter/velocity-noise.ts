import type { HorizontalVelocity } from '../azimuth.ts';

/** Typical of a receiver's own velocity in the open. Receivers smooth theirs, so its scatter understates its error. */
const LEAST_SIGMA_MPS = 0.05;
const FIRST_SIGMA_MPS = 0.1;
/** The median length of the second difference of white noise in two axes, in sigmas: √6 × √(2 ln 2). */
const MEDIAN_SIGMAS = 2.884;
/** Each row moves the running median by this factor. */
const MEDIAN_STEP = 1.04;

/** The velocity sigma of a source that states none, from the running median of its scatter while it moves. */
export class VelocityNoise {
  sigmaMps = FIRST_SIGMA_MPS;
  private last: HorizontalVelocity = { veMps: Number.NaN, vnMps: Number.NaN };
  private change: HorizontalVelocity = this.last;

  add({ veMps, vnMps }: HorizontalVelocity): void {
    const change = { veMps: veMps - this.last.veMps, vnMps: vnMps - this.last.vnMps };
    const scatterMps = Math.hypot(change.veMps - this.change.veMps, change.vnMps - this.change.vnMps) / MEDIAN_SIGMAS;
    this.last = { veMps, vnMps };
    this.change = change;
    if (scatterMps > this.sigmaMps) this.sigmaMps *= MEDIAN_STEP;
    else if (scatterMps < this.sigmaMps) this.sigmaMps = Math.max(this.sigmaMps / MEDIAN_STEP, LEAST_SIGMA_MPS);
  }
}
