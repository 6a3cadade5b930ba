import type { StreamOptions } from '../../shared/decode/protocols/stream/stream-decoder.ts';
import type { PortStream } from './recording-format.ts';

type NamedPort = Pick<PortStream, 'name' | 'options'>;

/**
 * How a port's bytes are decoded, live and afterwards, so that its devices have the same names in both.
 * Devices of one name are taken for one, so a label that another of `ports` has too gives way to the whole path.
 */
export function portDecoderOptions(port: NamedPort, ports: NamedPort[] = []): StreamOptions {
  const shared = ports.some((other) => other.name !== port.name && labelOf(other) === labelOf(port));
  const { protocol, headingField } = port.options;
  return { label: shared ? port.name : labelOf(port), protocol, headingField };
}

function labelOf({ name, options }: NamedPort): string | undefined {
  return options.label ?? name.split(/[\\/]/).findLast((part) => part !== '');
}
