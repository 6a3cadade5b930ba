import { statSync } from 'node:fs';
import { attempt } from './attempt.ts';

/** The same for as long as a path leads to the same file. Empty if it leads to none. */
export function identityOf(path: string): string {
  const file = attempt(() => statSync(path, { bigint: true }));
  return file ? `${file.dev} ${file.ino}` : '';
}
