import { existsSync } from 'node:fs';
import { InvalidArgumentError } from 'commander';
import { canonicalPath } from '../../electron/serial/port-list.ts';
import { isTcp } from '../../electron/serial/tcp-connection.ts';
import { type LinkChoices, linkSettingsSchema, type PolledCompass } from '../../shared/contract/link.ts';
import { UserError } from '../../shared/text/user-error.ts';

export interface PortFlags {
  gnss?: LinkChoices;
  compass?: LinkChoices;
  poll?: PolledCompass;
  headingField?: number;
}

/** Reads `PORT[:BAUD]`. A path may hold colons of its own, and a network address has no baud rate. */
export function parsePort(text: string): LinkChoices {
  const [, port, baud] = (!isTcp(text) && !existsSync(text) && /^(.+):(\d+|auto)$/.exec(text)) || [text, text];
  const choices = linkSettingsSchema.safeParse({ port, baud: baud && baud !== 'auto' ? Number(baud) : undefined });
  if (choices.success) return choices.data;
  throw new InvalidArgumentError('Give a port with an optional baud rate, such as /dev/ttyUSB0:115200 or COM3.');
}

/** One link for each port. A port that is named for both devices is opened once. */
export function linksOf({ gnss, compass, poll, headingField }: PortFlags): LinkChoices[] {
  if (!gnss && !compass) throw new UserError('Name a port with --gnss, --compass or both. "azimuth ports" lists them.');
  if (!compass && (poll || headingField !== undefined)) {
    throw new UserError('--poll and --heading-field apply to the compass. Name its port with --compass.');
  }
  const receiver = gnss && { ...gnss, role: 'gnss' as const };
  const sensor = compass && { ...compass, role: 'compass' as const, poll, headingField };
  if (!receiver || !sensor || canonicalPath(receiver.port) !== canonicalPath(sensor.port)) {
    return [receiver, sensor].filter((link) => link !== undefined);
  }
  if (receiver.baud && sensor.baud && receiver.baud !== sensor.baud) {
    throw new UserError(
      `${receiver.port} is named for both devices, at two baud rates. Give one rate if it carries both, or else name the other port.`,
    );
  }
  return [{ ...sensor, role: 'both', baud: receiver.baud ?? sensor.baud }];
}
