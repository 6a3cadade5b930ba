import { existsSync, mkdirSync, mkdtempSync, renameSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import { Drafts } from '../storage/drafts.ts';
import { clearSideFiles } from '../storage/open-database.ts';
import { RecordingWriter } from '../storage/recording-writer.ts';
import type { LogFile } from './log-file.ts';

/** One megabyte, between which the ports are read. */
const PAGES_PER_STEP = 256;

/** The temporary folder is often on another disk, or in memory. */
export function temporaryPathFor(path: string): string {
  return join(mkdtempSync(join(tmpdir(), 'azimuth-rescue-')), basename(path));
}

/**
 * Gives a writer on a whole copy of a recording whose file was deleted, moved or replaced: the open connection can
 * still read it. Nothing may be committed meanwhile. If this fails, the old writer stays open.
 */
export async function rescueDeleted(file: LogFile): Promise<RecordingWriter> {
  await file.release();
  if (file.whereabouts() === 'side file gone') {
    // Closing merges the log into the file, through the handles that are still open.
    file.writer.close();
    return reopen(file.writer.path);
  }
  // The folder may have gone too, and is made again. If the folder above it has, so has the disk.
  const isDiskThere = existsSync(dirname(dirname(file.realPath)));
  const elsewhere = (): Promise<RecordingWriter> => copyTo(file, temporaryPathFor(file.realPath));
  return isDiskThere ? copyTo(file, file.realPath).catch(elsewhere) : elsewhere();
}

async function copyTo({ writer }: LogFile, wanted: string): Promise<RecordingWriter> {
  mkdirSync(dirname(wanted), { recursive: true });
  const drafts = new Drafts(dirname(wanted));
  try {
    const draft = drafts.next();
    await writer.database.backup(draft, { progress: () => PAGES_PER_STEP });
    const path = unusedPath(wanted);
    writer.close();
    clearSideFiles(path);
    renameSync(draft, path);
    return reopen(path);
  } finally {
    drafts.removeAll();
  }
}

function reopen(path: string): RecordingWriter {
  const writer = new RecordingWriter(path);
  writer.database.pragma('user_version');
  return writer;
}

/** Whatever has taken the name since is not ours to replace. */
function unusedPath(wanted: string): string {
  const ending = extname(wanted);
  let path = wanted;
  for (let copy = 1; existsSync(path); copy++)
    path = `${wanted.slice(0, wanted.length - ending.length)}-rescued${copy > 1 ? `-${copy}` : ''}${ending}`;
  return path;
}
