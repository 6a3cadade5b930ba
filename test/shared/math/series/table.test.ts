import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TableBuilder } from '../../../../shared/math/series/table.ts';

test('a builder gives every row so far, wherever a column is unknown or constant and whenever it is asked', () => {
  const stretch = fc.record({ rows: fc.integer({ min: 0, max: 1500 }), kind: fc.nat(3), asked: fc.boolean() });
  fc.assert(
    fc.property(fc.array(stretch, { maxLength: 6 }), (stretches) => {
      const builder = new TableBuilder(['count', 'some', 'none']);
      const some = [];
      for (const { rows, kind, asked } of stretches) {
        for (let i = 0; i < rows; i++) {
          some.push([-some.length, NaN, 0, -0][kind]);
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
