import type { RecordSink } from '../../../model/sink.ts';
import { TallySink } from '../../../model/tally.ts';
import { labelledNumbers } from '../compass/plain-line.ts';
import type { FrameReader } from '../framing/binary-protocol.ts';
import { textOf } from '../framing/field-layout.ts';
import { Sentence } from '../nmea/sentence.ts';
import { Receivers } from '../receiver/receivers.ts';
import { DEVICE_PROTOCOLS, isText, type Protocol } from '../stream/stream-decoder.ts';
import type { Description } from './description.ts';
import { FRAME_DESCRIBERS } from './frame-fields.ts';
import { describeSentence } from './sentence-fields.ts';

export interface WireMessage extends Description {
  /** Offsets into the bytes that were given. */
  start: number;
  end: number;
  /** The line itself, for a message that is text. */
  text: string | null;
}

const [CR, LF, DOLLAR, BRACE] = [0x0d, 0x0a, 0x24, 0x7b];
const UNRECOGNISED: Description = { name: 'Unrecognised bytes', damaged: false, fields: [] };

/** Every whole message in a stretch of a stream, in order. What is still arriving at its end is left out. */
export function describeMessages(bytes: Uint8Array, protocols: readonly Protocol[] = DEVICE_PROTOCOLS): WireMessage[] {
  const framed = new Map(protocols.flatMap(({ frames }) => frames?.syncBytes.map((byte) => [byte, frames]) ?? []));
  const messages: WireMessage[] = [];
  const seen = new Set<string>();
  let looseStart = 0;
  /** Bytes outside any frame: a sentence, a line of text, or noise, which joins the noise before it. */
  const endLoose = (end: number): void => {
    const start = looseStart;
    looseStart = end;
    if (end <= start) return;
    const [text, previous] = [textOf(bytes.subarray(start, end)), messages.at(-1)];
    const description = describeLine(bytes.subarray(start, end), text, protocols);
    if (description) messages.push({ ...description, start, end, text });
    else if (previous?.name === UNRECOGNISED.name) previous.end = end;
    else messages.push({ ...UNRECOGNISED, start, end, text: null });
  };
  for (let at = 0; at < bytes.length; ) {
    const protocol = framed.get(bytes[at]);
    const length = protocol?.measure(bytes, at, bytes.length, false) ?? 0;
    const frame = bytes.subarray(at, at + Math.max(length, 0));
    // As in the decoder, a frame that could be ordinary text counts only once its protocol has shown itself.
    if (protocol && length > 0 && (protocol.isText || seen.has(protocol.name) || !frame.every(isText))) {
      endLoose(at);
      seen.add(protocol.name);
      const text = protocol.isText ? textOf(frame).replace(/[\r\n]+/, ' ') : null;
      const create = (sink: RecordSink): FrameReader => protocol.createReader(sink, new Receivers(sink, '', false), '');
      const description = FRAME_DESCRIBERS[protocol.name]?.(frame) ?? decoded(protocol.name, frame, create);
      messages.push({ ...description, start: at, end: at + length, text });
      looseStart = at += length;
      continue;
    }
    const endsLine = bytes[at] === CR || bytes[at] === LF;
    const beginsSentence = bytes[at] === DOLLAR && isText(bytes[at + 1]) && bytes[at + 1] > 0x40;
    if (endsLine || (beginsSentence && bytes[looseStart] !== BRACE)) endLoose(at);
    at++;
    if (endsLine) looseStart = at;
  }
  if (!bytes.subarray(looseStart).every(isText) && !framed.has(bytes[looseStart])) endLoose(bytes.length);
  return messages;
}

function describeLine(bytes: Uint8Array, text: string, protocols: readonly Protocol[]): Description | undefined {
  for (const { lines } of protocols) {
    const name = lines?.kindOf(text);
    if (lines && name) return { ...decoded(name, text, (sink) => lines.createReader(sink, '')), name };
  }
  if (!/^[\t -~Â°µ]+$/.test(text)) return undefined;
  if (bytes[0] === DOLLAR) {
    const sentence = new Sentence();
    sentence.load(bytes, 1, bytes.length);
    const description = describeSentence(sentence);
    if (description) return description;
  }
  const fields = labelledNumbers(text).map(({ label, value, unit }, i) => ({
    name: label || `number ${i + 1}`,
    value: `${value} ${unit}`.trim(),
  }));
  return { name: 'Text', damaged: false, fields };
}

/** When a record came is no part of the message. */
const BOOKKEEPING = /^(timeS|hostS|utcS|compassSamplesBefore)$/;

type Reader<Message> = { read(message: Message, hostS: number): unknown; finish(): void };

/** For a protocol with no table of fields: what its decoder makes of one message. */
function decoded<Message>(name: string, message: Message, create: (sink: RecordSink) => Reader<Message>): Description {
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
  const reader = create(sink);
  reader.read(message, 0);
  reader.finish();
  return description;
}
