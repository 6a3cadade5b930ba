import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { type Profile, profileSchema } from '../../shared/compass/profile/profile.ts';
import type { DatabaseFormat } from './database-format.ts';
import { openForWriting } from './open-database.ts';
import { withStorageErrors } from './storage-errors.ts';

const PREFERENCES_FORMAT: DatabaseFormat = {
  noun: 'preferences file',
  /** "AZPR". */
  applicationId: 0x415a5052,
  migrations: [
    `CREATE TABLE entries (
      section TEXT NOT NULL,
      key TEXT NOT NULL,
      json TEXT NOT NULL,
      PRIMARY KEY (section, key)
    ) STRICT`,
  ],
};

export type Section = 'profiles' | 'window' | 'devices' | 'mappings';

/** JSON values by section and key. The file is opened on first use, so damage to it never stops a recording. */
export class PreferenceStore {
  readonly path: string;
  private database: Database | undefined;

  constructor(dataFolder: string) {
    this.path = join(dataFolder, 'preferences.sqlite');
  }

  /** Ordered by key. */
  entries(section: Section): [key: string, value: unknown][] {
    const sql = 'SELECT key, json FROM entries WHERE section = ? ORDER BY key COLLATE NOCASE';
    return this.use((database) => {
      const rows = database.prepare<[string], { key: string; json: string }>(sql).all(section);
      return rows.map(({ key, json }) => [key, JSON.parse(json)]);
    });
  }

  /** Ordered by name, which is their key. One saved by a newer version stays stored, and is not listed. */
  profiles(): Profile[] {
    if (!existsSync(this.path)) return [];
    return this.entries('profiles').flatMap(([, value]) => profileSchema.safeParse(value).data ?? []);
  }

  set(section: Section, key: string, value: unknown): void {
    const sql = 'INSERT OR REPLACE INTO entries VALUES (?, ?, ?)';
    this.use((database) => database.prepare(sql).run(section, key, JSON.stringify(value)));
  }

  delete(section: Section, key: string): void {
    this.use((database) => database.prepare('DELETE FROM entries WHERE section = ? AND key = ?').run(section, key));
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
  }

  private use<Result>(act: (database: Database) => Result): Result {
    if (!this.database) withStorageErrors(this.path, () => mkdirSync(dirname(this.path), { recursive: true }));
    const database = this.database ?? openForWriting(this.path, PREFERENCES_FORMAT);
    this.database = database;
    return withStorageErrors(this.path, () => act(database));
  }
}
