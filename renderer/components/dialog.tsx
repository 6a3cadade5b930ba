import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { isBesideRefusedField } from './refused-field.ts';

interface DialogProps {
  title: string;
  /** Called on Escape. */
  onClose(): void;
  /** Called on Enter in a field, and by a `submit` button. */
  onSubmit?(): void;
  actions: ComponentChildren;
  wide?: boolean;
  children?: ComponentChildren;
}

/** A modal dialog, open for as long as it is rendered. Focus returns to where it was. */
export function Dialog({ title, onClose, onSubmit, actions, wide, children }: DialogProps): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);

  return (
    <dialog
      ref={element}
      class={wide ? 'dialog wide' : 'dialog'}
      aria-labelledby={titleId}
      onCancel={(event) => {
        event.preventDefault();
        onClose();
      }}
    >
      <form
        class="stack"
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          if (!isBesideRefusedField(event.currentTarget)) onSubmit?.();
        }}
      >
        <h2 id={titleId} class="dialog-title">
          {title}
        </h2>
        {children}
        <div class="row dialog-actions">{actions}</div>
      </form>
    </dialog>
  );
}
