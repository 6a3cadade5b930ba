import { valuesAt } from '../../analysis/pairing/differences.ts';
import type { ComparisonTable } from '../../analysis/types/analysis.ts';
import { metresPerDegree } from '../../gnss/geodesy.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import { LatestResult } from '../../math/series/latest-result.ts';
import { findGaps, firstIndexFrom } from '../../math/series/sampling.ts';
import { axisAround, type EpochSource, extentOf } from './chart-source.ts';
import { classifyDifferences, DIFFERENCE_CLASSES } from './difference-classes.ts';
import type { ChartDefinition, DotSeries, MarkSeries } from './plotting/chart-definition.ts';

const KILOMETRES_FROM_M = 3000;
const MARGIN_SHARE = 0.06;
const LEAST_MARGIN_M = 2;
/** Many to each stretch of one colour. The path under them keeps every epoch. */
const MOST_DOTS = 50_000;

/** Where each epoch lies on the chart, east and north of the first position. */
export interface TrackPlane {
  x: Float64Array;
  y: Float64Array;
  unit: 'm' | 'km';
}

const latestPlane = new LatestResult<TrackPlane | null>();
const latestOutline = new LatestResult<Pick<ChartDefinition, 'x' | 'y'> & { pathY: Float64Array }>();

/** Null when the drive has no positions. */
export function trackPlane({ latDeg, lonDeg }: ComparisonTable): TrackPlane | null {
  return latestPlane.of(latDeg, [lonDeg], () => project(latDeg, lonDeg));
}

function project(latDeg: Float64Array, lonDeg: Float64Array): TrackPlane | null {
  const first = latDeg.findIndex((value) => !Number.isNaN(value));
  if (first < 0) return null;
  const latitudes = extentOf(latDeg);
  const scale = metresPerDegree((latitudes.min + latitudes.max) / 2);
  const x = new Float64Array(latDeg.length);
  const y = new Float64Array(latDeg.length);
  for (let i = 0; i < x.length; i++) {
    x[i] = wrap180Deg(lonDeg[i] - lonDeg[first]) * scale.east;
    y[i] = (latDeg[i] - latDeg[first]) * scale.north;
  }
  if ([x, y].map(extentOf).every(({ min, max }) => max - min < KILOMETRES_FROM_M)) return { x, y, unit: 'm' };
  for (const column of [x, y]) for (let i = 0; i < column.length; i++) column[i] /= 1000;
  return { x, y, unit: 'km' };
}

export function trackChart({ drive, analysis: { series } }: EpochSource): ChartDefinition | null {
  const plane = trackPlane(series);
  if (!plane) return null;
  const { classOfEpoch, pairsAveraged } = classifyDifferences(series);
  const stride = Math.ceil(series.length / MOST_DOTS);
  const scratch = new Int32Array(Math.ceil(series.length / stride));
  const dots = (pairsAveraged > 0 ? DIFFERENCE_CLASSES : []).map((look, level): DotSeries => {
    let count = 0;
    for (let i = 0; i < series.length; i += stride) if (classOfEpoch[i] === level) scratch[count++] = i;
    const [x, y] = [plane.x, plane.y].map((column) => valuesAt(column, scratch.subarray(0, count)));
    return { kind: 'dots', bold: true, ...look, x, y };
  });
  const marginOf = (span: number): number =>
    Math.max(span * MARGIN_SHARE, LEAST_MARGIN_M / (plane.unit === 'km' ? 1000 : 1));
  const { pathY, ...axes } = latestOutline.of(plane, [series.timeS], () => ({
    x: axisAround(`East of the start (${plane.unit})`, plane.x, marginOf),
    y: axisAround(`North of the start (${plane.unit})`, plane.y, marginOf),
    pathY: brokenAtGaps(plane.y, series.timeS),
  }));
  const marked = drive.markers.map(({ timeS }) => Math.min(series.length - 1, firstIndexFrom(series.timeS, timeS)));
  const marks = marked.map((row) => ({ x: plane.x[row], y: plane.y[row] })).filter(({ y }) => !Number.isNaN(y));
  const symbols: MarkSeries[] = [
    { kind: 'marks', shape: 'square', label: 'Start', colour: 'reference', marks: [{ x: 0, y: 0 }] },
    { kind: 'marks', shape: 'diamond', label: 'Markers', colour: 'reference', marks },
  ];
  const averaged = pairsAveraged > 1 ? `, as the RMS of each ${pairsAveraged} pairs` : '';
  const coloured =
    pairsAveraged > 0 ? ` Coloured by the size of the difference${averaged}; grey where nothing is compared.` : '';
  return {
    title: 'Track',
    caption: `North is up.${coloured}`,
    ...axes,
    equalScales: true,
    series: [
      { kind: 'path', label: '', colour: 'muted', x: plane.x, y: pathY },
      ...dots,
      ...symbols.filter((symbol) => symbol.marks.length > 0),
    ],
  };
}

function brokenAtGaps(column: Float64Array, timesS: Float64Array): Float64Array {
  const broken = column.slice();
  for (const gap of findGaps(timesS)) broken[firstIndexFrom(timesS, gap.endS)] = Number.NaN;
  return broken;
}
