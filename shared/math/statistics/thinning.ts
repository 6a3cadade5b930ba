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

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** The same, each from another place in its stretch. An even stride would see one phase of a vibration, and no noise. */
export function staggeredIndices(length: number, most: number): Int32Array {
  return spreadIndices(length, most).map(
    (from, i, starts) => from + Math.floor(((i * GOLDEN_SHARE) % 1) * ((starts[i + 1] ?? length) - from)),
  );
}
