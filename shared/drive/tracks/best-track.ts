import { longestStepS, usualIntervalS } from '../../math/series/sampling.ts';
import { joinRows, pickRows } from '../../math/series/table.ts';
import { TRACK_COLUMNS, type Track, trackRow } from '../../model/track.ts';
import { BestSource } from './best-source.ts';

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
