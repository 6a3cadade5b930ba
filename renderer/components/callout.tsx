import type { ComponentChildren, JSX } from 'preact';
import type { Tone } from '../connection/notices.ts';
import { Icon } from './icon.tsx';

interface CalloutProps {
  tone: Tone;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

/** A sentence that stays for as long as it is true. For something that has just happened, use `notify`. */
export function Callout({ tone, actions, children }: CalloutProps): JSX.Element {
  return (
    <div class={`callout tone-${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon name={tone} />
      <div class="callout-text">{children}</div>
      {actions}
    </div>
  );
}
