import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { FileToRead } from '../../../shared/contract/catalogue.ts';
import { withoutFlags } from '../../../shared/text/without-flags.ts';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { api } from '../../connection/connection.ts';
import { messageOf } from '../../connection/notices.ts';
import { useSubmit } from '../../panels/catalogue/recording-dialogs.tsx';
import { FileReview } from '../../panels/import/file-review.tsx';
import { ImportFlow } from '../../state/catalogue/import-flow.ts';
import { readingOf } from '../../state/exploration/reference.ts';

interface ReadingProps {
  title: string;
  file: FileToRead;
  apply(file: FileToRead): Promise<unknown>;
  onClose(): void;
}

/** The import's review of one file, for a reference or for a file that a recording holds already. */
export function ReadingDialog({ title, file: { handle, ...options }, apply, onClose }: ReadingProps): JSX.Element {
  const [flow] = useState(() => Object.assign(new ImportFlow(null), { remove: onClose }));
  const [submit, problem] = useSubmit(onClose);
  useEffect(() => {
    api.inspectFile({ handle, ...options }).then(
      (inspection) => (flow.files.value = [{ handle, options, inspection }]),
      (error) => (flow.problem.value = messageOf(error)),
    );
  }, []);
  const [file] = flow.files.value;
  const ready = file?.inspection.problem === null;
  return (
    <Dialog
      wide
      title={title}
      onClose={onClose}
      onSubmit={() => ready && submit(() => apply(readingOf({ handle, ...file.options }, file.inspection)))}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" submit disabled={!ready}>
            Apply
          </Button>
        </>
      }
    >
      <div class="stack import-body">{file ? <FileReview flow={flow} file={file} /> : 'Reading the file…'}</div>
      {flow.problem.value && <Callout tone="error">{withoutFlags(flow.problem.value)}</Callout>}
      {problem}
    </Dialog>
  );
}
