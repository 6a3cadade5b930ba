import type { ComponentChildren, JSX } from 'preact';
import type { Tone } from '../connection/notices.ts';
import { Icon } from './icon.tsx';

export function Badge({ tone, children }: { tone: Tone; children: ComponentChildren }): JSX.Element {
  return (
    <span class={`badge tone-${tone}`}>
      <Icon name={tone} />
      {children}
    </span>
  );
}

export function SimulatedBadge(): JSX.Element {
  return <span class="badge simulated">SIMULATED</span>;
}
