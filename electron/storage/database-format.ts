import type { Database } from 'better-sqlite3';
import packageJson from '../../package.json' with { type: 'json' };

/** One kind of SQLite file of ours. */
export interface DatabaseFormat {
  /** What to call it in a message, such as `recording`. */
  noun: string;
  applicationId: number;
  /** Knows such a file by its first bytes, read as Latin-1, when its header is damaged. */
  isLike?(head: string): boolean;
  /** The script at index n takes version n to n + 1. A released script is never edited. */
  migrations: string[];
}

const MIGRATIONS_TABLE = `CREATE TABLE IF NOT EXISTS migrations (
  version INTEGER PRIMARY KEY,
  applied_utc_s REAL NOT NULL,
  software TEXT NOT NULL
) STRICT`;

/** Brings a database, which may be empty, to the format's latest version in one transaction. */
export function migrate(database: Database, format: DatabaseFormat): void {
  const storedVersion = (): number => database.pragma('user_version', { simple: true }) as number;
  if (storedVersion() === format.migrations.length) return;
  database
    .transaction(() => {
      database.exec(MIGRATIONS_TABLE);
      const note = database.prepare('INSERT INTO migrations VALUES (?, ?, ?)');
      for (let version = storedVersion(); version < format.migrations.length; version++) {
        database.exec(format.migrations[version]);
        note.run(version + 1, Date.now() / 1000, packageJson.version);
      }
      database.pragma(`application_id = ${format.applicationId}`);
      database.pragma(`user_version = ${format.migrations.length}`);
    })
    .immediate();
}
