import { app, type BrowserWindow, dialog } from 'electron';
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

  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    workstation
      .close()
      .catch((error) => log(`While quitting: ${error}`))
      .finally(() => app.exit());
  });
}
