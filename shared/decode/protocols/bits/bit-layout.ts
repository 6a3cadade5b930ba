import { readUnsigned, writeBits } from './bits.ts';

export interface BitField {
  bits: number;
  coding: 'unsigned' | 'twos-complement' | 'sign-magnitude';
  /** The value of the last bit. */
  scale: number;
}

export function unsigned(bits: number, scale = 1): BitField {
  return { bits, coding: 'unsigned', scale };
}

export function signed(bits: number, scale: number): BitField {
  return { bits, coding: 'twos-complement', scale };
}

export function signMagnitude(bits: number, scale: number): BitField {
  return { bits, coding: 'sign-magnitude', scale };
}

/** A message as a table of its specification gives it: fields one after the other. */
export class BitLayout<Name extends string> {
  readonly bits: number;
  private readonly entries: (BitField & { name: Name; startBit: number })[] = [];

  /** `order` lists the names of fields, and the widths of what lies between them, separated by white space. */
  constructor(fields: Record<Name, BitField>, order: string) {
    let startBit = 0;
    for (const item of order.trim().split(/\s+/)) {
      const field: BitField | undefined = fields[item as Name];
      if (field) this.entries.push({ ...field, name: item as Name, startBit });
      startBit += field?.bits ?? Number(item);
      if (Number.isNaN(startBit)) throw new Error(`Unknown field ${item}`);
    }
    this.bits = startBit;
  }

  /** Null if a field that the message repeats, such as the issue of data, differs between its copies. */
  read(bytes: Uint8Array, offsetBits = 0): Record<Name, number> | null {
    const values = {} as Record<Name, number>;
    for (const { name, startBit, bits, coding, scale } of this.entries) {
      let count = readUnsigned(bytes, offsetBits + startBit, bits);
      const signBit = 2 ** (bits - 1);
      if (coding !== 'unsigned' && count >= signBit) {
        count = coding === 'twos-complement' ? count - 2 * signBit : signBit - count;
      }
      if (name in values && values[name] !== count * scale) return null;
      values[name] = count * scale;
    }
    return values;
  }

  /** Each value is rounded to its field's scale. Those not given are zero. */
  write(bytes: Uint8Array, values: Partial<Record<Name, number>>, offsetBits = 0): void {
    for (const { name, startBit, bits, coding, scale } of this.entries) {
      const count = Math.round((values[name] ?? 0) / scale);
      const coded = coding === 'sign-magnitude' && count < 0 ? 2 ** (bits - 1) - count : count;
      writeBits(bytes, offsetBits + startBit, bits, coded);
    }
  }
}
