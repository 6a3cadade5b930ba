import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { referenceReadingSchema } from '../../shared/contract/catalogue.ts';
import { writeAtomically } from '../files/write-atomically.ts';
import type { Shelved } from './task.ts';

const keptSchema = referenceReadingSchema.extend({ name: z.string() });
export type ReferenceFile = z.infer<typeof keptSchema> & { path: string };

/** A copy of a recording's reference trajectory lies in the data folder, since its verdict rests on that file too. */
function folderOf({ dataFolder, id }: Shelved): string {
  return join(dataFolder, 'references', id);
}

/** Null if there is none, or it cannot be read. */
export function keptReference(shelved: Shelved): ReferenceFile | null {
  try {
    const kept = keptSchema.parse(JSON.parse(readFileSync(join(folderOf(shelved), 'reading.json'), 'utf8')));
    const path = join(folderOf(shelved), 'file', basename(kept.name));
    return existsSync(path) ? { ...kept, path } : null;
  } catch {
    return null;
  }
}

export function forgetReference(shelved: Shelved): void {
  rmSync(folderOf(shelved), { recursive: true, force: true });
}

/** The earlier one stays until the copy is whole. */
export function keepReference(shelved: Shelved, { path, ...reading }: ReferenceFile): void {
  const draft = `${folderOf(shelved)}.draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(join(draft, 'file'), { recursive: true });
  cpSync(path, join(draft, 'file', basename(reading.name)), { recursive: true, dereference: true });
  writeAtomically(join(draft, 'reading.json'), [JSON.stringify(reading)]);
  forgetReference(shelved);
  renameSync(draft, folderOf(shelved));
}
