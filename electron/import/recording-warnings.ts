import { type RecordingEvent, STALLED, type StoredRecording } from '../storage/recording-format.ts';

const MOST_PLACES_NAMED = 3;

/** What the state of a stored recording means for all that is read from it. */
export function recordingWarnings(name: string, recording: StoredRecording, hasLog: boolean): string[] {
  const stalls = recording.events.filter(({ kind, text }) => kind === 'gap' && text === STALLED);
  const { lackedLog } = recording.properties;
  const unstored = recording.events.filter(({ kind, text }) => kind === 'lost' && text !== 'damaged').length;
  return [
    ...(recording.properties.salvaged ? [describeDamage(name, recording)] : []),
    ...(recording.state === 'open' || lackedLog ? [describeUnfinished(name, hasLog && !lackedLog)] : []),
    ...(stalls.length > 0 ? [`${name}: the recorder was held up ${describeHoles(stalls)}, so there is a gap.`] : []),
    ...(unstored > 0 ? [`${name}: data that arrived could not be stored in ${unstored} places.`] : []),
  ];
}

export function describeUnfinished(name: string, hasLog: boolean): string {
  return hasLog
    ? `${name} is unfinished: it was interrupted or is still being recorded. Its last seconds are in the -wal file beside it, so keep the two together.`
    : `${name} is unfinished: it was interrupted, or copied while it was being recorded. Its end may be missing, because the -wal file that lay beside the original did not come with it.`;
}

function describeDamage(name: string, { properties, streams, events }: StoredRecording): string {
  const losses = streams.flatMap((stream) => {
    const holes = events.filter(
      (each) => each.stream === stream.stream && each.kind === 'lost' && each.text === 'damaged',
    );
    if (holes.length === 0) return [];
    return stream.kind === 'port'
      ? `${stream.name} has a gap ${describeHoles(holes)}.`
      : `${stream.name} lacks ${holes.length > 1 ? `${holes.length} parts` : 'a part'}.`;
  });
  const { cutOff, unfinished } = properties.salvaged as { cutOff?: boolean; unfinished?: boolean };
  if (cutOff || unfinished) losses.push(`It is ${cutOff ? 'cut off' : 'unfinished'}, so its end may be missing.`);
  if (losses.length === 0) losses.push('No gap was found in the data. Check its name, markers and settings.');
  return `${name} is damaged. All that is sound in it was read, and the file was left untouched. ${losses.join(' ')}`;
}

function describeHoles(holes: RecordingEvent[]): string {
  const more = holes.length > MOST_PLACES_NAMED ? ` and in ${holes.length - MOST_PLACES_NAMED} more places` : '';
  return holes.slice(0, MOST_PLACES_NAMED).map(describeHole).join(', ') + more;
}

function describeHole({ startS, endS }: RecordingEvent): string {
  return `from ${startS.toFixed(1)} s to ${endS === null ? 'its end' : `${endS.toFixed(1)} s`}`;
}
