declare module 'seek-bzip' {
  const bzip: { decode(packed: Uint8Array, output: Uint8Array): Uint8Array };
  export default bzip;
}

declare module 'lz4js' {
  const lz4: {
    /** Gives the index in `output` after the block. */
    decompressBlock(packed: Uint8Array, output: Uint8Array, from: number, length: number, to: number): number;
  };
  export default lz4;
}

declare module 'lz4js/xxh32.js' {
  const xxh32: { hash(seed: number, bytes: Uint8Array, from: number, length: number): number };
  export default xxh32;
}
