import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { Icon } from '../components/icon.tsx';
import { onEvent } from '../connection/connection.ts';
import { droppedFiles } from '../connection/files.ts';
import { attempt } from '../connection/notices.ts';
import { JobDialog } from '../panels/catalogue/job-progress.tsx';
import { ImportDialog } from '../panels/import/import-dialog.tsx';
import { currentImport, importFiles, openFiles, openFolder } from '../state/catalogue/import-flow.ts';
import { saving } from '../state/catalogue/saving.ts';

/** Each element that the pointer crosses sends its own enter and leave. */
const dragDepth = signal(0);

function onFileDrag(type: 'dragenter' | 'dragleave' | 'dragover' | 'drop', act: (data: DataTransfer) => void): void {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    // Or the browser would leave the page to show the file.
    event.preventDefault();
    act(event.dataTransfer);
  });
}

onFileDrag('dragenter', () => dragDepth.value++);
onFileDrag('dragleave', () => dragDepth.value--);
onFileDrag('dragover', () => {});
onFileDrag('drop', (data) => {
  dragDepth.value = 0;
  attempt(async () => importFiles(await droppedFiles(data)));
});
onEvent('filesOpened', (files) => importFiles(files));
onEvent('menuCommand', (command) => {
  if (command === 'open') void openFiles();
  if (command === 'open-folder') void openFolder();
});

/** Files come in and go out on every screen. */
export function FileIntake(): JSX.Element {
  const flow = currentImport.value;
  return (
    <>
      {dragDepth.value > 0 && (
        <div class="drop-target">
          <Icon name="upload" />
          Drop to import
        </div>
      )}
      {flow && <ImportDialog flow={flow} />}
      {saving.value && <JobDialog title={`Saving ${saving.value.what}`} job={saving.value.job} />}
    </>
  );
}
