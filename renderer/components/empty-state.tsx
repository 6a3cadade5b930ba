import type { ComponentChildren, JSX } from 'preact';
import { Icon, type IconName } from './icon.tsx';

interface EmptyStateProps {
  icon: IconName;
  title: string;
  actions?: ComponentChildren;
  /** What to do about it. */
  children: ComponentChildren;
}

export function EmptyState({ icon, title, actions, children }: EmptyStateProps): JSX.Element {
  return (
    <div class="empty-state">
      <Icon name={icon} />
      <p class="empty-title">{title}</p>
      <p class="empty-text">{children}</p>
      {actions && <div class="row">{actions}</div>}
    </div>
  );
}
