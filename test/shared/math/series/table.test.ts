import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TableBuilder } from '../../../../shared/math/series/table.ts';

test('a builder gives every row so far, wherever a column is unknown and whenever it is asked', () => {
  const stretch = fc.record({ rows: fc.integer({ min: 0, max: 1500 }), known: fc.boolean(), asked: fc.boolean() });
  fc.assert(
    fc.property(fc.array(stretch, { maxLength: 6 }), (stretches) => {
      const builder = new TableBuilder(['count', 'some', 'none']);
      const some = [];
      for (const { rows, known, asked } of stretches) {
        for (let i = 0; i < rows; i++) {
          some.push(known ? -some.length : NaN);
          builder.push({ count: builder.length, some: some.at(-1) });
        }
        if (asked) expect(builder.toTable().some).toEqual(Float64Array.from(some));
      }
      expect(builder.toTable()).toEqual({
        length: some.length,
        count: Float64Array.from(some.keys()),
        some: Float64Array.from(some),
        none: Float64Array.from(some, () => NaN),
      });
    }),
    { numRuns: 30 },
  );
});
