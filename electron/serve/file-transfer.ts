import { createReadStream, createWriteStream } from 'node:fs';
import { stat, statfs } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename, dirname, extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { GivenFile } from '../../shared/contract/host.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { FileHandles } from '../host/file-handles.ts';

/** An upload must not fill a disk that a recording may share. */
const SPARE_BYTES = 500e6;
/** A page that is shown can run nothing, and has no part in the workstation's origin. */
const REPORT_VIEWS: Record<string, Record<string, string>> = {
  '.pdf': { 'Content-Type': 'application/pdf', 'Content-Security-Policy': "frame-ancestors 'none'" },
  '.html': {
    'Content-Type': 'text/html; charset=utf-8',
    'Content-Security-Policy': "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'",
    'Cross-Origin-Opener-Policy': 'unsafe-none',
  },
};

/** Streams the request's body to a temporary file. One that breaks off leaves nothing behind. */
export async function receiveUpload(
  files: FileHandles,
  givenName: string,
  request: IncomingMessage,
): Promise<GivenFile> {
  const sizeBytes = Number(request.headers['content-length']);
  if (!(sizeBytes >= 0)) throw new UserError(`The upload of ${givenName} does not state its length.`);
  const folder = queryOf(request).get('into');
  const handle = folder ?? files.reserve(givenName, 'source');
  const { path, name } = folder ? { path: files.placeIn(folder, givenName), name: givenName } : files.source(handle);
  try {
    const disk = await statfs(dirname(path));
    if (sizeBytes > 0 && sizeBytes + Math.min(SPARE_BYTES, 10 * sizeBytes) > disk.bavail * disk.bsize) {
      throw new UserError(
        `There is no room for ${name} in the server's temporary folder. Free some space, or set TMPDIR.`,
      );
    }
    await pipeline(request, createWriteStream(path));
    return { handle, name, sizeBytes };
  } catch (error) {
    await files.release(handle);
    throw error;
  }
}

/** Streams a file that was written for the user: once, unless asked to `keep` it, or to `view` it as a report. */
export async function sendDownload(files: FileHandles, handle: string, response: ServerResponse): Promise<void> {
  const path = files.target(handle);
  const encodedName = [...Buffer.from(basename(path))].map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
  const query = queryOf(response.req);
  const shown = query.has('view') ? REPORT_VIEWS[extname(path)] : undefined;
  try {
    response.writeHead(200, {
      'Content-Type': 'application/octet-stream',
      'Content-Length': (await stat(path)).size,
      'Content-Disposition': `${shown ? 'inline' : 'attachment'}; filename*=UTF-8''${encodedName}`,
      ...shown,
    });
    await pipeline(createReadStream(path), response);
  } finally {
    if (!shown && !query.has('keep')) await files.release(handle);
  }
}

function queryOf({ url = '' }: IncomingMessage): URLSearchParams {
  return new URLSearchParams(url.split('?')[1]);
}
