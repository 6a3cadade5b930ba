import { StreamDecoder, type StreamOptions } from '../../shared/decode/protocols/stream/stream-decoder.ts';
import type { Input } from '../../shared/model/drive.ts';

/** A device log that is already in memory. */
export function bytesInput(name: string, bytes: Uint8Array, options?: StreamOptions): Input {
  return {
    name,
    read(sink) {
      const decoder = new StreamDecoder(sink, options);
      decoder.push(bytes, Number.NaN);
      decoder.finish();
    },
  };
}
