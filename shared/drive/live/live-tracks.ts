import { blankTrackRow } from '../../azimuth/azimuth.ts';
import { PositionDifferencer } from '../../azimuth/position-difference.ts';
import { TableBuilder } from '../../math/series/table.ts';
import type { Fix } from '../../model/sink.ts';
import { type LiveMethod, TRACK_COLUMNS, type Track, type TrackRow } from '../../model/track.ts';
import { WINDOW_S } from '../clock/arrival-clock.ts';
import { writeReceiverRow } from '../tracks/receiver-row.ts';
import { RunningBest } from '../tracks/running-best.ts';

/** Epochs that arrive in one chunk would share a time, and times must rise. */
const LEAST_STEP_S = 1e-4;
const LONGEST_STEP_S = 60;

/** Gathers the rows of every method as they come, timed by the logger's clock. */
export class LiveTracks {
  readonly clock = new LiveClock();
  private readonly best = new RunningBest((row) => this.keep('best', row));
  private readonly filter = new RunningBest((row) => this.hasFiltered && this.keep('filter', row));
  private readonly rows = new Map<LiveMethod, TableBuilder<keyof TrackRow>>();
  private readonly latestHostS = new Map<LiveMethod, number>();
  private differencer = new PositionDifferencer();
  private latestPositionS = Number.NaN;
  private hasFixes = false;
  private hasFiltered = false;

  get bestMethod(): RunningBest['source'] {
    return this.best.source;
  }

  addFix(fix: Fix): void {
    this.hasFixes = true;
    this.clock.observe(fix.timeS, fix.hostS);
    const row = writeReceiverRow(fix, blankTrackRow());
    this.add('receiver', row);
    this.addPosition(row);
  }

  addSolved(method: LiveMethod, row: TrackRow): void {
    this.hasFiltered ||= method === 'filter';
    this.add(method, row);
    if (method === 'best' && !this.hasFixes) this.addPosition({ ...row });
  }

  take(): Partial<Record<LiveMethod, Track>> {
    const tracks = Object.fromEntries([...this.rows].map(([method, rows]) => [method, rows.toTable()]));
    this.rows.clear();
    return tracks;
  }

  private addPosition(row: TrackRow): void {
    if (Number.isNaN(row.latDeg)) return;
    // A receiver's time jumps when it learns the date.
    if (!(row.timeS > this.latestPositionS && row.timeS - this.latestPositionS < LONGEST_STEP_S)) {
      this.differencer = new PositionDifferencer();
    }
    this.latestPositionS = row.timeS;
    const differenced = this.differencer.push(row);
    if (differenced) this.add('position', differenced);
  }

  private add(method: LiveMethod, row: TrackRow): void {
    const hostS = Math.max(this.clock.toHostS(row.timeS), (this.latestHostS.get(method) ?? -1) + LEAST_STEP_S);
    this.latestHostS.set(method, hostS);
    const placed = { ...row, timeS: hostS };
    if (method === 'best' || method === 'filter') this[method].offer('best', placed);
    else this.keep(method, placed);
    // Positions that were solved from raw data can add nothing to its velocity.
    if (method !== 'receiver' && !(method === 'position' && this.hasFixes)) return;
    this.best.offer(method, placed);
    this.filter.offer(method, placed);
  }

  private keep(method: LiveMethod, row: TrackRow): void {
    const rows = this.rows.get(method) ?? new TableBuilder(TRACK_COLUMNS);
    this.rows.set(method, rows);
    rows.push(row);
  }
}

/** No stall lasts this long: the receiver's time has stepped back. */
const LONGEST_DELAY_S = 10;

/** Less than the whole second by which a receiver corrects its time, and more than arrivals scatter. */
const LEAST_CORRECTION_S = 0.7;

/** Places GNSS time on the logger's clock by the earliest recent arrival. */
class LiveClock {
  /** Oldest first, each later one with a greater offset. */
  private readonly candidates: { hostS: number; offsetS: number }[] = [];

  private latest = { timeS: Number.NaN, offsetS: Number.NaN };

  observe(timeS: number, hostS: number): void {
    const { candidates } = this;
    const offsetS = hostS - timeS;
    // A late epoch has a greater offset too, but its time goes on.
    const steppedBack = timeS <= this.latest.timeS && offsetS - this.latest.offsetS > LEAST_CORRECTION_S;
    if (steppedBack || offsetS - candidates[0]?.offsetS > LONGEST_DELAY_S) candidates.length = 0;
    this.latest = { timeS, offsetS };
    while (candidates.length > 0 && candidates[candidates.length - 1].offsetS >= offsetS) candidates.pop();
    candidates.push({ hostS, offsetS });
    while (hostS - candidates[0].hostS > WINDOW_S) candidates.shift();
  }

  /** NaN before the first epoch. */
  toHostS(timeS: number): number {
    return timeS + this.candidates[0]?.offsetS;
  }
}
