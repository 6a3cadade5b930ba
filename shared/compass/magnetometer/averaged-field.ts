import { longestStepS } from '../../math/series/sampling.ts';
import { TableBuilder, unknownColumn } from '../../math/series/table.ts';
import type { Compass } from '../../model/compass.ts';
import type { SensorAxes } from '../../model/sink.ts';
import { levelReader } from './level-field.ts';

/** The axes of an averaged field, which is level. */
export const LEVEL_AXES: SensorAxes = { forward: '+x', down: '+z' };

/** A span is made of twice this many bins, and a mean is given at the edge of each. */
const BINS_EACH_SIDE = 2;

/**
 * The levelled field as its mean over `spanS` around each instant, with straight lines between the samples. Near a gap
 * the span shrinks on both sides, since a one-sided mean would be late. Iron is linear, and may be removed afterwards.
 */
export function averagedField(compass: Compass, axes: SensorAxes, useAttitude: boolean, spanS: number): Compass {
  const { samples, source, breaksS = [] } = compass;
  const readLevel = levelReader(samples, axes, useAttitude);
  const longestS = longestStepS(samples.timeS);
  const means = new RunningMeans(spanS / (2 * BINS_EACH_SIDE));
  const point = { forward: 0, right: 0 };
  let nextBreak = 0;
  for (let i = 0; i < samples.length; i++) {
    readLevel(i, point);
    // A sensor that reads zero has no heading.
    if (Number.isNaN(point.forward + point.right) || (point.forward === 0 && point.right === 0)) continue;
    const timeS = samples.timeS[i];
    let broken = !(timeS - means.lastS <= longestS);
    for (; breaksS[nextBreak] <= timeS; nextBreak++) broken = true;
    if (broken) means.restart(timeS, point.forward, point.right);
    else means.extend(timeS, point.forward, point.right);
  }
  means.finish();
  const table = means.rows.toTable();
  const unknown = unknownColumn(table.length);
  const rest = { headingDeg: unknown, fieldZ: unknown, downX: unknown, downY: unknown, downZ: unknown };
  return { source, samples: { ...table, ...rest }, breaksS: means.startsS.slice(1) };
}

class RunningMeans {
  readonly rows = new TableBuilder(['timeS', 'fieldX', 'fieldY'] as const);
  readonly startsS: number[] = [];
  lastS = Number.NaN;
  private readonly binS: number;
  private readonly row = new Float64Array(3);
  /** The integrals from the start of the run up to the latest edges, in a ring. */
  private readonly edgesX = new Float64Array(2 * BINS_EACH_SIDE + 1);
  private readonly edgesY = new Float64Array(2 * BINS_EACH_SIDE + 1);
  private bins = 0;
  private startS = Number.NaN;
  private x = 0;
  private y = 0;
  private sumX = 0;
  private sumY = 0;

  constructor(binS: number) {
    this.binS = binS;
  }

  restart(timeS: number, x: number, y: number): void {
    this.finish();
    this.startsS.push(timeS);
    this.startS = this.lastS = timeS;
    this.bins = this.sumX = this.sumY = this.edgesX[0] = this.edgesY[0] = 0;
    this.x = x;
    this.y = y;
    this.emit(timeS, x, y);
  }

  extend(timeS: number, x: number, y: number): void {
    for (let edgeS = this.edgeS(this.bins + 1); edgeS <= timeS; edgeS = this.edgeS(this.bins + 1)) {
      const share = (edgeS - this.lastS) / (timeS - this.lastS);
      this.integrate(edgeS, this.x + share * (x - this.x), this.y + share * (y - this.y));
      const slot = ++this.bins % this.edgesX.length;
      this.edgesX[slot] = this.sumX;
      this.edgesY[slot] = this.sumY;
      this.emitMeanAt(this.bins - BINS_EACH_SIDE);
    }
    this.integrate(timeS, x, y);
  }

  /** Ends the run. */
  finish(): void {
    if (!(this.lastS > this.startS)) return;
    for (let edge = this.bins - BINS_EACH_SIDE + 1; edge < this.bins; edge++) this.emitMeanAt(edge);
    this.emit(this.lastS, this.x, this.y);
  }

  private edgeS(edge: number): number {
    return this.startS + edge * this.binS;
  }

  private integrate(timeS: number, x: number, y: number): void {
    this.sumX += ((this.x + x) / 2) * (timeS - this.lastS);
    this.sumY += ((this.y + y) / 2) * (timeS - this.lastS);
    this.lastS = timeS;
    this.x = x;
    this.y = y;
  }

  private emitMeanAt(edge: number): void {
    const reach = Math.min(BINS_EACH_SIDE, edge, this.bins - edge);
    if (reach <= 0) return;
    const from = (edge - reach) % this.edgesX.length;
    const to = (edge + reach) % this.edgesX.length;
    const spanS = 2 * reach * this.binS;
    this.emit(
      this.edgeS(edge),
      (this.edgesX[to] - this.edgesX[from]) / spanS,
      (this.edgesY[to] - this.edgesY[from]) / spanS,
    );
  }

  private emit(timeS: number, x: number, y: number): void {
    this.row[0] = timeS;
    this.row[1] = x;
    this.row[2] = y;
    this.rows.pushValues(this.row);
  }
}
