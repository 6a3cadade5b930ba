import type { ComponentChildren, JSX } from 'preact';
import { Icon, type IconName } from './icon.tsx';
import { isBesideRefusedField } from './refused-field.ts';

interface ButtonProps {
  onClick?: () => void;
  kind?: 'plain' | 'primary' | 'danger' | 'quiet';
  icon?: IconName;
  /** The name of a button that shows only an icon, or whose text is ambiguous out of context. */
  label?: string;
  /** The key that does the same, shown on the button. */
  shortcut?: string;
  submit?: boolean;
  pressed?: boolean;
  disabled?: boolean;
  children?: ComponentChildren;
}

export function Button({ kind = 'plain', onClick, ...props }: ButtonProps): JSX.Element {
  // What stops, dismisses or toggles always works, and so does the plain button that leaves a dialog.
  function click({ currentTarget: button }: { currentTarget: Element }): void {
    const acts = kind === 'primary' || (kind === 'plain' && props.pressed === undefined && !button.closest('dialog'));
    if (!acts || !isBesideRefusedField(button)) onClick?.();
  }
  return (
    <button
      type={props.submit ? 'submit' : 'button'}
      class={`button ${kind}`}
      title={props.label}
      aria-label={props.label}
      aria-pressed={props.pressed}
      aria-keyshortcuts={props.shortcut}
      disabled={props.disabled}
      onClick={click}
    >
      {props.icon && <Icon name={props.icon} />}
      {props.children}
      {props.shortcut && (
        <span class="row" aria-hidden="true">
          <kbd>{props.shortcut}</kbd>
        </span>
      )}
    </button>
  );
}
