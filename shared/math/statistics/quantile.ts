/** Makes the median size of normal errors their sigma. */
const SIGMAS_PER_MEDIAN_SIZE = 1.4826;

/** Of the values that are known, interpolated between neighbours. NaN when there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const known = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) known[count++] = values[i];
  return quantileInPlace(known.subarray(0, count), share);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The sigma of errors about zero, unmoved by outliers. */
export function robustSigma(errors: Float64Array): number {
  return SIGMAS_PER_MEDIAN_SIZE * median(errors.map(Math.abs));
}

/** Reorders the values, which must all be known. Takes linear time. */
export function quantileInPlace(values: Float64Array, share: number): number {
  if (values.length === 0) return Number.NaN;
  const position = share * (values.length - 1);
  const rank = Math.floor(position);
  select(values, rank);
  if (position === rank) return values[rank];
  let next = values[rank + 1];
  for (let i = rank + 2; i < values.length; i++) if (values[i] < next) next = values[i];
  return values[rank] + (position - rank) * (next - values[rank]);
}

/** Hoare's selection: nothing before `rank` is then larger than the value there, and nothing after it smaller. */
function select(values: Float64Array, rank: number): void {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const pivot = values[rank];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const swapped = values[left];
      values[left++] = values[right];
      values[right--] = swapped;
    }
    if (right < rank) low = left;
    if (left > rank) high = right;
  }
}
