import { type Decoder, overriding, type RecordSink } from '../../../model/sink.ts';
import { StreamDecoder } from '../../protocols/stream/stream-decoder.ts';
import { holdsSentence } from '../layout/layout.ts';
import { type Column, spread } from '../layout/survey.ts';
import { hasFixColumns } from './fix.ts';
import { hasCompassColumns } from './sensors.ts';
import type { TablePlan } from './table-plan.ts';

const encoder = new TextEncoder();

/** Python writes bytes as b'$GPGGA,…\r\n', with the escapes spelled out. */
export function sentenceBytes(cell: string): Uint8Array {
  return encoder.encode(`${cell.trim().replace(/^b?'|(\\[rn])*'?$/g, '')}\r\n`);
}

export function holdsSentences({ cells }: Column): boolean {
  return spread(cells).some(holdsSentence);
}

/** For the mapped column and any other that holds sentences, by its index. What other columns give is dropped. */
export function sentenceDecoders(plan: TablePlan, sink: RecordSink): [index: number, Decoder][] {
  const own = plan.mapped.get('sentence')?.column;
  const drop = (): void => {};
  const kept = overriding(sink, {
    ...(hasFixColumns(plan) && { fix: drop }),
    ...(hasCompassColumns(plan) && { compass: drop }),
    ...(plan.mapped.has('rateZ') && { inertial: drop }),
  });
  const columns = own ? plan.survey.columns.filter((column) => column === own || holdsSentences(column)) : [];
  return columns.map(({ index }) => [index, new StreamDecoder(kept)]);
}
