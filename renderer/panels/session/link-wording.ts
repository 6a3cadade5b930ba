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

export function linkName({ role, path }: LinkStatus): string {
  return role ? ROLE_LABELS[role] : (path.split('/').at(-1) ?? path);
}
