import { type FieldPlaces, SCALARS, type Scalar } from '../log/scalars.ts';

const TYPES = new Map<string, Scalar>([
  ...Object.entries(SCALARS).map(([name, scalar]): [string, Scalar] => [`${name}_t`, scalar]),
  ...Object.entries({ float: SCALARS.float32, double: SCALARS.float64, bool: SCALARS.uint8, char: SCALARS.uint8 }),
]);
const DEEPEST_NESTING = 8;
const LARGEST_MESSAGE_BYTES = 0xffff;
/** No array that we use is longer than a quaternion. */
const MOST_ITEMS_NAMED = 4;

export interface Layout {
  bytes: number;
  /** Without the padding at the end, which need not be logged. */
  leastBytes: number;
  fields: FieldPlaces;
}

/**
 * From a log's definitions, such as `uint64_t timestamp;float[4] q;`. A nested type's fields are named `outer.inner`.
 * The finder gives undefined if a definition is missing or damaged.
 */
export function layoutFinder(definitions: Map<string, string>): (name: string) => Layout | undefined {
  const known = new Map<string, Layout | undefined>();

  function layoutOf(name: string, depth = 0): Layout | undefined {
    if (!known.has(name)) known.set(name, depth < DEEPEST_NESTING ? build(name, depth) : undefined);
    return known.get(name);
  }

  function build(name: string, depth: number): Layout | undefined {
    const fields: FieldPlaces = new Map();
    let [bytes, leastBytes] = [0, 0];
    for (const field of definitions.get(name)?.split(';').filter(Boolean) ?? ['']) {
      const [, type, count, fieldName] = /^(\w+)(?:\[(\d+)\])? (\w+)$/.exec(field) ?? [];
      const scalar = TYPES.get(type);
      const nested = type && !scalar ? layoutOf(type, depth + 1) : undefined;
      const itemBytes = (scalar ?? nested)?.bytes;
      if (itemBytes === undefined) return undefined;
      const items = Number(count ?? 1);
      for (let index = 0; scalar && index < Math.min(items, MOST_ITEMS_NAMED); index++)
        fields.set(count ? `${fieldName}[${index}]` : fieldName, { at: bytes + index * itemBytes, scalar });
      for (const [inner, { at, scalar }] of count ? [] : (nested?.fields ?? []))
        if (!inner.includes('.')) fields.set(`${fieldName}.${inner}`, { at: bytes + at, scalar });
      bytes += items * itemBytes;
      if (!fieldName.startsWith('_padding')) leastBytes = bytes;
    }
    return bytes <= LARGEST_MESSAGE_BYTES ? { bytes, leastBytes, fields } : undefined;
  }

  return layoutOf;
}
