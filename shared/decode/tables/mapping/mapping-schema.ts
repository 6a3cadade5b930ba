import { z } from 'zod';
import { QUANTITIES, QUANTITY_NAMES } from './quantities.ts';

const signedAxis = z.enum(['+x', '-x', '+y', '-y', '+z', '-z']);

const columnChoiceSchema = z.strictObject({
  /** A header as it is written, or `#3` for the third column. */
  column: z.string().min(1).max(500),
  /** One of the quantity's units. Left out, it is guessed. */
  unit: z.string().max(40).optional(),
});

/** How to read a table. Whatever is left out is guessed; a quantity set to null is not read. */
export const tableMappingSchema = z
  .strictObject({
    columns: z.partialRecord(z.enum(QUANTITY_NAMES), columnChoiceSchema.nullable()).optional(),
    /** For dates such as 01/02/2024. */
    dateOrder: z.enum(['day-first', 'month-first']).optional(),
    /** Local time minus UTC, for dates and times that name no zone. */
    utcOffsetH: z.number().min(-14).max(14).optional(),
    /** For a time that counts from the start of the log: that start, in Unix seconds. */
    startUtcS: z.number().min(0).max(1e10).optional(),
    headingReference: z.enum(['magnetic', 'true']).optional(),
    /** Which axes of the field columns point forward and down in the vehicle. */
    axes: z.strictObject({ forward: signedAxis, down: signedAxis }).optional(),
  })
  .superRefine(({ columns = {}, axes }, context) => {
    for (const quantity of QUANTITY_NAMES) {
      const unit = columns[quantity]?.unit;
      const units: readonly string[] = QUANTITIES[quantity].units;
      if (unit === undefined || units.includes(unit)) continue;
      const remedy = units.length > 0 ? `Its units are ${units.join(', ')}.` : 'It takes none.';
      context.addIssue({ code: 'custom', message: `"${unit}" is no unit of ${quantity}. ${remedy}` });
    }
    if (axes && axes.forward[1] === axes.down[1]) {
      context.addIssue({ code: 'custom', message: 'Forward and down must be different axes.' });
    }
  });
