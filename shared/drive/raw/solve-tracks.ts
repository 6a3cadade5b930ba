import type { Drive, DriveOptions } from '../../records/drive.ts';
import { TRACK_COLUMNS, type TrackColumn, type TrackMethod } from '../../records/track.ts';
import { TableBuilder } from '../../series/table.ts';
import { keepSource } from './kept-source.ts';
import { readRawEpochs } from './raw-source.ts';
import type { RawSurvey } from './survey.ts';
import { RawTracker } from './tracker.ts';

const NO_RAW_DATA =
  'there are no raw measurements (UBX RXM-RAWX, RTCM MSM or RINEX observations). Use the method receiver or position.';
const NO_DATE = 'the RTCM observations give only the time of week. Add a navigation file of that day.';

/** Solves the tracks that come from raw measurements, with every ephemeris that the survey found. */
export function solveRawTracks(survey: RawSurvey, options: DriveOptions): Pick<Drive, 'tracks' | 'unavailable'> {
  if (!survey.hasRawEpochs && survey.lacksDate) {
    return { tracks: {}, unavailable: { doppler: NO_DATE, carrier: NO_DATE, best: NO_DATE } };
  }
  if (!survey.hasRawEpochs) return { tracks: {}, unavailable: { doppler: NO_RAW_DATA, carrier: NO_RAW_DATA } };
  const { systems, verticalSpeedSigmaMps, onProgress } = options;
  const source = survey.source();
  const tracks: Drive['tracks'] = {};
  keepSource(tracks, { source, options: { systems, verticalSpeedSigmaMps } });
  if (options.method === 'receiver') return { tracks, unavailable: {} };
  const builders = new Map<TrackMethod, TableBuilder<TrackColumn>>();
  const tracker = new RawTracker(survey.ephemerides, options, (solvedBy, row) => {
    if (!builders.has(solvedBy)) builders.set(solvedBy, new TableBuilder(TRACK_COLUMNS));
    builders.get(solvedBy)?.push(row);
  });
  const warnings = readRawEpochs(source, { onEpoch: (epoch) => tracker.push(epoch), onProgress });
  for (const warning of [...warnings, ...tracker.warnings()]) survey.warn(warning);
  for (const [solvedBy, rows] of builders) tracks[solvedBy] = rows.toTable();
  return { tracks, unavailable: tracker.unavailable() };
}
