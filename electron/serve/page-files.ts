import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join, relative, sep } from 'node:path';
import { UserError } from '../../shared/text/user-error.ts';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

export type Page = Map<string, { type: string; bytes: Buffer }>;

/** The built renderer by URL path, read once. A request is looked up here and never becomes a path on disk. */
export function readPageFiles(folder: string): Page {
  if (!existsSync(join(folder, 'index.html'))) {
    throw new UserError(`The window has not been built into ${folder}. Run: npm run build`);
  }
  const files: Page = new Map();
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const path = join(entry.parentPath, entry.name);
    const name = relative(folder, path).replaceAll(sep, '/');
    const type = CONTENT_TYPES[extname(path)] ?? 'application/octet-stream';
    files.set(name === 'index.html' ? '/' : `/${name}`, { type, bytes: readFileSync(path) });
  }
  return files;
}
