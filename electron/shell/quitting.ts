import { app, type BrowserWindow, dialog, powerMonitor } from 'electron';
import { onStopRequest } from '../desktop/stop-requests.ts';
import type { Workstation } from '../service/workstation.ts';

const STOP_AND_QUIT = 1;

/** Asks before a recording is ended by closing or quitting, and closes the recording before the app goes. */
export function guardQuitting(window: BrowserWindow, workstation: Workstation, log: (message: string) => void): void {
  let stage: 'running' | 'asking' | 'agreed' = 'running';

  // Quitting closes the window first, so this one guard serves both.
  window.on('close', async (event) => {
    if (stage === 'agreed' || !workstation.isRecording()) return;
    event.preventDefault();
    if (stage === 'asking') return;
    stage = 'asking';
    // Not the synchronous dialog, which would hold up the ports for as long as it is open.
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: 'A drive is being recorded.',
      detail: 'Quitting ends the recording. What has been recorded is kept.',
      buttons: ['Keep Recording', 'Stop and Quit'],
      defaultId: 0,
      cancelId: 0,
    });
    stage = response === STOP_AND_QUIT ? 'agreed' : 'running';
    if (stage === 'agreed') app.quit();
  });

  let isClosing = false;
  const closeAndExit = (event?: { preventDefault(): void }): void => {
    event?.preventDefault();
    if (isClosing) return;
    isClosing = true;
    workstation
      .close()
      .catch((error) => log(`While quitting: ${error}`))
      .finally(() => app.exit());
  };
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', closeAndExit);

  // When the system ends the session, nobody is there to be asked. Windows then sends no quit event, and may end the
  // process as soon as `session-end` returns, so a recording is closed while the question before it is held up.
  window.on('query-session-end', (event) => workstation.isRecording() && closeAndExit(event));
  window.on('session-end', () => closeAndExit());
  powerMonitor.on('shutdown', closeAndExit);
  onStopRequest('electron', () => closeAndExit());
}
