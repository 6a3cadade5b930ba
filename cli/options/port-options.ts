import { existsSync } from 'node:fs';
import { InvalidArgumentError } from 'commander';
import { canonicalPath } from '../../electron/links/port-list.ts';
import {
  type LinkChoices,
  linkSettingsSchema,
  POLLED_COMPASSES,
  type PolledCompass,
} from '../../shared/contract/link.ts';
import { isNetworkAddress, schemeOf } from '../../shared/contract/link-schemes.ts';
import { PROTOCOLS } from '../../shared/decode/links/protocols.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { numberBetween } from './option-values.ts';

export interface PortFlags {
  gnss?: LinkChoices[];
  compass?: LinkChoices[];
  port?: LinkChoices[];
  poll?: PolledCompass;
  headingField?: number;
}

const NAME = /^([^=/\\:]+)=(?=.)/;
const SETTING = /,(poll|heading-field|protocol)=([^,]*)/g;

/** The scheme may be left out. No error repeats the text, which may hold a password. */
export function casterAddress(text: string): string {
  const address = isNetworkAddress(text) ? text : `ntrip://${text}`;
  if (schemeOf(address)?.corrections) return address;
  throw new UserError('--ntrip takes ntrip://USER:PASSWORD@HOST:PORT/MOUNT, or ntrips:// for TLS.');
}

export function fieldIndex(text: string): number {
  return Math.round(numberBetween(1, 64)(text)) - 1;
}

/** Reads `[NAME=]PORT[:BAUD][,SETTING=VALUE]`. A path may hold any of these signs, and a network address has no baud rate. */
export function parsePort(text: string): LinkChoices {
  if (existsSync(text)) return { port: text };
  const settings = Object.fromEntries([...text.matchAll(SETTING)].map(([, key, value]) => [key, value]));
  const place = text.replace(NAME, '').replace(SETTING, '');
  const mayHaveBaud = !isNetworkAddress(place) && !existsSync(place);
  const [, port = place, baud] = (mayHaveBaud && /^(.+):(\d+|auto)$/.exec(place)) || [];
  const choices = linkSettingsSchema.safeParse({
    port,
    name: NAME.exec(text)?.[1],
    baud: baud && baud !== 'auto' ? Number(baud) : undefined,
    poll: settings.poll,
    protocol: settings.protocol,
    headingField: settings['heading-field'] === undefined ? undefined : fieldIndex(settings['heading-field']),
  });
  if (choices.success) return choices.data;
  if (choices.error.issues.some(({ path }) => path[0] === 'protocol'))
    throw new InvalidArgumentError(`After protocol= comes one of ${PROTOCOLS.map(({ id }) => id).join(', ')}.`);
  throw new InvalidArgumentError(
    settings.poll
      ? `After poll= comes ${POLLED_COMPASSES.join(' or ')}.`
      : 'Give a port with an optional baud rate, such as /dev/ttyUSB0:115200 or COM3.',
  );
}

/** One link for each port, the receivers first. A port that is named more than once is opened once. */
export function linksOf({ gnss = [], compass = [], port = [], poll, headingField }: PortFlags): LinkChoices[] {
  if ((poll || headingField !== undefined) && compass.length !== 1) {
    throw new UserError(
      compass.length === 0
        ? '--poll and --heading-field apply to the compass. Name its port with --compass.'
        : 'With several compasses, say which is meant after its port, such as --compass COM4,poll=gy26 or COM4,heading-field=2.',
    );
  }
  const receivers = gnss.map((link): LinkChoices => ({ ...link, role: 'gnss' }));
  const compasses = compass.map(
    (link): LinkChoices => ({
      ...link,
      role: 'compass',
      poll: link.poll ?? poll,
      headingField: link.headingField ?? headingField,
    }),
  );
  const named = [...receivers, ...compasses, ...port];
  if (named.length === 0)
    throw new UserError('Name a port with --gnss, --compass or both. "azimuth ports" lists them.');
  const links = [...Map.groupBy(named, (link) => canonicalPath(link.port)).values()].map((same) => same.reduce(merge));
  const twice = links.find(({ name }, index) => name && links.findIndex((other) => other.name === name) < index);
  if (twice) throw new UserError(`Two ports are called ${twice.name}. Give each its own name.`);
  return links;
}

function merge(first: LinkChoices, second: LinkChoices): LinkChoices {
  const isForBoth = first.role && second.role && first.role !== second.role;
  if (first.baud && second.baud && first.baud !== second.baud) {
    throw new UserError(
      `${first.port} is named ${isForBoth ? 'for both devices' : 'twice'}, at two baud rates. Give one rate if it carries both, or else name the other port.`,
    );
  }
  const given = Object.entries(first).filter(([, value]) => value !== undefined);
  return { ...second, ...Object.fromEntries(given), port: second.port, role: isForBoth ? 'both' : first.role };
}
