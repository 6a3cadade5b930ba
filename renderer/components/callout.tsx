import { type ComponentChildren, type JSX, toChildArray } from 'preact';
import { useState } from 'preact/hooks';
import { withoutFlags } from '../../shared/text/without-flags.ts';
import { messageOf, type Tone } from '../connection/notices.ts';
import { Icon } from './icon.tsx';

interface CalloutProps {
  tone: Tone;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

/** A sentence that stays for as long as it is true, or nothing without one. For what has just happened, use `notify`. */
export function Callout({ tone, actions, children }: CalloutProps): JSX.Element | null {
  if (!children) return null;
  const parts = toChildArray(children).map((part) => (typeof part === 'string' ? withoutFlags(part) : part));
  return (
    <div class={`callout tone-${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon name={tone} />
      <div class="callout-text">{parts}</div>
      {actions}
    </div>
  );
}

/** For a failure that belongs beside its control. `attempt` tells whether the action succeeded. */
export function useProblem(): [problem: string, attempt: (action: () => unknown) => Promise<boolean>] {
  const [problem, setProblem] = useState('');
  async function attempt(action: () => unknown): Promise<boolean> {
    setProblem('');
    try {
      await action();
      return true;
    } catch (error) {
      setProblem(messageOf(error));
      return false;
    }
  }
  return [problem, attempt];
}
