import type { LinkStatus } from '../../../shared/contract/link.ts';
import { session } from './session.ts';
import { playSound } from './sounds.ts';

/** Sounds when a device that was delivering stops doing so during a recording. */
export function watchForDropouts(): void {
  let before: LinkStatus[] = [];
  session.subscribe((state) => {
    const links = state?.links ?? [];
    const wasOk = ({ settings }: LinkStatus): boolean =>
      before.some((link) => link.settings.port === settings.port && link.health === 'ok');
    if (state?.recording && links.some((link) => link.health !== 'ok' && wasOk(link))) playSound('trouble');
    before = links;
  });
}
