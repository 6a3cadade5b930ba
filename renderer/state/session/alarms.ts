import type { LinkStatus } from '../../../shared/contract/link.ts';
import { answers } from './live-analyst.ts';
import { comparison } from './live-feed.ts';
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

/** Sounds once for each kind of fault in a recording, since the driver is watching the road. */
export function watchForFaults(): void {
  const sounded = new Set<string>();
  answers.subscribe(() => {
    const id = session.peek()?.recording?.id;
    if (!id) return;
    const before = sounded.size;
    for (const { name, faults } of comparison.peek().sources)
      for (const { kind } of faults) sounded.add(`${id} ${name} ${kind}`);
    if (sounded.size > before) playSound('trouble');
  });
}
