import { LinkDecoder } from '../../../shared/decode/links/protocols.ts';
import { TallySink } from '../../../shared/model/tally.ts';
import { attempt } from '../../files/attempt.ts';
import { closing } from '../../files/closing.ts';
import { RECORDING_FORMAT, type RecordingEvent, type StreamDefinition } from '../recording-format.ts';
import { changeRecordingFile, type RecordingWriter } from '../recording-writer.ts';
import { recordingRowSchema, streamSchema } from '../row-checks.ts';
import { type CarvedRows, carveRows } from './carve-rows.ts';
import { chunksOf, copyFile, copyPort, type PlacedStream, placeBatches } from './copy-stream.ts';
import { Pages } from './pages.ts';

/** Enough to hear what a port carries. */
const BATCHES_TO_TELL_ROLE = 100;

/**
 * Writes all that is sound in a damaged file to `copyPath` as a sound file, and only reads the damaged one. Each hole
 * becomes a `lost` event, and each recording gets the property `salvaged`. False if no byte of any stream is sound.
 */
export function salvageFile(path: string, copyPath: string): boolean {
  return closing(new Pages(path), (pages) => {
    const rows = carveRows(pages);
    const streams = placeBatches(rows);
    const filled = streams.filter(({ batches }) => batches.length > 0);
    if (filled.length === 0 || isOfNewerFormat(rows)) return false;
    const described = rows.tables.streams.map(({ values }) => values[0] as number);
    const ids = new Set([...filled.map(({ recording }) => recording), ...described]);
    changeRecordingFile(copyPath, (writer) => {
      for (const id of [...ids].sort((a, b) => a - b)) {
        const own = streams.filter(({ recording }) => recording === id);
        copyRecording(rows, writer, id, own);
      }
    });
    return true;
  });
}

function isOfNewerFormat({ tables }: CarvedRows): boolean {
  const next = RECORDING_FORMAT.migrations.length + 1;
  return [next - 1, next].every((version) => tables.migrations.some(({ rowid }) => rowid === version));
}

function copyRecording(rows: CarvedRows, writer: RecordingWriter, id: number, streams: PlacedStream[]): void {
  const { tables, isCutOff } = rows;
  const ownRows = (table: 'properties' | 'events' | 'streams'): unknown[][] =>
    tables[table].filter(({ values }) => values[0] === id).map(({ values }) => values.slice(1));
  const [, startUtcS, state, simulated] = tables.recordings.findLast(({ rowid }) => rowid === id)?.values ?? [];
  const stated = recordingRowSchema.safeParse({ startUtcS, state, simulated }).data;
  const firstBatch = streams.find(({ batches }) => batches.length > 0)?.batches[0];
  if (!stated && !firstBatch) return;
  const [first] = firstBatch ? chunksOf(firstBatch.read()) : [];
  const properties = ownRows('properties').map(([key, json]) => [key, attempt(() => JSON.parse(json as string))]);
  writer.addRecording({
    id,
    startUtcS: stated?.startUtcS ?? (Math.max(0, first.wallS - first.elapsedS) || 0),
    state: stated?.state === 'closed' ? 'closed' : 'recovered',
    simulated: stated?.simulated === 1,
    properties: {
      ...Object.fromEntries(properties),
      salvaged: { cutOff: isCutOff, unfinished: stated?.state === 'open' },
    },
  });

  const events = ownRows('events')
    .map(([event, kind, stream, startS, endS, text]) => ({ event, kind, stream, startS, endS, text }) as RecordingEvent)
    .filter(({ event, startS }) => Number.isSafeInteger(event + 1) && Number.isFinite(startS));
  let nextEvent = events.reduce((next, { event }) => Math.max(next, event + 1), 0);
  for (const event of events) if (Number.isInteger(event.stream ?? 0)) writer.putEvent(id, event);

  for (const placed of streams) {
    const { stream } = placed;
    const row = ownRows('streams').findLast(([number]) => number === stream);
    if (!row && placed.batches.length === 0) continue;
    const definition = defineStream(placed, row);
    writer.putStream(id, stream, definition);
    const copy = definition.kind === 'port' ? copyPort : copyFile;
    for (const hole of copy(placed, (batch) => writer.appendBatch(id, stream, batch)))
      writer.putEvent(id, { event: nextEvent++, kind: 'lost', stream, ...hole, text: 'damaged' });
  }
}

/** As its row says, or else as far as its bytes show. */
function defineStream({ stream, batches }: PlacedStream, row: unknown[] = []): StreamDefinition {
  const [, kind, name = `stream ${stream}`, role, json = ''] = row as (string | undefined)[];
  const stated = { kind, name, role, options: attempt(() => JSON.parse(json)) } as StreamDefinition;
  const sample = batches.slice(0, BATCHES_TO_TELL_ROLE).map((found) => found.read());
  const actual = sample.length > 0 ? (sample[0].arrivals ? 'port' : 'file') : kind;
  if (actual === kind && streamSchema.safeParse(stated).success) return stated;
  if (actual !== 'port') return { kind: 'file', name, role: null, options: stated.options ?? {} };

  let hasGnss = false;
  const sink = new TallySink();
  sink.fix = sink.observations = () => {
    hasGnss = true;
  };
  const decoder = new LinkDecoder(sink);
  for (const { bytes } of sample) decoder.push(bytes, Number.NaN);
  decoder.finish();
  const heard = sink.compassSamples > 0 ? (hasGnss ? 'both' : 'compass') : hasGnss ? 'gnss' : null;
  return { kind: 'port', name, role: heard, options: { baud: null, protocol: 'auto' } };
}
