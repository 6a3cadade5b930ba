import type { ComponentChildren, JSX } from 'preact';

interface CardProps {
  title: string;
  /** Controls or a status, at the right of the title. */
  actions?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

export function Card({ title, actions, children, class: extraClass = '' }: CardProps): JSX.Element {
  return (
    <section class={`card ${extraClass}`} aria-label={title}>
      <div class="card-header">
        <h2>{title}</h2>
        {actions && <div class="row">{actions}</div>}
      </div>
      {children}
    </section>
  );
}
