import { TallySink } from '../../../model/tally.ts';
import { labelledNumbers } from '../compass/plain-line.ts';
import type { BinaryProtocol, LineProtocol } from '../framing/binary-protocol.ts';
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
  const endLoose = (end: number): void => {
    if (end > looseStart) addLoose(messages, bytes, looseStart, end, protocols);
    looseStart = end;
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
      const description = FRAME_DESCRIBERS[protocol.name]?.(frame) ?? decodedFrame(protocol, frame);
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

/** Bytes outside any frame: a sentence, a line of text, or noise, which joins the noise before it. */
function addLoose(
  messages: WireMessage[],
  bytes: Uint8Array,
  start: number,
  end: number,
  protocols: readonly Protocol[],
): void {
  const text = textOf(bytes.subarray(start, end));
  const previous = messages.at(-1);
  const lines = protocols.find((protocol) => protocol.lines?.kindOf(text))?.lines;
  if (lines) messages.push({ ...decodedLine(lines, text), start, end, text });
  else if (/^[\t -~Â°µ]+$/.test(text)) messages.push({ ...describeLine(bytes, start, end, text), start, end, text });
  else if (previous?.name === UNRECOGNISED.name) previous.end = end;
  else messages.push({ ...UNRECOGNISED, start, end, text: null });
}

function describeLine(bytes: Uint8Array, start: number, end: number, text: string): Description {
  if (bytes[start] === DOLLAR) {
    const sentence = new Sentence();
    sentence.load(bytes, start + 1, end);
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

// For a protocol with no table of fields: what its decoder makes of one message.

function decodedFrame(protocol: BinaryProtocol, frame: Uint8Array): Description {
  const { sink, description } = describingSink(protocol.name);
  const reader = protocol.createReader(sink, new Receivers(sink, '', false), '');
  reader.read(frame, 0);
  reader.finish();
  return description;
}

function decodedLine(protocol: LineProtocol, line: string): Description {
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
