import { Dialog, showDialog } from './dialog.tsx';

interface Question {
  title: string;
  text: string;
  /** The labels of the two buttons. */
  accept: string;
  decline: string;
}

/** Asks before something that is hard to undo. Escape and a stray Enter both decline. */
export async function confirmed({ text, ...words }: Question): Promise<boolean> {
  let accepted = false;
  await showDialog(
    <Dialog {...words} onAccept={() => (accepted = true)}>
      <p class="muted">{text}</p>
    </Dialog>,
  );
  return accepted;
}
