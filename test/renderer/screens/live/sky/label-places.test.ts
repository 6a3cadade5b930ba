import fc from 'fast-check';
import { expect, test } from 'vitest';
import { labelPlaces } from '../../../../../renderer/screens/live/sky/label-places.ts';

const LABEL = { width: 22, height: 10 };
const dot = ([x, y]) => ({ x, y, width: 8, height: 8 });

test('no label lies on a dot, on another label or outside the plot', () => {
  const place = fc.integer({ min: -66, max: 66 });
  fc.assert(
    fc.property(fc.array(fc.tuple(place, place), { maxLength: 40, size: 'max' }), (places) => {
      const dots = places.map(dot);
      const labels = labelPlaces(dots, LABEL, 70, []).flatMap((at) => (at ? [{ ...at, ...LABEL }] : []));
      const apart = (a, b) =>
        2 * Math.abs(a.x - b.x) > a.width + b.width - 0.01 || 2 * Math.abs(a.y - b.y) > a.height + b.height - 0.01;
      return labels.every(
        (a) => Math.abs(a.x) <= 59 && Math.abs(a.y) <= 65 && [...dots, ...labels].every((b) => a === b || apart(a, b)),
      );
    }),
  );
});

test('neighbours, and a satellite on the eastern horizon, are all labelled', () => {
  const dots = [
    [0, 0],
    [9, 0],
    [4, 9],
    [66, 0],
  ].map(dot);
  expect(labelPlaces(dots, LABEL, 70, [])).not.toContain(null);
});
