import type { GivenFile } from '../../shared/contract/host.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { FILES_PATH } from '../../shared/transport/wire.ts';
import { api } from './connection.ts';

/** Asks for files that the page reads itself. None when the user cancels. */
export function pickLocalFiles({ accept = '', multiple = false } = {}): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
  return new Promise((resolve) => {
    input.onchange = () => resolve([...(input.files ?? [])]);
    input.oncancel = () => resolve([]);
    input.click();
  });
}

/** Asks for files that the main process will read. The desktop's dialog gives handles; a browser's needs `giveFiles`. */
export function chooseFiles(): Promise<(File | GivenFile)[]> {
  return window.azimuthBridge ? api.chooseFiles() : pickLocalFiles({ multiple: true });
}

/** Makes files readable by the main process, which a browser does by uploading them. */
export async function giveFiles(
  files: (File | GivenFile)[],
  onProgress: (share: number) => void,
  signal: AbortSignal,
): Promise<GivenFile[]> {
  const totalBytes = files.reduce((sum, file) => sum + (file instanceof File ? file.size : 0), 0);
  const given: GivenFile[] = [];
  let doneBytes = 0;
  try {
    for (const file of files) {
      signal.throwIfAborted();
      if (!(file instanceof File)) given.push(file);
      else if (window.azimuthBridge) given.push(...(await window.azimuthBridge.giveFiles([file])));
      else {
        given.push(await upload(file, (bytes) => onProgress((doneBytes + bytes) / totalBytes), signal));
        doneBytes += file.size;
      }
    }
    return given;
  } catch (error) {
    await api.releaseFiles(given.map((file) => file.handle));
    throw error;
  }
}

/** Asks where to save, and has `write` fill that handle. False when the user cancels. */
export async function saveFile(suggestedName: string, write: (handle: string) => Promise<unknown>): Promise<boolean> {
  const handle = await api.chooseSaveTarget(suggestedName);
  if (handle === null) return false;
  try {
    await write(handle);
  } catch (error) {
    await api.releaseFiles([handle]);
    throw error;
  }
  if (window.azimuthBridge) await api.releaseFiles([handle]);
  else Object.assign(document.createElement('a'), { href: FILES_PATH + handle, download: '' }).click();
  return true;
}

export function saveBytes(suggestedName: string, content: Uint8Array | string): Promise<boolean> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content);
  return saveFile(suggestedName, (handle) => api.writeFile(handle, bytes));
}

/** `fetch` cannot report the progress of an upload. */
function upload(file: File, onBytes: (bytes: number) => void, signal: AbortSignal): Promise<GivenFile> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', FILES_PATH + encodeURIComponent(file.name));
    request.upload.onprogress = ({ loaded }) => onBytes(loaded);
    request.onload = () =>
      request.status === 200 ? resolve(JSON.parse(request.responseText)) : reject(new UserError(request.responseText));
    request.onerror = () =>
      reject(new UserError(`${file.name} could not be sent. If it is a folder, choose the files inside it.`));
    request.onabort = () => reject(signal.reason);
    signal.addEventListener('abort', () => request.abort());
    request.send(file);
  });
}
