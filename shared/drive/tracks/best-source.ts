import { PAPER_SIGMA_VELOCITY_MPS } from '../../azimuth/prediction.ts';
import { firstIndexFrom, longestStepS, type TimeSpan, usualIntervalS } from '../../math/series/sampling.ts';
import { joinRows, pickRows } from '../../math/series/table.ts';
import { ROW_METHODS, TRACK_COLUMNS, type Track, type TrackRow, trackRow } from '../../model/track.ts';

/** A raw solution this good is taken whatever the receiver claims, since a receiver's own velocity is filtered and late. */
const SURELY_GOOD_MPS = 0.1;
/** Rows are dated at an epoch or halfway to it, so they may be one and a half intervals apart with none missing. */
const GAP_INTERVALS = 1.6;
const OWN_EPOCH_INTERVALS = 0.6;
const NEAREST_INTERVALS = 0.25;
/** Raw epochs that are rarer than this do not speak for the time between them. */
const LONGEST_RAW_INTERVAL_S = 2;
/** Rows from the signals of many epochs count as this much better: a receiver's own filter meets the same reflections. */
const FILTERED_FAVOUR = 9;
const FILTERED = [ROW_METHODS.indexOf('filter'), ROW_METHODS.indexOf('smooth')];
const FEWEST_NOTABLE_ROWS = 10;
const NOTABLE_SHARE = 0.02;
const POSITION = ROW_METHODS.indexOf('position');

/** What a row counts as in the choice, for each axis. */
export function rankedVarianceM2ps2(row: TrackRow): number {
  const statedM2ps2 = (row.varianceEastM2ps2 + row.varianceNorthM2ps2) / 2;
  const assumedM2ps2 = PAPER_SIGMA_VELOCITY_MPS ** 2;
  if (Number.isNaN(statedM2ps2)) return Number.isNaN(row.veMps) ? Number.NaN : assumedM2ps2;
  // Positions scatter less than they err, because receivers smooth them.
  if (row.method === POSITION) return Math.max(statedM2ps2, assumedM2ps2);
  return FILTERED.includes(row.method) ? statedM2ps2 / FILTERED_FAVOUR : statedM2ps2;
}

export function prefersRaw(rawM2ps2: number, ownM2ps2: number): boolean {
  return rawM2ps2 <= SURELY_GOOD_MPS ** 2 || !(rawM2ps2 > ownM2ps2);
}

/** How long a raw row speaks for. */
export function rawReachS(rawIntervalS: number, ownIntervalS: number): number {
  return GAP_INTERVALS * Math.max(Math.min(rawIntervalS, LONGEST_RAW_INTERVAL_S) || 0, ownIntervalS || 0);
}

/** The receiver's own velocities. The track is asked for only once a raw row is poor or missing. */
interface OwnRows extends TimeSpan {
  intervalS: number;
  track(): Track | undefined;
}

/** Chooses at each epoch between raw rows, which are offered in time order, and the receiver's own. */
export class BestSource {
  private readonly own: OwnRows;
  private readonly reachS: number;
  private readonly takeOwn: (track: Track, row: number) => void;
  private lastRawS = Number.NEGATIVE_INFINITY;
  private passedOver = false;

  constructor(own: OwnRows, rawIntervalS: number, takeOwn: BestSource['takeOwn']) {
    this.own = own;
    this.reachS = rawReachS(rawIntervalS, own.intervalS);
    this.takeOwn = takeOwn;
  }

  /** Whether to keep a raw row. If so, the receiver's rows that come before it have been taken. */
  keeps(row: TrackRow): boolean {
    const { timeS } = row;
    const varianceM2ps2 = rankedVarianceM2ps2(row);
    if (!prefersRaw(varianceM2ps2, 0) && !prefersRaw(varianceM2ps2, this.ownVarianceAt(timeS))) {
      this.passedOver = true;
      return false;
    }
    if (this.passedOver || timeS - this.lastRawS > this.reachS) this.fillUntil(timeS);
    this.lastRawS = timeS;
    return true;
  }

  finish(): void {
    this.fillUntil(Number.POSITIVE_INFINITY);
  }

  private fillUntil(nextRawS: number): void {
    const intervalS = this.reachS / GAP_INTERVALS;
    const fromS = this.lastRawS + OWN_EPOCH_INTERVALS * intervalS;
    const untilS = nextRawS - NEAREST_INTERVALS * intervalS;
    this.passedOver = false;
    const track = fromS < this.own.endS && untilS > this.own.startS ? this.own.track() : undefined;
    if (!track) return;
    for (let row = firstIndexFrom(track.timeS, fromS); track.timeS[row] < untilS; row++)
      if (!Number.isNaN(track.speedMps[row])) this.takeOwn(track, row);
  }

  private ownVarianceAt(timeS: number): number {
    const { intervalS, startS, endS } = this.own;
    const track = timeS > startS - intervalS && timeS < endS + intervalS ? this.own.track() : undefined;
    if (!track) return Number.NaN;
    const row = firstIndexFrom(track.timeS, timeS - NEAREST_INTERVALS * intervalS);
    return track.timeS[row] - timeS < intervalS ? rankedVarianceM2ps2(trackRow(track, row)) : Number.NaN;
  }
}

/** Says so when a notable part of a track is not from its raw measurements. */
export function mixWarnings(ownRows: number, rows: number): string[] {
  if (ownRows < Math.max(FEWEST_NOTABLE_ROWS, NOTABLE_SHARE * rows)) return [];
  return [
    `${ownRows} of ${rows} epochs of the best velocity come from the receiver's own solution, since the raw measurements are missing or poor there.`,
  ];
}

/** A receiver that sends its velocity less often than its position has not stopped sending it. */
const SHORTEST_LAPSE_S = 5;

/** The raw rows, with the receiver's own where they are missing or worse. `shown` gives the rows that stand for those. */
export function mergeRawAndOwn(raw: Track, own: Track, shown: () => Track = () => own): Track {
  const picks: number[] = [];
  const { timeS } = own;
  const rows = { startS: timeS[0], endS: timeS[own.length - 1], intervalS: usualIntervalS(timeS), track: () => own };
  const source = new BestSource(rows, usualIntervalS(raw.timeS), (_, row) => picks.push(raw.length + row));
  for (let row = 0; row < raw.length; row++) {
    if (source.keeps(trackRow(raw, row))) picks.push(row);
  }
  source.finish();
  const onlyRaw = picks.length === raw.length && picks.every((pick, row) => pick === row);
  return onlyRaw ? raw : pickRows(joinRows(TRACK_COLUMNS, [raw, shown()]), picks);
}

/** The receiver's rows, with differenced positions wherever it has stopped giving a velocity. */
export function fillLapses(receiver: Track, differenced: () => Track | undefined): Track {
  const { length, timeS, speedMps, latDeg } = receiver;
  const lapseS = Math.max(SHORTEST_LAPSE_S, longestStepS(timeS));
  let picks: Int32Array | undefined;
  for (let start = 0; start < length; start++) {
    let end = start;
    while (end < length && Number.isNaN(speedMps[end]) && !Number.isNaN(latDeg[end])) end++;
    if (end > start && timeS[end - 1] - timeS[start] > lapseS) {
      picks ??= Int32Array.from({ length }, (_, row) => row);
      for (let row = start; row < end; row++) picks[row] += length;
    }
    start = end;
  }
  const positions = picks && differenced();
  return picks && positions?.length === length
    ? pickRows(joinRows(TRACK_COLUMNS, [receiver, positions]), picks)
    : receiver;
}
