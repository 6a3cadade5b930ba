import type { ComponentChildren, JSX } from 'preact';

/** A part that scrolls when it has too little room, also from the keyboard. */
export function Scrolled({
  class: extraClass = '',
  children,
}: {
  class?: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: without it the keyboard cannot scroll.
    <div class={`scrolled ${extraClass}`} tabIndex={0}>
      {children}
    </div>
  );
}
