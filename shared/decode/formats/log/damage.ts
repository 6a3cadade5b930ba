import type { RecordSink } from '../../../model/sink.ts';

/** A clock that moves further than this between records must be borne out by the next one. */
const LONGEST_STEP_S = 600;

/** Counts what could not be read in one file, and says so once. */
export class Damage {
  private readonly sink: RecordSink;
  private places = 0;
  private isCut = false;

  constructor(sink: RecordSink) {
    this.sink = sink;
  }

  skipped(bytes: number): void {
    this.places++;
    this.sink.skipped('damaged record', bytes);
  }

  /** The file ends within a record, or before the end that its format calls for. */
  cut(bytes: number): void {
    this.isCut = true;
    if (bytes > 0) this.sink.skipped('cut-off record', bytes);
  }

  line(text: string, ended: boolean): void {
    if (ended) this.skipped(text.length);
    else this.cut(text.length);
  }

  report(name: string): void {
    const { places, sink } = this;
    const where = `${places} ${places === 1 ? 'place' : 'places'}`;
    if (places > 0) sink.warn(`${name} is damaged in ${where}. What is sound was read.`);
    if (this.isCut) sink.warn(`${name} is cut off, as when a logger loses power. It was read up to there.`);
  }
}

/** For logs without checksums, where one flipped bit in a time would stretch a drive over years. */
export class SteadyClock {
  private lastS = Number.NaN;
  private jumpedToS = Number.NaN;

  accepts(timeS: number): boolean {
    const follows = (earlierS: number): boolean => Math.abs(timeS - earlierS) < LONGEST_STEP_S;
    const isSteady = Number.isNaN(this.lastS) || follows(this.lastS) || follows(this.jumpedToS);
    this.jumpedToS = isSteady ? Number.NaN : timeS;
    if (isSteady) this.lastS = timeS;
    return isSteady;
  }
}
