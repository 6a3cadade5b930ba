import { SCALARS, type Scalar } from '../log/scalars.ts';

const TYPES = new Map<string, Scalar>([
  ...Object.entries(SCALARS).map(([name, scalar]): [string, Scalar] => [`${name}_t`, scalar]),
  ['float', SCALARS.float32],
  ['double', SCALARS.float64],
  ['bool', SCALARS.uint8],
  ['char', SCALARS.uint8],
]);
const DEEPEST_NESTING = 8;
const LARGEST_MESSAGE_BYTES = 0xffff;
/** No array that we use is longer than a quaternion. */
const MOST_ITEMS_NAMED = 4;

export interface Layout {
  bytes: number;
  /** Without the padding at the end, which need not be logged. */
  leastBytes: number;
  fields: Map<string, { at: number; scalar: Scalar }>;
}

/** The format messages of one log. */
export class Layouts {
  private readonly definitions = new Map<string, string>();
  private readonly known = new Map<string, Layout | undefined>();

  /** Such as `name:uint64_t timestamp;float[4] q;`. */
  define(text: string): void {
    const colon = text.indexOf(':');
    this.definitions.set(text.slice(0, colon), text.slice(colon + 1));
  }

  /** Undefined if the definition is missing or damaged. A nested type's fields are named `outer.inner`. */
  of(name: string, depth = 0): Layout | undefined {
    if (!this.known.has(name)) this.known.set(name, depth < DEEPEST_NESTING ? this.build(name, depth) : undefined);
    return this.known.get(name);
  }

  private build(name: string, depth: number): Layout | undefined {
    const layout: Layout = { bytes: 0, leastBytes: 0, fields: new Map() };
    for (const field of this.definitions.get(name)?.split(';').filter(Boolean) ?? ['']) {
      const [, type, count, fieldName] = /^(\w+)(?:\[(\d+)\])? (\w+)$/.exec(field) ?? [];
      const scalar = TYPES.get(type);
      const nested = type && !scalar ? this.of(type, depth + 1) : undefined;
      const itemBytes = (scalar ?? nested)?.bytes;
      if (itemBytes === undefined) return undefined;
      const items = Number(count ?? 1);
      for (let index = 0; scalar && index < Math.min(items, MOST_ITEMS_NAMED); index++) {
        layout.fields.set(count ? `${fieldName}[${index}]` : fieldName, {
          at: layout.bytes + index * itemBytes,
          scalar,
        });
      }
      for (const [inner, { at, scalar }] of count ? [] : (nested?.fields ?? [])) {
        if (inner.includes('.')) continue;
        layout.fields.set(`${fieldName}.${inner}`, { at: layout.bytes + at, scalar });
      }
      layout.bytes += items * itemBytes;
      if (!fieldName.startsWith('_padding')) layout.leastBytes = layout.bytes;
    }
    return layout.bytes <= LARGEST_MESSAGE_BYTES ? layout : undefined;
  }
}
