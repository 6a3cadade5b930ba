import type { Survey } from '../layout/survey.ts';
import type { MappingGuess } from '../mapping/mapping.ts';
import type { MappedColumns } from './column-readers.ts';

/** All that is needed to read a table. */
export interface TablePlan extends MappingGuess {
  name: string;
  survey: Survey;
  mapped: MappedColumns;
  /** The columns that the user named and the table does not have. */
  missing: string[];
  /** Why it cannot be read with this mapping. */
  problem: string | undefined;
}
