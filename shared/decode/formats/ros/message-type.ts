import { inRange, textOf, viewOf } from '../log/byte-cursor.ts';
import { SCALARS, type Scalar } from '../log/scalars.ts';
import { type Definitions, type Field, shortName } from './definitions.ts';

export type Encoding = 'ros1' | 'cdr';
export type Value = number | string;

/** A message as one row. */
export interface MessageType {
  /** Such as `orientation.x` or `covariance[0]`. A time is one column, in seconds. Sequences have none. */
  columns: string[];
  hasText: boolean;
  /** The types within it, each with what its columns' names begin with. */
  parts: { type: string; prefix: string }[];
  /** Undefined for bytes that are no such message. */
  read(bytes: Uint8Array): Value[] | undefined;
}

const { uint32 } = SCALARS;
export const TIME: Scalar = { bytes: 8, read: (view, at) => uint32.read(view, at) + uint32.read(view, at + 4) / 1e9 };
const PRIMITIVES = new Map<string, Scalar>([
  ...Object.entries(SCALARS),
  ...['bool', 'byte', 'char'].map((name): [string, Scalar] => [name, SCALARS.uint8]),
  ...['time', 'duration', 'builtin_interfaces/Time', 'Time'].map((name): [string, Scalar] => [name, TIME]),
]);
const MOST_ITEMS_NAMED = 4;
const DEEPEST_NESTING = 12;
const MOST_STEPS = 2000;
const CDR_HEADER_BYTES = 4;
/** By the second byte of the CDR header, for its little-endian kinds (DDS-XTypes 1.3, table 60). */
const CDR_ALIGNMENTS: Record<number, number> = { 1: 8, 7: 4 };

interface Reading {
  bytes: Uint8Array;
  view: DataView;
  at: number;
  alignment: number;
  values: Value[];
}

/** Passes over one value, and keeps it if it has a column. Throws `RangeError` past the end of the message. */
type Step = (reading: Reading) => void;

/** Undefined if the definitions lack a type, or go round in a circle. */
export function messageType(definitions: Definitions, encoding: Encoding): MessageType | undefined {
  const type: MessageType = { columns: [], hasText: false, parts: [], read };
  let steps = 0;

  /** Without a path, the values get no columns. */
  function compound(fields: Field[] | undefined, prefix: string | undefined, depth: number): Step {
    if (!fields || depth > DEEPEST_NESTING) throw new RangeError('A type is missing, or holds itself.');
    // A ROS 2 type without fields still takes a byte.
    if (fields.length === 0 && encoding === 'cdr') return single('uint8', undefined, depth);
    const each = fields.map((field) => array(field, prefix === undefined ? undefined : prefix + field.name, depth));
    return (reading) => {
      for (const step of each) step(reading);
    };
  }

  function array({ type: name, length }: Field, path: string | undefined, depth: number): Step {
    if (length === undefined) return single(name, path, depth);
    const scalar = PRIMITIVES.get(name);
    const namedItems =
      length === 'sequence' || !scalar || !path ? 0 : Math.min(length, /covariance$/.test(path) ? 9 : MOST_ITEMS_NAMED);
    const named = Array.from({ length: namedItems }, (_, index) => single(name, `${path}[${index}]`, depth));
    const other = single(name, undefined, depth);
    return (reading) => {
      const count = length === 'sequence' ? readScalar(reading, SCALARS.uint32) : length;
      for (let index = 0; index < count; index++) {
        const from = reading.at;
        (named[index] ?? other)(reading);
        if (reading.at === from) break;
      }
    };
  }

  function single(name: string, path: string | undefined, depth: number): Step {
    if (++steps > MOST_STEPS) throw new RangeError('The type has too many fields.');
    const fullName = name.replace('/msg/', '/');
    const scalar = PRIMITIVES.get(fullName);
    if (!scalar && name !== 'string') {
      if (path) type.parts.push({ type: shortName(name), prefix: `${path}.` });
      return compound(definitions.get(fullName) ?? definitions.get(shortName(name)), path && `${path}.`, depth + 1);
    }
    if (path) type.columns.push(path);
    if (path && !scalar && !path.endsWith('frame_id')) type.hasText = true;
    return (reading) => {
      const value = scalar ? readScalar(reading, scalar) : readText(reading);
      if (path) reading.values.push(value);
    };
  }

  function read(message: Uint8Array): Value[] | undefined {
    const bytes = encoding === 'cdr' ? message.subarray(CDR_HEADER_BYTES) : message;
    const alignment = encoding === 'cdr' ? CDR_ALIGNMENTS[message[1]] : 1;
    if (!alignment) return undefined;
    const reading: Reading = { bytes, view: viewOf(bytes), at: 0, alignment, values: [] };
    return inRange(() => {
      whole?.(reading);
      return encoding === 'cdr' || reading.at === bytes.length ? reading.values : undefined;
    });
  }

  const whole = inRange(() => compound(definitions.get(''), '', 0));
  return whole && type;
}

function readScalar(reading: Reading, scalar: Scalar): number {
  const alignment = Math.min(reading.alignment, scalar === TIME ? 4 : scalar.bytes);
  const at = Math.ceil(reading.at / alignment) * alignment;
  reading.at = at + scalar.bytes;
  return scalar.read(reading.view, at);
}

function readText(reading: Reading): string {
  const length = readScalar(reading, SCALARS.uint32);
  reading.at += length;
  if (reading.at > reading.bytes.length) throw new RangeError('The text runs past the end of its message.');
  return textOf(reading.bytes.subarray(reading.at - length, reading.at));
}
