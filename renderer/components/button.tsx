import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { attempt } from '../connection/notices.ts';
import { Icon, type IconName } from './icon.tsx';
import { isBesideRefusedField } from './refused-field.ts';

/** Runs what a button does, and shows why that failed: as a notice, or inside the dialog that holds the button. */
export const Runner = createContext<(action: () => unknown) => unknown>(attempt);

interface ButtonProps {
  onClick?(): unknown;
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
  const run = useContext(Runner);
  // What stops, dismisses or toggles always works, and so does the plain button that leaves a dialog.
  function click({ currentTarget: button }: { currentTarget: Element }): void {
    const acts = kind === 'primary' || (kind === 'plain' && props.pressed === undefined && !button.closest('dialog'));
    if ((!acts || !isBesideRefusedField(button)) && onClick) run(onClick);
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
