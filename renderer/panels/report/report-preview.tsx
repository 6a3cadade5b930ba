import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ReportOptions } from '../../../shared/output/report/document/output-options.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Callout } from '../../components/callout.tsx';
import { Scrolled } from '../../components/scrolled.tsx';
import { messageOf } from '../../connection/notices.ts';
import { Job } from '../../state/catalogue/job.ts';

/** A pause in typing, after which the pages are made anew. */
const PAUSE_MS = 500;

interface PreviewProps {
  options: ReportOptions;
  preview(jobId: string, options: ReportOptions): Promise<string[]>;
}

/** The pages as the PDF will have them. They are pictures, so nothing in them can act. */
export function ReportPreview({ options, preview }: PreviewProps): JSX.Element {
  const asked = JSON.stringify(options);
  const [shown, setShown] = useState({ asked: '', urls: [] as string[], problem: '' });
  useEffect(() => {
    const job = new Job('Previewing');
    const make = async (): Promise<void> => {
      const pages = await job.run((jobId) => preview(jobId, options));
      if (!pages || job.signal.aborted) return;
      setShown({
        asked,
        problem: '',
        urls: pages.map((svg) => URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }))),
      });
    };
    const timer = setTimeout(
      () => make().catch((error) => setShown({ asked, urls: [], problem: messageOf(error) })),
      shown.asked ? PAUSE_MS : 0,
    );
    return () => {
      clearTimeout(timer);
      job.cancel();
    };
  }, [asked]);
  useEffect(() => () => shown.urls.forEach(URL.revokeObjectURL), [shown]);
  return (
    <section class="report-preview" aria-label="Preview" aria-busy={shown.asked !== asked}>
      <Scrolled>
        {shown.problem && <Callout tone="error">{withoutFlags(shown.problem)}</Callout>}
        {!shown.asked && <p class="muted">Making the preview…</p>}
        {shown.urls.map((url, i) => (
          <img key={i} src={url} alt={`Page ${i + 1} of ${shown.urls.length}`} />
        ))}
      </Scrolled>
    </section>
  );
}
