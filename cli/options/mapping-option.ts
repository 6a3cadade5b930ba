import { basename } from 'node:path';
import { explainingFailure } from '../../electron/import/bytes/file-source.ts';
import type { FileToOpen } from '../../electron/import/opened-input.ts';
import type { TableMapping } from '../../shared/decode/tables/mapping/mapping.ts';
import { tableMappingSchema } from '../../shared/decode/tables/mapping/mapping-schema.ts';
import { QUANTITY_NAMES } from '../../shared/decode/tables/mapping/quantities.ts';
import { UserError } from '../../shared/text/user-error.ts';
import { parseJson } from '../../shared/text/versioned-json.ts';
import { readJsonText } from './json-file.ts';

export interface MappingFlags {
  map?: string[];
  mapping?: string;
  dateOrder?: TableMapping['dateOrder'];
  utcOffset?: number;
  headingReference?: TableMapping['headingReference'];
}

const ENTRY = /^(\w+)=(.+?)(?::([\w/*-]+))?$/s;

/** The mapping for all tables, and the files, each with a mapping of its own if an entry is for it alone. */
export function mappingsFromFlags(paths: string[], flags: MappingFlags): { shared: TableMapping; files: FileToOpen[] } {
  const { map = [], mapping: storedPath, dateOrder, utcOffset, headingReference } = flags;
  const stored = storedPath === undefined ? {} : checked(readJson(storedPath), storedPath);
  const settings = Object.entries({ dateOrder, utcOffsetH: utcOffset, headingReference }).filter(
    ([, value]) => value !== undefined,
  );
  const withEntries = (base: TableMapping, entries: string[]): TableMapping =>
    checked({ ...base, columns: { ...base.columns, ...Object.fromEntries(entries.map(parseEntry)) } }, '--map');
  const entryFor = (path: string, entry: string): string[] =>
    [...new Set([path, basename(path)])].flatMap((name) =>
      entry.startsWith(`${name}:`) ? entry.slice(name.length + 1) : [],
    );
  const general = map.filter((entry) => paths.every((path) => entryFor(path, entry).length === 0));
  return {
    shared: withEntries({ ...stored, ...Object.fromEntries(settings) }, general),
    files: paths.map((path) => {
      const own = map.flatMap((entry) => entryFor(path, entry));
      return own.length > 0 ? { path, mapping: withEntries({}, own) } : { path };
    }),
  };
}

function parseEntry(entry: string): [string, { column: string; unit?: string } | null] {
  const [, name, column, unit] = ENTRY.exec(entry) ?? [];
  if (!name)
    throw new UserError(`--map ${entry}: write it as QUANTITY=COLUMN or QUANTITY=COLUMN:UNIT, such as speed=v:km/h.`);
  const quantity = QUANTITY_NAMES.find((known) => known.toLowerCase() === name.toLowerCase());
  if (!quantity)
    throw new UserError(`--map ${entry}: "${name}" is no quantity. Choose one of: ${QUANTITY_NAMES.join(', ')}.`);
  return [quantity, column === 'none' ? null : { column, unit }];
}

function readJson(path: string): unknown {
  return parseJson(
    explainingFailure(path, () => readJsonText(path)),
    (fault) => `${path} is not a mapping: it is not JSON ${fault}. Correct it there.`,
  );
}

function checked(mapping: unknown, origin: string): TableMapping {
  const { data, error } = tableMappingSchema.safeParse(mapping);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new UserError(`${origin}: ${path.length > 0 ? `${path.join('.')}: ` : ''}${message}`);
}
