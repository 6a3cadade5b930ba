const WRITERS = {
  b: [1, 'writeInt8'],
  B: [1, 'writeUInt8'],
  h: [2, 'writeInt16LE'],
  H: [2, 'writeUInt16LE'],
  i: [4, 'writeInt32LE'],
  I: [4, 'writeUInt32LE'],
  f: [4, 'writeFloatLE'],
  d: [8, 'writeDoubleLE'],
  q: [8, 'writeBigInt64LE'],
};

/** Little-endian numbers by the letters of Python's struct. Those left out are zero. */
export function pack(letters: string, ...values: (number | bigint)[]): Buffer {
  return Buffer.concat(
    [...letters].map((letter, i) => {
      const [size, write] = WRITERS[letter];
      const [bytes, value] = [Buffer.alloc(size), values[i] ?? 0];
      const whole = typeof value === 'bigint' || 'fd'.includes(letter) ? value : Math.round(value);
      bytes[write](letter === 'q' ? BigInt(whole) : whole);
      return bytes;
    }),
  );
}

export const join = (...parts: (Uint8Array | string)[]): Buffer =>
  Buffer.concat(parts.map((part) => Buffer.from(part)));

export const sized = (part: Uint8Array | string): Buffer => join(pack('I', Buffer.from(part).length), part);

export const START_S = Date.parse('2023-11-14T22:13:20Z') / 1000;

/** A clockwise circle at 10 m/s and 3°/s, which begins northwards. */
export function onCircle(elapsedS: number) {
  const courseDeg = (3 * elapsedS) % 360;
  const [courseRad, radiusM] = [(courseDeg * Math.PI) / 180, 600 / Math.PI];
  return {
    courseDeg,
    courseRad,
    latDeg: 42.3 + (radiusM * Math.sin(courseRad)) / 111077,
    lonDeg: -71.1 + (radiusM * (1 - Math.cos(courseRad))) / 82460,
    eastMps: 10 * Math.sin(courseRad),
    northMps: 10 * Math.cos(courseRad),
  };
}
