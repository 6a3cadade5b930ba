import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { ReportOptions } from '../../../shared/output/report/document/output-options.ts';
import { Callout } from '../../components/callout.tsx';
import { Scrolled } from '../../components/scrolled.tsx';
import { useJob } from '../catalogue/job-progress.tsx';

/** A pause in typing, after which the pages are made anew. */
const PAUSE_MS = 500;

interface PreviewProps {
  options: ReportOptions;
  preview(jobId: string, options: ReportOptions): Promise<string[]>;
}

/** The pages as the PDF will have them. They are pictures, so nothing in them can act. */
export function ReportPreview({ options, preview }: PreviewProps): JSX.Element {
  const make = (jobId: string): Promise<string[]> => preview(jobId, options);
  const { running, result: pages, problem } = useJob('Previewing', make, [JSON.stringify(options)], PAUSE_MS);
  const urlOf = (svg: string): string => URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  const urls = useMemo(() => pages?.map(urlOf) ?? [], [pages]);
  useEffect(() => () => urls.forEach(URL.revokeObjectURL), [urls]);
  return (
    <section class="report-preview" aria-label="Preview" aria-busy={running !== null}>
      <Scrolled>
        <Callout tone="error">{problem}</Callout>
        {!pages && !problem && <p class="muted">Making the preview…</p>}
        {urls.map((url, i) => (
          <img key={i} src={url} alt={`Page ${i + 1} of ${urls.length}`} />
        ))}
      </Scrolled>
    </section>
  );
}
