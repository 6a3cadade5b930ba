import type { LinkHealth, LinkRole, LinkStatus } from '../../../shared/contract/link.ts';
import type { Tone } from '../../connection/notices.ts';

export const HEALTH: Record<LinkHealth, { label: string; tone: Tone }> = {
  detecting: { label: 'Detecting', tone: 'idle' },
  ok: { label: 'Receiving', tone: 'good' },
  'no-fix': { label: 'No fix', tone: 'warning' },
  garbage: { label: 'Unreadable', tone: 'error' },
  silent: { label: 'Silent', tone: 'error' },
  unplugged: { label: 'Unplugged', tone: 'error' },
};

export const ROLE_LABELS: Record<LinkRole, string> = { gnss: 'GNSS', compass: 'Compass', both: 'GNSS + compass' };

/** Among `links`, two of one role are told apart by their ports. */
export function linkName({ role, path, settings }: LinkStatus, links: LinkStatus[] = []): string {
  const portName = path.split('/').at(-1) ?? path;
  if (settings.name || !role) return settings.name || portName;
  return links.filter((link) => link.role === role).length > 1 ? `${ROLE_LABELS[role]} ${portName}` : ROLE_LABELS[role];
}
