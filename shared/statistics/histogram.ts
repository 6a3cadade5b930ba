export interface Histogram {
  /** The lower edge of the first bin. */
  startDeg: number;
  binWidthDeg: number;
  counts: number[];
}
