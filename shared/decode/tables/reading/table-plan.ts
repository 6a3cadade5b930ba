import type { CompassSource, Fix } from '../../../model/sink.ts';
import type { MappingGuess } from '../mapping/mapping.ts';
import type { MappedTable } from './column-readers.ts';

/** Times that were cut to whole seconds or minutes, so that several rows have each. */
export interface SharedTimes {
  periodS: number;
  /** How many rows a whole period has. */
  rows: number;
}

/** All that is needed to read a table. */
export interface TablePlan extends MappingGuess, MappedTable {
  name: string;
  sharedTimes: SharedTimes | undefined;
  /** What the checks after decoding must know of the table's receiver, and of its compass. */
  receiver: Pick<Fix, 'settled' | 'secondary'>;
  assumed: CompassSource['assumed'];
  /** One sentence for each open question, but for those in `assumed`. */
  warnings: string[];
  /** The columns that the user named and the table does not have. */
  missing: string[];
  /** Why it cannot be read with this mapping. */
  problem: string | undefined;
}
