/** Makes the median size of normal errors their sigma. */
export const SIGMAS_PER_MEDIAN_SIZE = 1.4826;
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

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

/** At most `most` of the items, evenly spread and in order. */
export function thinned<Items extends Float64Array | Int32Array>(items: Items, most: number): Items {
  if (items.length <= most) return items;
  const kept = items.slice(0, most) as Items;
  for (let i = 0; i < most; i++) kept[i] = items[Math.floor((i * items.length) / most)];
  return kept;
}

/** At most `most` indices below `length`, evenly spread. */
export function spreadIndices(length: number, most: number): Int32Array {
  const count = Math.max(0, Math.min(length, most));
  return new Int32Array(count).map((_, i) => Math.floor((i * length) / count));
}

/** The same, each from another place in its stretch. An even stride would see one phase of a vibration, and no noise. */
export function staggeredIndices(length: number, most: number): Int32Array {
  return spreadIndices(length, most).map(
    (from, i, starts) => from + Math.floor(((i * GOLDEN_SHARE) % 1) * ((starts[i + 1] ?? length) - from)),
  );
}
