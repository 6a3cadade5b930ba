import { firstIndexFrom } from '../../math/series/sampling.ts';

/** Values that grow or change smoothly, kept at rising times so that they can be read back at any instant. */
export class History {
  readonly timesS: number[] = [];
  private readonly columns: number[][];
  private readonly finestStepS: number;
  /** Reads come in runs of nearby times, so the search starts from the last. */
  private cursor = 0;

  constructor(columns: number, finestStepS: number) {
    this.columns = Array.from({ length: columns }, () => []);
    this.finestStepS = finestStepS;
  }

  /** NaN while it is empty. */
  get firstS(): number {
    return this.timesS[0] ?? Number.NaN;
  }

  get latestS(): number {
    return this.timesS.at(-1) ?? Number.NaN;
  }

  /** How far a time lies outside it. */
  beyondS(timeS: number): number {
    return Math.max(timeS - this.latestS, this.firstS - timeS, 0);
  }

  /** The newest entry is replaced until it is a step away from the one before. */
  push(timeS: number, values: ArrayLike<number>): void {
    const { timesS, columns } = this;
    const last = timesS.length - 1;
    const replaces = timeS === timesS[last] || timesS[last] - timesS[last - 1] < this.finestStepS;
    const at = replaces ? last : last + 1;
    timesS[at] = timeS;
    for (let c = 0; c < columns.length; c++) columns[c][at] = values[c];
  }

  /** Interpolated, and held beyond either end. */
  at(column: number, timeS: number): number {
    const { timesS } = this;
    const values = this.columns[column];
    if (!(timeS > timesS[0])) return values[0];
    if (timeS >= timesS[timesS.length - 1]) return values[timesS.length - 1];
    if (!(timesS[this.cursor] < timeS && timeS <= timesS[this.cursor + 1])) {
      this.cursor = firstIndexFrom(timesS, timeS) - 1;
    }
    const i = this.cursor;
    return values[i] + ((values[i + 1] - values[i]) * (timeS - timesS[i])) / (timesS[i + 1] - timesS[i]);
  }

  change(column: number, fromS: number, toS: number): number {
    return this.at(column, toS) - this.at(column, fromS);
  }

  forgetBefore(timeS: number): void {
    const count = Math.max(0, firstIndexFrom(this.timesS, timeS) - 1);
    for (const values of [this.timesS, ...this.columns]) values.splice(0, count);
  }
}
