import { uint64At } from './byte-cursor.ts';

export interface Scalar {
  bytes: number;
  read(view: DataView, at: number): number;
}

/** Little-endian, as every log here stores them. A 64-bit integer is rounded to a double. */
export const SCALARS = {
  int8: { bytes: 1, read: (view, at) => view.getInt8(at) },
  uint8: { bytes: 1, read: (view, at) => view.getUint8(at) },
  int16: { bytes: 2, read: (view, at) => view.getInt16(at, true) },
  uint16: { bytes: 2, read: (view, at) => view.getUint16(at, true) },
  int32: { bytes: 4, read: (view, at) => view.getInt32(at, true) },
  uint32: { bytes: 4, read: (view, at) => view.getUint32(at, true) },
  int64: { bytes: 8, read: (view, at) => view.getUint32(at, true) + view.getInt32(at + 4, true) * 2 ** 32 },
  uint64: { bytes: 8, read: uint64At },
  float32: { bytes: 4, read: (view, at) => view.getFloat32(at, true) },
  float64: { bytes: 8, read: (view, at) => view.getFloat64(at, true) },
} satisfies Record<string, Scalar>;

/** The number in the named field of the record at hand. NaN if it has no such field. */
export type Fields = (name: string) => number;

/** Where each field lies in a record, as a log describes it. */
export type FieldPlaces = Map<string, { at: number; scalar: Scalar }>;

export function fieldsAt(places: FieldPlaces, view: DataView, start: number): Fields {
  return (name) => {
    const field = places.get(name);
    return field ? field.scalar.read(view, start + field.at) : Number.NaN;
  };
}

/** Firmware renames its fields: this takes the first of the names that the record has. */
export function firstKnown(fields: Fields, ...names: string[]): number {
  for (const name of names) {
    const value = fields(name);
    if (!Number.isNaN(value)) return value;
  }
  return Number.NaN;
}

/** NaN, and not zero, for an empty or absent cell. */
export function cellNumber(cell: string | undefined): number {
  return cell === undefined || cell.trim() === '' ? Number.NaN : Number(cell);
}
