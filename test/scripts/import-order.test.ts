import { expect, test } from 'vitest';
import { breaches } from '../../scripts/import-order.ts';

const check = (...pairs) => breaches(pairs.map(([from, to]) => ({ from, to })));

test('a folder may use a lower one, its own sub-folders and another top folder', () => {
  expect(
    check(
      ['shared/analysis/a.ts', 'shared/compass/field/b.ts'],
      ['shared/compass/a.ts', 'shared/compass/field/b.ts'],
      ['renderer/main.tsx', 'shared/math/a.ts'],
    ),
  ).toEqual([]);
});

test.each([
  ['an import that goes up', 'shared/compass/a.ts', 'shared/analysis/types/b.ts', /analysis lies above/],
  ['one screen using another', 'renderer/screens/live/a.ts', 'renderer/screens/connect/b.ts', /neighbour/],
  ['a folder that the plan lacks', 'shared/utils/a.ts', 'shared/math/b.ts', /no place/],
])('%s is refused', (_, from, to, reason) => {
  expect(check([from, to])).toEqual([expect.stringMatching(reason)]);
});

test('a circle of sub-folders is refused, though no file lies on a circle', () => {
  const circle = [
    ['shared/drive/a.ts', 'shared/drive/clock/b.ts'],
    ['shared/drive/clock/c.ts', 'shared/drive/raw/d.ts'],
    ['shared/drive/raw/e.ts', 'shared/drive/f.ts'],
  ];
  expect(check(...circle)).toHaveLength(3);
  expect(check(...circle.slice(1))).toEqual([]);
});
