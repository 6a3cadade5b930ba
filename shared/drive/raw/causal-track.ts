import { AzimuthFilter } from '../../azimuth/filter/azimuth-filter.ts';
import { EphemerisStore } from '../../gnss/ephemeris-store.ts';
import { TableBuilder } from '../../math/series/table.ts';
import type { Drive } from '../../model/drive.ts';
import { type LiveMethod, TRACK_COLUMNS, type Track, type TrackRow, trackRow } from '../../model/track.ts';
import { aboutInputs } from '../../text/about-inputs.ts';
import { UserError } from '../../text/user-error.ts';
import { chooseTrack, positionTrack } from '../tracks/choose-track.ts';
import { RunningBest } from '../tracks/running-best.ts';
import { filterRows } from './filter-rows.ts';
import { keptSources, readRawEpochs } from './survey.ts';
import { RawTracker } from './tracker.ts';

/** A raw row may be dated this much before the receiver's row of the same epoch, by its clock's error. */
const SAME_EPOCH_S = 0.01;
const TOO_LATE =
  'the ephemerides came too late in the log for any velocity to be solved live. Add a navigation file of that day.';

/** The rows that Live would have shown: each from what had arrived by its epoch, the ephemerides included. */
export function causalTrack(drive: Drive, method: LiveMethod, onProgress?: (share: number) => void): Track {
  if (method === 'receiver' || method === 'position') return chooseTrack(drive, method).track;
  const rows = new TableBuilder(TRACK_COLUMNS);
  if (method === 'doppler' || method === 'carrier') solveOnArrival(drive, method, (row) => rows.push(row), onProgress);
  else {
    const filter = method === 'filter' ? new AzimuthFilter() : undefined;
    const best = new RunningBest((row) => rows.push(filter ? filter.push(row) : row));
    const offerOwnBefore = ownRowFeed(drive, best);
    const offerRaw = (row: TrackRow): void => {
      offerOwnBefore(row.timeS - SAME_EPOCH_S);
      best.offer('best', row);
    };
    solveOnArrival(drive, method, offerRaw, onProgress);
    offerOwnBefore(Number.POSITIVE_INFINITY);
  }
  if (rows.length > 0) return rows.toTable();
  chooseTrack(drive, method === 'filter' ? 'best' : method);
  throw new UserError(aboutInputs(drive.inputs, TOO_LATE));
}

function solveOnArrival(
  drive: Drive,
  method: LiveMethod,
  emit: (row: TrackRow) => void,
  onProgress?: (share: number) => void,
): void {
  const kept = keptSources.get(drive.tracks);
  if (!kept) return;
  const store = new EphemerisStore();
  for (const ephemeris of kept.source.givenEphemerides) store.add(ephemeris);
  const filter = method === 'filter' ? filterRows(kept.options, emit) : undefined;
  const tracker = new RawTracker(store, { ...kept.options, method }, (_, row) => filter || emit(row));
  readRawEpochs(kept.source, (epoch) => tracker.push(epoch, filter?.push), onProgress, store.add.bind(store));
  drive.warnings.push(...(filter?.warnings() ?? []).filter((warning) => !drive.warnings.includes(warning)));
}

/** Offers the receiver's rows up to a time, each followed by the position difference that it completes. */
function ownRowFeed(drive: Drive, best: RunningBest): (untilS: number) => void {
  const { receiver } = drive.tracks;
  const positions = receiver?.veMps.some(Number.isNaN) ? positionTrack(drive) : undefined;
  let row = 0;
  let positionRow = 0;
  return (untilS) => {
    for (; receiver && receiver.timeS[row] < untilS; row++) {
      best.offer('receiver', trackRow(receiver, row));
      for (; positions && positions.timeS[positionRow] < receiver.timeS[row]; positionRow++)
        best.offer('position', trackRow(positions, positionRow));
    }
  };
}
