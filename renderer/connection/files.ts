import { type FileRequest, type GivenFile, LARGEST_SMALL_FILE_BYTES } from '../../shared/contract/host.ts';
import { FILES_PATH } from '../../shared/contract/wire.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { api } from './connection.ts';

/** A folder that was given to a browser, which knows no path for it. */
export interface DroppedFolder {
  name: string;
  members: { path: string; file: File }[];
}

export type ChosenFile = File | GivenFile | DroppedFolder;

/** The one way to ask for files or a folder. None when the user cancels. `giveFiles` takes what it gives. */
export async function chooseFiles(request: FileRequest = {}): Promise<ChosenFile[]> {
  if (window.azimuthBridge) return api.chooseFiles(request);
  const { pick = 'files', extensions = [] } = request;
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    accept: extensions.map((extension) => `.${extension}`).join(','),
    multiple: pick === 'files',
    webkitdirectory: pick === 'folder',
  });
  const files = await new Promise<File[]>((resolve) => {
    input.onchange = () => resolve([...(input.files ?? [])]);
    input.oncancel = () => resolve([]);
    input.click();
  });
  if (pick !== 'folder' || files.length === 0) return files;
  const [name] = files[0].webkitRelativePath.split('/');
  return [{ name, members: files.map((file) => ({ path: file.webkitRelativePath.slice(name.length + 1), file })) }];
}

/** Asks for a file that the page reads itself, such as `a logo`. Null when the user cancels. */
export async function chooseSmallFile(
  what: string,
  extensions: string[],
  largestBytes = LARGEST_SMALL_FILE_BYTES,
): Promise<{ name: string; bytes: Uint8Array } | null> {
  const [file] = (await chooseFiles({ pick: 'file', extensions })) as (File | GivenFile)[];
  if (!file) return null;
  const { name } = file;
  try {
    if ((file instanceof File ? file.size : file.sizeBytes) > largestBytes)
      throw new UserError(`${name} is too large to be ${what}. Choose its .${extensions.join(' or .')} file.`);
    const bytes =
      file instanceof File ? new Uint8Array(await file.arrayBuffer()) : await api.readSmallFile(file.handle);
    return { name, bytes };
  } finally {
    if (!(file instanceof File)) await api.releaseFiles([file.handle]);
  }
}

/** Must be called during the drop, after which the browser takes the items back. */
export function droppedFiles({ files, items }: DataTransfer): Promise<ChosenFile[]> {
  const entries = [...items].filter(({ kind }) => kind === 'file').map((item) => item.webkitGetAsEntry());
  return Promise.all(
    [...files].map(async (file, i) => {
      const entry = entries[i];
      return entry?.isDirectory && !window.azimuthBridge
        ? { name: file.name, members: await membersOf(entry as FileSystemDirectoryEntry, '') }
        : file;
    }),
  );
}

async function membersOf(folder: FileSystemDirectoryEntry, prefix: string): Promise<DroppedFolder['members']> {
  const reader = folder.createReader();
  const members: DroppedFolder['members'] = [];
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return members;
    for (const entry of entries) {
      const path = prefix + entry.name;
      if (entry.isDirectory) members.push(...(await membersOf(entry as FileSystemDirectoryEntry, `${path}/`)));
      else members.push({ path, file: await new Promise((ok, fail) => (entry as FileSystemFileEntry).file(ok, fail)) });
    }
  }
}

/** Makes files readable by the main process, which a browser does by uploading them. */
export async function giveFiles(
  files: ChosenFile[],
  onProgress: (share: number) => void,
  signal: AbortSignal,
): Promise<GivenFile[]> {
  const sizeOf = (file: ChosenFile): number => {
    if ('members' in file) return file.members.reduce((sum, member) => sum + member.file.size, 0);
    return file instanceof File ? file.size : 0;
  };
  const totalBytes = files.reduce((sum, file) => sum + sizeOf(file), 0);
  const given: GivenFile[] = [];
  let doneBytes = 0;
  const send = async (file: File, address: string): Promise<GivenFile> => {
    signal.throwIfAborted();
    const sent = await upload(file, address, (bytes) => onProgress((doneBytes + bytes) / totalBytes), signal);
    doneBytes += file.size;
    return sent;
  };
  try {
    for (const file of files) {
      if ('members' in file) {
        const handle = await api.reserveFolder(file.name);
        given.push({ handle, name: file.name, sizeBytes: sizeOf(file) });
        for (const member of file.members) await send(member.file, `${encodeURIComponent(member.path)}?into=${handle}`);
      } else if (!(file instanceof File)) given.push(file);
      else if (window.azimuthBridge) given.push(...(await window.azimuthBridge.giveFiles([file])));
      else given.push(await send(file, encodeURIComponent(file.name)));
    }
    return given;
  } catch (error) {
    await api.releaseFiles(given.map((file) => file.handle));
    throw error;
  }
}

/** Asks where to save, and has `write` fill that handle. False when the user cancels. `keep` is for `openSavedReport`. */
export async function saveFile(
  suggestedName: string,
  write: (handle: string) => Promise<unknown>,
  keep = false,
): Promise<boolean> {
  const handle = await api.chooseSaveTarget(suggestedName);
  if (handle === null) return false;
  try {
    await write(handle);
  } catch (error) {
    await api.releaseFiles([handle]);
    throw error;
  }
  const href = `${FILES_PATH}${handle}${keep ? '?keep' : ''}`;
  if (!window.azimuthBridge) Object.assign(document.createElement('a'), { href, download: '' }).click();
  else if (!keep) await api.releaseFiles([handle]);
  return true;
}

export async function openSavedReport(handle: string): Promise<void> {
  if (window.azimuthBridge) await api.openSavedReport(handle);
  else open(`${FILES_PATH}${handle}?view`, '_blank', 'noopener');
}

export function saveBytes(suggestedName: string, content: Uint8Array | string): Promise<boolean> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content);
  return saveFile(suggestedName, (handle) => api.writeFile(handle, bytes));
}

/** `fetch` cannot report the progress of an upload. */
function upload(
  file: File,
  address: string,
  onBytes: (bytes: number) => void,
  signal: AbortSignal,
): Promise<GivenFile> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', FILES_PATH + address);
    request.upload.onprogress = ({ loaded }) => onBytes(loaded);
    request.onload = () =>
      request.status === 200 ? resolve(JSON.parse(request.responseText)) : reject(new UserError(request.responseText));
    request.onerror = () =>
      reject(new UserError(`${file.name} could not be sent. Check that it is still there, and try again.`));
    request.onabort = () => reject(signal.reason);
    signal.addEventListener('abort', () => request.abort());
    request.send(file);
  });
}
