const READERS = {
  u8: { bytes: 1, read: (view: DataView, at: number): number => view.getUint8(at) },
  i8: { bytes: 1, read: (view: DataView, at: number): number => view.getInt8(at) },
  u16: { bytes: 2, read: (view: DataView, at: number): number => view.getUint16(at, true) },
  i16: { bytes: 2, read: (view: DataView, at: number): number => view.getInt16(at, true) },
  u32: { bytes: 4, read: (view: DataView, at: number): number => view.getUint32(at, true) },
  i32: { bytes: 4, read: (view: DataView, at: number): number => view.getInt32(at, true) },
  f32: { bytes: 4, read: (view: DataView, at: number): number => usable(view.getFloat32(at, true)) },
  f64: { bytes: 8, read: (view: DataView, at: number): number => usable(view.getFloat64(at, true)) },
};

/** No quantity here is so large. Septentrio writes −2·10¹⁰ for one that is unknown. */
const LARGEST_VALUE = 1e10;
const usable = (value: number): number => (Math.abs(value) < LARGEST_VALUE ? value : Number.NaN);

/** A little-endian number: where it lies, and how many of its counts make one of its unit. */
export type Field = readonly [at: number, type: keyof typeof READERS, unit?: string, countsPerUnit?: number];

/** A message's fields under the maker's names. Decoders and the monitor read the same layout. */
export type Layout<Name extends string = string> = Record<Name, Field>;

/** A field beyond the end of the message is NaN: later firmware only ever appends. */
export function readFields<Name extends string>(view: DataView, layout: Layout<Name>): Record<Name, number> {
  const values = {} as Record<Name, number>;
  for (const name in layout) {
    const [at, type, , countsPerUnit = 1] = layout[name];
    const { bytes, read } = READERS[type];
    values[name] = at + bytes <= view.byteLength ? read(view, at) / countsPerUnit : Number.NaN;
  }
  return values;
}

export function viewOf(bytes: Uint8Array, start = 0, end = bytes.length): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset + start, end - start);
}

const LATIN_1 = new TextDecoder('latin1');

export function textOf(bytes: Uint8Array): string {
  return LATIN_1.decode(bytes);
}

/** Text in a field of fixed width, which ends at its first NUL. */
export function paddedText(view: DataView, at: number, width: number): string {
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  return textOf(bytes.subarray(at, at + width))
    .split('\0')[0]
    .trim();
}
