import { wrap180Deg } from '../../../math/series/angles.ts';
import { firstIndexFrom } from '../../../math/series/sampling.ts';
import type { Continuity, LineSeries, Points } from './chart-definition.ts';

/** Within one column of pixels, further gaps cannot be seen. Ignoring them bounds the output. */
const MOST_GAPS_PER_COLUMN = 2;

export type Line = Pick<LineSeries, 'x' | 'y' | 'wrapsFromDeg'> & Continuity;

export interface ColumnWindow {
  minX: number;
  maxX: number;
  widthPx: number;
}

/** The samples in the window and one more on each side, so that a line runs to the edge. */
export function visibleIndices(x: Float64Array, window: ColumnWindow): { start: number; end: number } {
  return {
    start: Math.max(0, firstIndexFrom(x, window.minX) - 1),
    end: Math.min(x.length, firstIndexFrom(x, window.maxX) + 1),
  };
}

/** Between two known samples. */
export function isGap(series: { x: Float64Array } & Continuity, from: number, to: number): boolean {
  if (to > from + 1 && !series.skipsUnknown) return true;
  return series.longestStep !== undefined && series.x[to] - series.x[from] > series.longestStep;
}

/**
 * The points that draw the same picture as the whole line: the first, lowest, highest and last of each column of
 * pixels. Join them plainly, lifting the pen at each NaN in `y`. An angle leaves by one edge of the plot and comes back
 * by the other. A lone sample is given twice, so that a round line cap shows it.
 */
export function decimateLine(line: Line, window: ColumnWindow): Points {
  const { x, y } = line;
  const { start, end } = visibleIndices(x, window);
  const isAngle = line.wrapsFromDeg !== undefined;
  const columnsPerUnit = window.widthPx / (window.maxX - window.minX);
  const pen = new Pen(line.wrapsFromDeg);
  const run = new Run();
  let column = Number.NaN;
  let gapsInColumn = 0;
  let previous = -1;
  let unwrapped = 0;
  for (let i = start; i < end; i++) {
    if (Number.isNaN(y[i])) continue;
    const ownColumn = Math.floor((x[i] - window.minX) * columnsPerUnit);
    const afterGap = previous >= 0 && isGap(line, previous, i);
    if (ownColumn !== column) gapsInColumn = 0;
    const lifts = afterGap && gapsInColumn++ < MOST_GAPS_PER_COLUMN;
    if (lifts || ownColumn !== column) run.drawWith(pen);
    if (lifts) pen.lift();
    unwrapped = isAngle && previous >= 0 && !lifts ? continueAngleDeg(unwrapped, y[i]) : y[i];
    run.add(x[i], unwrapped);
    column = ownColumn;
    previous = i;
  }
  run.drawWith(pen);
  pen.endStroke();
  return { x: Float64Array.from(pen.x), y: Float64Array.from(pen.y) };
}

/** The angle plus the whole turns that bring it nearest to the one before. */
function continueAngleDeg(previousDeg: number, angleDeg: number): number {
  return angleDeg + 360 * Math.round((previousDeg + wrap180Deg(angleDeg - previousDeg) - angleDeg) / 360);
}

/** The samples of one column between two gaps, reduced to four. */
class Run {
  private count = 0;
  private firstX = 0;
  private firstY = 0;
  private lowX = 0;
  private lowY = 0;
  private highX = 0;
  private highY = 0;
  private lastX = 0;
  private lastY = 0;

  add(x: number, y: number): void {
    if (this.count++ === 0) {
      this.firstX = this.lowX = this.highX = x;
      this.firstY = this.lowY = this.highY = y;
    } else if (y < this.lowY) {
      this.lowX = x;
      this.lowY = y;
    } else if (y > this.highY) {
      this.highX = x;
      this.highY = y;
    }
    this.lastX = x;
    this.lastY = y;
  }

  drawWith(pen: Pen): void {
    if (this.count === 0) return;
    pen.lineTo(this.firstX, this.firstY);
    if (this.lowX <= this.highX) pen.lineTo(this.lowX, this.lowY);
    pen.lineTo(this.highX, this.highY);
    if (this.lowX > this.highX) pen.lineTo(this.lowX, this.lowY);
    pen.lineTo(this.lastX, this.lastY);
    this.count = 0;
  }
}

/** Takes a continuous angle, and cuts the line wherever it leaves the plot's one turn. */
class Pen {
  readonly x: number[] = [];
  readonly y: number[] = [];
  private readonly bottomDeg: number | undefined;
  private strokeLength = 0;
  private atX = 0;
  private atY = 0;

  constructor(bottomDeg: number | undefined) {
    this.bottomDeg = bottomDeg;
  }

  lineTo(x: number, y: number): void {
    if (this.strokeLength > 0 && x === this.atX && y === this.atY) return;
    const turn = this.turnOf(y);
    if (this.strokeLength > 0 && turn !== this.turnOf(this.atY)) this.crossEdges(x, y);
    this.put(x, y - 360 * turn);
    this.atX = x;
    this.atY = y;
  }

  endStroke(): void {
    if (this.strokeLength === 1) this.put(this.x[this.x.length - 1], this.y[this.y.length - 1]);
    this.strokeLength = 0;
  }

  lift(): void {
    this.endStroke();
    this.x.push(this.x[this.x.length - 1]);
    this.y.push(Number.NaN);
  }

  private crossEdges(x: number, y: number): void {
    const bottomDeg = this.bottomDeg ?? 0;
    const fromTurn = this.turnOf(this.atY);
    const rising = y > this.atY;
    // One sweep from edge to edge fills the column, so further whole turns add nothing.
    const crossings = Math.min(2, Math.abs(this.turnOf(y) - fromTurn));
    for (let crossing = 0; crossing < crossings; crossing++) {
      const edgeDeg = bottomDeg + 360 * (rising ? fromTurn + 1 + crossing : fromTurn - crossing);
      const edgeX = Math.min(x, this.atX + ((x - this.atX) * (edgeDeg - this.atY)) / (y - this.atY));
      this.put(edgeX, rising ? bottomDeg + 360 : bottomDeg);
      this.lift();
      this.put(edgeX, rising ? bottomDeg : bottomDeg + 360);
    }
  }

  private turnOf(y: number): number {
    return this.bottomDeg === undefined ? 0 : Math.floor((y - this.bottomDeg) / 360);
  }

  private put(x: number, y: number): void {
    this.x.push(x);
    this.y.push(y);
    this.strokeLength++;
  }
}
