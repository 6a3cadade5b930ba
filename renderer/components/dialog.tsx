import { signal } from '@preact/signals';
import { type ComponentChildren, type ComponentProps, createContext, type JSX } from 'preact';
import { useContext, useErrorBoundary, useId, useLayoutEffect, useRef } from 'preact/hooks';
import { messageOf, notify } from '../connection/notices.ts';
import { Button, Runner } from './button.tsx';
import { Callout, useProblem } from './callout.tsx';
import { Form } from './fields.tsx';
import { isBesideRefusedField } from './refused-field.ts';

/** Closes the dialog that `showDialog` opened. */
export const Closer = createContext((): void => {});

const shown = signal<{ key: string; dialog: JSX.Element; lasts: boolean; close(): void }[]>([]);

/** Opens a dialog, in place of any other of its kind. Settles when it has closed. */
export function showDialog(dialog: JSX.Element, { lasts = false } = {}): Promise<void> {
  closeDialogs(dialog.type);
  return new Promise((resolve) => {
    const key = crypto.randomUUID();
    function close(): void {
      shown.value = shown.peek().filter((other) => other.key !== key);
      resolve();
    }
    shown.value = [...shown.peek(), { key, dialog, lasts, close }];
  });
}

/** Those of one kind, or else all. */
export function closeDialogs(kind?: JSX.Element['type']): void {
  for (const { dialog, close } of shown.peek()) if (!kind || dialog.type === kind) close();
}

/** All but those that last, which hold typed work that belongs to no open recording. */
export function closePassingDialogs(): void {
  for (const { lasts, close } of shown.peek()) if (!lasts) close();
}

/** A fault in a dialog must not take the status bar, and with it the recording, from the user. */
export function ShownDialogs(): JSX.Element[] {
  useErrorBoundary((error) => {
    console.error(error);
    closeDialogs();
    notify(`The dialog met a fault. ${messageOf(error)}`, 'error');
  });
  return shown.value.map(({ key, dialog, close }) => (
    <Closer.Provider key={key} value={close}>
      {dialog}
    </Closer.Provider>
  ));
}

interface DialogProps extends Pick<ComponentProps<typeof Button>, 'kind' | 'icon' | 'disabled'> {
  title: string;
  /** The label of the button that Enter presses, which `kind`, `icon` and `disabled` are for. */
  accept?: string;
  /** Once it has succeeded, a dialog of `showDialog` closes. */
  onAccept?(): unknown;
  /** The label of the button that does what Escape does. Null leaves it out. */
  decline?: string | null;
  /** For a dialog that is rendered by its owner, and not by `showDialog`. */
  onDecline?(): void;
  /** More buttons, before those two. */
  actions?: ComponentChildren;
  wide?: boolean;
  children?: ComponentChildren;
}

/**
 * A modal dialog, open for as long as it is rendered. Focus returns to where it was.
 * A failure stays in the dialog, with what was typed, because a notice would lie behind it.
 */
export function Dialog({ title, accept, onAccept, actions, wide, children, ...props }: DialogProps): JSX.Element {
  const close = useContext(Closer);
  const { decline = accept ? 'Cancel' : 'Close', onDecline = close, kind = 'primary', icon, disabled } = props;
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const [problem, attempt] = useProblem();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  async function submit(form: HTMLFormElement): Promise<void> {
    if (accept && !isBesideRefusedField(form) && (await attempt(() => onAccept?.()))) close();
  }

  return (
    <dialog
      ref={element}
      class={wide ? 'dialog wide' : 'dialog'}
      aria-labelledby={titleId}
      onCancel={(event) => {
        event.preventDefault();
        onDecline();
      }}
    >
      <Runner.Provider value={attempt}>
        <Form class="stack" onSubmit={submit}>
          <h2 id={titleId} class="dialog-title">
            {title}
          </h2>
          {children}
          <Callout tone="error">{problem}</Callout>
          <div class="row dialog-actions">
            {actions}
            {actions && accept && <span class="push-right" />}
            {decline && <Button onClick={onDecline}>{decline}</Button>}
            {accept && (
              <Button submit kind={kind} icon={icon} disabled={disabled}>
                {accept}
              </Button>
            )}
          </div>
        </Form>
      </Runner.Provider>
    </dialog>
  );
}
