import type { ComponentChildren, JSX } from 'preact';
import { Icon, type Tone } from './icon.tsx';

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
