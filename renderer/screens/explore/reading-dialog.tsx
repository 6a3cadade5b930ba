import type { JSX } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import type { FileToRead } from '../../../shared/contract/catalogue.ts';
import { Callout } from '../../components/callout.tsx';
import { Closer, Dialog } from '../../components/dialog.tsx';
import { api } from '../../connection/connection.ts';
import { messageOf } from '../../connection/notices.ts';
import { FileReview } from '../../panels/import/file-review.tsx';
import { ImportFlow } from '../../state/catalogue/import-flow.ts';
import { readingOf } from '../../state/exploration/reference.ts';

interface ReadingProps {
  title: string;
  file: FileToRead;
  apply(file: FileToRead): Promise<unknown>;
}

/** The import's review of one file, for a reference or for a file that a recording holds already. */
export function ReadingDialog({ title, file: { handle, ...options }, apply }: ReadingProps): JSX.Element {
  const close = useContext(Closer);
  const [flow] = useState(() => Object.assign(new ImportFlow(null), { remove: close }));
  useEffect(() => {
    api.inspectFile({ handle, ...options }).then(
      (inspection) => (flow.files.value = [{ handle, options, inspection }]),
      (error) => (flow.problem.value = messageOf(error)),
    );
  }, []);
  const [file] = flow.files.value;
  const accept = (): unknown => apply(readingOf({ handle, ...file.options }, file.inspection));
  return (
    <Dialog wide title={title} accept="Apply" disabled={file?.inspection.problem !== null} onAccept={accept}>
      <div class="stack import-body">{file ? <FileReview flow={flow} file={file} /> : 'Reading the file…'}</div>
      <Callout tone="error">{flow.problem.value}</Callout>
    </Dialog>
  );
}
