import type { StreamOptions } from '../../shared/protocols/stream/stream-decoder.ts';
import type { PortStream } from './recording-format.ts';

/** How a port's bytes are decoded, live and afterwards, so that its devices have the same names in both. */
export function portDecoderOptions({ name, options }: Pick<PortStream, 'name' | 'options'>): StreamOptions {
  const label = name.split(/[\\/]/).findLast((part) => part !== '');
  return { label, protocol: options.protocol, headingField: options.headingField };
}
