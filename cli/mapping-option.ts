import { readFileSync } from 'node:fs';
import { type TableMapping, tableMappingSchema } from '../shared/protocols/table/mapping.ts';
import { QUANTITY_NAMES } from '../shared/protocols/table/quantities.ts';
import { UserError } from '../shared/user-error.ts';

export interface MappingFlags {
  map?: string[];
  mapping?: string;
  dateOrder?: TableMapping['dateOrder'];
  utcOffset?: number;
  headingReference?: TableMapping['headingReference'];
}

const ENTRY = /^(\w+)=(.+?)(?::([\w/*-]+))?$/s;

/** The file's mapping, with the single flags laid over it. */
export function mappingFromFlags({
  map = [],
  mapping: path,
  dateOrder,
  utcOffset,
  headingReference,
}: MappingFlags): TableMapping {
  const stored = path === undefined ? {} : checked(readJson(path), path);
  const columns = { ...stored.columns, ...Object.fromEntries(map.map(parseEntry)) };
  const settings = Object.entries({ dateOrder, utcOffsetH: utcOffset, headingReference }).filter(
    ([, value]) => value !== undefined,
  );
  return checked({ ...stored, ...Object.fromEntries(settings), columns }, '--map');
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
  try {
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new UserError(`${path} cannot be read as a mapping in JSON: ${(error as Error).message}`);
  }
}

function checked(mapping: unknown, origin: string): TableMapping {
  const { data, error } = tableMappingSchema.safeParse(mapping);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new UserError(`${origin}: ${path.length > 0 ? `${path.join('.')}: ` : ''}${message}`);
}
