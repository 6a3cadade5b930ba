/** Of the values that are known. NaN when there are none. */
export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    sum += values[i];
    count++;
  }
  return sum / count;
}

/** Of the values that are known, dividing by their count (Li et al. 2017, eq. 10). */
export function rootMeanSquare(values: ArrayLike<number>): number {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    sum += values[i] * values[i];
    count++;
  }
  return Math.sqrt(sum / count);
}

/** The means of `count` contiguous blocks of nearly equal size. */
export function blockMeans(values: Float64Array, count: number): Float64Array {
  const edge = (block: number): number => Math.floor((block * values.length) / count);
  return new Float64Array(count).map((_, block) => mean(values.subarray(edge(block), edge(block + 1))));
}
