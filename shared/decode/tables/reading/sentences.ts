import { overriding, type RecordSink } from '../../../model/sink.ts';
import { StreamDecoder } from '../../protocols/stream/stream-decoder.ts';
import { holdsSentence } from '../layout/layout.ts';
import { type Column, type Survey, spread } from '../layout/survey.ts';

const encoder = new TextEncoder();

/** Python writes bytes as b'$GPGGA,…\r\n', with the escapes spelled out. */
export function sentenceBytes(cell: string): Uint8Array {
  return encoder.encode(`${cell.trim().replace(/^b?'|(\\[rn])*'?$/g, '')}\r\n`);
}

export interface SentenceReader {
  read(cells: string[], hostS: number): void;
  finish(): void;
}

/** Decodes the mapped column and any other that holds sentences, each as a stream of its own. */
export function sentenceReader(
  mapped: Column,
  survey: Survey,
  sink: RecordSink,
  keep: { fixes: boolean; compass: boolean; inertial: boolean },
): SentenceReader {
  const kept = overriding(sink, {
    fix: (fix) => keep.fixes && sink.fix(fix),
    compass: (sample) => keep.compass && sink.compass(sample),
    inertial: (sample) => keep.inertial && sink.inertial(sample),
  });
  const streams = survey.columns
    .filter((column) => column === mapped || spread(column.cells).some(holdsSentence))
    .map(({ index }) => ({ index, decoder: new StreamDecoder(kept) }));
  return {
    read(cells, hostS) {
      for (const { index, decoder } of streams)
        if (cells[index]?.trim()) decoder.push(sentenceBytes(cells[index]), hostS);
    },
    finish() {
      for (const { decoder } of streams) decoder.finish();
    },
  };
}
