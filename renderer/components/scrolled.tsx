import type { ComponentChildren, JSX } from 'preact';

/** A part that scrolls when it has too little room, also from the keyboard. */
export function Scrolled({ look = '', children }: { look?: string; children: ComponentChildren }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: without it the keyboard cannot scroll.
    <div class={`scrolled ${look}`} tabIndex={0}>
      {children}
    </div>
  );
}
