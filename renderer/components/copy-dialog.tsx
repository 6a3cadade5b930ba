import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Button } from './button.tsx';
import { Dialog } from './dialog.tsx';

const MOST_ROWS = 18;

export function CopyDialog({ title, text, onClose }: { title: string; text: string; onClose(): void }): JSX.Element {
  const field = useRef<HTMLTextAreaElement>(null);
  const [outcome, setOutcome] = useState('');
  async function copy(): Promise<void> {
    field.current?.select();
    try {
      await navigator.clipboard.writeText(text);
      setOutcome('Copied.');
    } catch {
      setOutcome('The text is selected: copy it with the keyboard.');
    }
  }
  const actions = (
    <>
      <span class="muted" role="status">
        {outcome}
      </span>
      <Button kind="primary" onClick={copy}>
        Copy
      </Button>
      <Button onClick={onClose}>Close</Button>
    </>
  );
  return (
    <Dialog wide title={title} onClose={onClose} actions={actions}>
      <textarea
        ref={field}
        class="control copied-text"
        aria-label={title}
        readOnly
        rows={Math.min(MOST_ROWS, text.split('\n').length)}
        value={text}
      />
    </Dialog>
  );
}
