/** An equation that the solution must follow has no residual by the others. This keeps the division finite. */
const LEAST_SHARE_OF_OTHERS = 1e-6;

/** Turns an equation's residual and fitted variance into those by all the other equations. */
export function withoutItself(weight: number, fittedVariance: number): number {
  return 1 / Math.max(1 - weight * fittedVariance, LEAST_SHARE_OF_OTHERS);
}

/** Three quarters of the way to the new weight, by logarithm: all the way, neighbours would take turns at giving way. */
export function movedWeight(weight: number, variance: number): number {
  const wanted = 1 / variance;
  return wanted * Math.sqrt(Math.sqrt(weight * variance));
}

/** How many of the rising edges the value has reached. */
export function levelOf(value: number, edges: Float64Array): number {
  let level = 0;
  for (let i = 0; i < edges.length; i++) level += +(value >= edges[i]);
  return level;
}
