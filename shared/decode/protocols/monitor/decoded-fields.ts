import { TallySink } from '../../../model/tally.ts';
import type { BinaryProtocol, LineProtocol } from '../framing/binary-protocol.ts';
import { Receivers } from '../receiver/receivers.ts';
import type { Description } from './description.ts';

/** When a record came is no part of the message. */
const BOOKKEEPING = /^(timeS|hostS|utcS|compassSamplesBefore)$/;

// For a protocol with no table of fields: what its decoder makes of one message.

export function decodedFrame(protocol: BinaryProtocol, frame: Uint8Array): Description {
  const { sink, description } = describingSink(protocol.name);
  const reader = protocol.createReader(sink, new Receivers(sink, '', false), '');
  reader.read(frame, 0);
  reader.finish();
  return description;
}

export function decodedLine(protocol: LineProtocol, line: string): Description {
  const { sink, description } = describingSink('');
  const reader = protocol.createReader(sink, '');
  reader.read(line, 0);
  reader.finish();
  return { ...description, name: protocol.kindOf(line) ?? '' };
}

function describingSink(name: string): { sink: TallySink; description: Description } {
  const description: Description = { name, damaged: false, fields: [] };
  const add = (record: object): void => {
    for (const [key, value] of Object.entries(record)) {
      if (key === 'source' && description.fields.length === 0)
        description.fields.push({ name: key, value: value.name ?? value });
      else if (Number.isFinite(value) && !BOOKKEEPING.test(key))
        description.fields.push({ name: key, value: String(Number(value.toFixed(/^l..Deg$/.test(key) ? 7 : 3))) });
    }
  };
  const call = (kind: string): void => {
    description.name = kind;
  };
  const sink = Object.assign(new TallySink(), { fix: add, compass: add, inertial: add, read: call, ignored: call });
  sink.wants = { ...sink.wants, inertial: true };
  sink.readings = (source, _, values): void => add({ source, ...values });
  return { sink, description };
}
