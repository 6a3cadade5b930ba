/** With fewer averages than this, a point of the curve is mostly chance. */
const FEWEST_AVERAGES = 8;
/** Windows that overlap by more than seven eighths add almost nothing. */
const STARTS_PER_WINDOW = 8;

/** The overlapping Allan deviation of evenly spaced angles, at averaging times that double. */
export function allanDeviation(anglesDeg: Float64Array, intervalS: number): { tauS: number; deviationDeg: number }[] {
  const sums = new Float64Array(anglesDeg.length + 1);
  for (let i = 0; i < anglesDeg.length; i++) sums[i + 1] = sums[i] + anglesDeg[i];
  const curve = [];
  for (let window = 1; window * FEWEST_AVERAGES <= anglesDeg.length; window *= 2) {
    const stride = Math.ceil(window / STARTS_PER_WINDOW);
    let sum = 0;
    let count = 0;
    for (let i = 0; i + 2 * window < sums.length; i += stride, count++) {
      sum += (sums[i + 2 * window] - 2 * sums[i + window] + sums[i]) ** 2;
    }
    curve.push({ tauS: window * intervalS, deviationDeg: Math.sqrt(sum / (2 * count)) / window });
  }
  return curve;
}
