import { parseTypedNumber } from '../../shared/text/typed-number.ts';

const MOST_EDGES = 50;
const FASTEST = 1000;

/** Rising speeds, or null if the text is not a list of them. A lone comma between digits is a decimal comma. */
export function parseBandEdges(text: string): number[] | null {
  const edges = text
    .split(/,?\s+|;/)
    .filter((word) => word !== '')
    .flatMap((word) => (Number.isNaN(parseTypedNumber(word)) ? word.split(',') : [word]))
    .map(parseTypedNumber);
  const usable = edges.length <= MOST_EDGES && edges.every((edge) => edge >= 0 && edge <= FASTEST);
  return usable ? [...new Set(edges)].sort((a, b) => a - b) : null;
}
