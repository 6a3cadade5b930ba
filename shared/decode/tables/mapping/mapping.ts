import type { z } from 'zod';
import type { tableMappingSchema } from './mapping-schema.ts';

export type TableMapping = z.infer<typeof tableMappingSchema>;

/** Something that the table does not settle. */
export interface MappingQuestion {
  question: string;
  /** Each answer is a mapping to lay over the present one with `mergeMappings`. The first is assumed. */
  answers: { label: string; mapping: TableMapping }[];
}

export interface MappingGuess {
  /** Complete: every column that is read, with its unit. */
  mapping: TableMapping;
  /** What was settled from the values rather than stated, one sentence each. */
  notes: string[];
  questions: MappingQuestion[];
}

export function mergeMappings(base: TableMapping, over: TableMapping): TableMapping {
  return { ...base, ...over, columns: { ...base.columns, ...over.columns } };
}
