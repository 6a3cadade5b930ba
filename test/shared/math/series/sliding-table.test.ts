import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SlidingTable } from '../../../../shared/math/series/sliding-table.ts';

test('holds the latest rows in order, whatever the sizes of the batches', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(25), { maxLength: 30 }), (batches) => {
      const table = new SlidingTable(['timeS'], 10);
      const all: number[] = [];
      for (const length of batches) {
        const timeS = Float64Array.from({ length }, (_, i) => all.length + i);
        all.push(...timeS);
        table.append({ length, timeS });
        expect([...table.view().timeS]).toEqual(all.slice(-10));
        expect(table.last('timeS')).toBe(all.at(-1) ?? Number.NaN);
      }
    }),
  );
});
