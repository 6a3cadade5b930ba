import type { JSX } from 'preact';
import { Button } from '../components/button.tsx';
import { Callout } from '../components/callout.tsx';
import { attempt, dismiss, type Notice, notices } from '../connection/notices.ts';

function NoticeButtons({ notice }: { notice: Notice }): JSX.Element {
  const { action } = notice;
  function act(): void {
    dismiss(notice);
    void attempt(() => action?.run());
  }
  return (
    <>
      {action && <Button onClick={act}>{action.label}</Button>}
      <Button kind="quiet" icon="close" label="Dismiss" onClick={() => dismiss(notice)} />
    </>
  );
}

export function NoticeList(): JSX.Element {
  return (
    <section class="notices" aria-label="Notices" aria-live="polite">
      {notices.value.map((notice) => (
        <Callout key={notice.text} tone={notice.tone} actions={<NoticeButtons notice={notice} />}>
          {notice.text}
        </Callout>
      ))}
    </section>
  );
}
