import { schemeOf } from '../../shared/contract/link-schemes.ts';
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
  return { label: shared ? port.name : labelOf(port), protocol, headingField, datagrams: schemeOf(port.name)?.listens };
}

/** A base station's measurements must never be taken for the receiver's own. */
export function carriesCorrections(port: string): boolean {
  return schemeOf(port)?.corrections === true;
}

export function labelOf({ name, options }: NamedPort): string {
  return options.label ?? placeLabel(name);
}

/** What a port is called until the user names it. */
export function placeLabel(port: string): string {
  return port.split(/[\\/]/).findLast((part) => part !== '') ?? port;
}

/** Changes the labels in sources' names, all in one pass, so that two can swap. */
export function relabeller(changes: [from: string, to: string][]): (text: string) => string {
  const labels = new Map(changes.map(([from, to]) => [` (${from})`, ` (${to})`]));
  const pattern = new RegExp([...labels.keys()].map((label) => label.replace(/[^\w ]/g, '\\$&')).join('|'), 'g');
  return (text) => text.replace(pattern, (label) => labels.get(label) ?? label);
}
