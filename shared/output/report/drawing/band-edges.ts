import type { Axis, BandSeries, PathSeries } from '../../charts/plotting/chart-definition.ts';

/** Few enough that the edges of a day of stop and go do not black out what is under them. */
const COLUMNS = 110;

/** The mean of each edge in each column. On paper a dense line hides the band, so these are drawn over it. */
export function bandEdges(band: BandSeries, { min, max }: Axis): PathSeries[] {
  return [band.low, band.high].map((edge) => {
    const [counts, sumsX, sumsY] = [0, 1, 2].map(() => new Float64Array(COLUMNS));
    for (let i = 0; i < edge.length; i++) {
      const column = Math.floor(((band.x[i] - min) / (max - min)) * COLUMNS);
      if (Number.isNaN(edge[i]) || column < 0 || column >= COLUMNS) continue;
      counts[column]++;
      sumsX[column] += band.x[i];
      sumsY[column] += edge[i];
    }
    const [x, y] = [sumsX, sumsY].map((sums) => sums.map((sum, column) => sum / counts[column]));
    return { kind: 'path', label: '', colour: band.colour, x, y };
  });
}
