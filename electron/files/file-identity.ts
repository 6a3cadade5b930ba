import { statSync } from 'node:fs';

/** The same for as long as a path leads to the same file. Empty if it leads to none. */
export function identityOf(path: string): string {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return '';
  }
}
