import type { JSX } from 'preact';
import { Button } from '../components/button.tsx';
import { Callout } from '../components/callout.tsx';
import { dismiss, notices } from '../connection/notices.ts';

export function NoticeList(): JSX.Element {
  return (
    <section class="notices" aria-label="Notices" aria-live="polite">
      {notices.value.map((notice) => (
        <Callout
          key={notice.text}
          tone={notice.tone}
          actions={<Button kind="quiet" icon="close" label="Dismiss" onClick={() => dismiss(notice)} />}
        >
          {notice.text}
        </Callout>
      ))}
    </section>
  );
}
