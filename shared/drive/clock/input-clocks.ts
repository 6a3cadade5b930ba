import { joinRows } from '../../math/series/table.ts';
import type { Input } from '../../model/drive.ts';
import { CLOCK_COLUMNS, type ClockTable, type ReceiverPart } from '../parts/parts.ts';
import type { Clocks } from './align-compass.ts';
import { findStalls, withoutBacklog } from './stalls.ts';

/** Each input is timed by the chosen receiver's epochs in it, or else by its raw epochs. */
export function inputClocks(parts: ReceiverPart[], rawClocks: Map<Input, ClockTable>): Clocks {
  const epochs = new Map(rawClocks);
  for (const [input, own] of Map.groupBy(parts, (part) => part.input))
    epochs.set(
      input,
      joinRows(
        CLOCK_COLUMNS,
        own.map(({ rows }) => rows),
      ),
    );
  return new Map(
    [...epochs].map(([input, clock]) => {
      const stalls = findStalls(input, clock);
      const { length, timeS, hostS, order } = withoutBacklog(clock, stalls);
      return [input, { length, timeS, hostS, order, stalls }];
    }),
  );
}
