import { expect, it } from 'vitest';
import { parseBandEdges } from '../../../renderer/components/band-edges.ts';

it.each([
  ['3 7.5 15', [3, 7.5, 15]],
  ['3, 7.5, 15', [3, 7.5, 15]],
  ['3,7.5,15', [3, 7.5, 15]],
  ['3; 7,5; 15', [3, 7.5, 15]],
  ['3,5', [3.5]],
  ['15 3 3', [3, 15]],
  ['  ', []],
  ['3 fast', null],
  ['-3', null],
])('reads the band edges "%s"', (text, edges) => {
  expect(parseBandEdges(text)).toEqual(edges);
});
