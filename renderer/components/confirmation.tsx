import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { Button } from './button.tsx';
import { Dialog } from './dialog.tsx';

interface Question {
  title: string;
  text: string;
  /** The labels of the two buttons. */
  accept: string;
  decline: string;
}

const pending = signal<(Question & { answer(accepted: boolean): void }) | null>(null);

/** Asks before something that is hard to undo. Escape and a stray Enter both decline. */
export function confirmed(question: Question): Promise<boolean> {
  pending.peek()?.answer(false);
  return new Promise((resolve) => {
    const answer = (accepted: boolean): void => {
      pending.value = null;
      resolve(accepted);
    };
    pending.value = { ...question, answer };
  });
}

export function ConfirmationDialog(): JSX.Element | null {
  if (!pending.value) return null;
  const { title, text, accept, decline, answer } = pending.value;
  const actions = (
    <>
      <Button onClick={() => answer(false)}>{decline}</Button>
      <Button kind="primary" onClick={() => answer(true)}>
        {accept}
      </Button>
    </>
  );
  return (
    <Dialog title={title} onClose={() => answer(false)} actions={actions}>
      <p class="muted">{text}</p>
    </Dialog>
  );
}
