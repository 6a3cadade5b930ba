import { labelledNumbers } from '../compass/plain-line.ts';
import { textOf } from '../framing/field-layout.ts';
import { Sentence } from '../nmea/sentence.ts';
import { BINARY_PROTOCOLS, isText } from '../stream/stream-decoder.ts';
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

const [CR, LF, DOLLAR] = [0x0d, 0x0a, 0x24];
const UNRECOGNISED: Description = { name: 'Unrecognised bytes', damaged: false, fields: [] };
const PROTOCOLS = new Map(BINARY_PROTOCOLS.flatMap((each) => each.syncBytes.map((byte) => [byte, each])));

/** Every whole message in a stretch of a stream, in order. What is still arriving at its end is left out. */
export function describeMessages(bytes: Uint8Array): WireMessage[] {
  const messages: WireMessage[] = [];
  const seen = new Set<string>();
  let looseStart = 0;
  const endLoose = (end: number): void => {
    if (end > looseStart) addLoose(messages, bytes, looseStart, end);
    looseStart = end;
  };
  for (let at = 0; at < bytes.length; ) {
    const protocol = PROTOCOLS.get(bytes[at]);
    const length = protocol?.measure(bytes, at, bytes.length, false) ?? 0;
    const frame = bytes.subarray(at, at + Math.max(length, 0));
    // As in the decoder, a frame that could be ordinary text counts only once its protocol has shown itself.
    if (protocol && length > 0 && (protocol.isText || seen.has(protocol.name) || !frame.every(isText))) {
      endLoose(at);
      seen.add(protocol.name);
      const text = protocol.isText ? textOf(frame).replace(/[\r\n]+/, ' ') : null;
      messages.push({ ...FRAME_DESCRIBERS[protocol.name](frame), start: at, end: at + length, text });
      looseStart = at += length;
      continue;
    }
    const endsLine = bytes[at] === CR || bytes[at] === LF;
    if (endsLine || (bytes[at] === DOLLAR && isText(bytes[at + 1]) && bytes[at + 1] > 0x40)) endLoose(at);
    at++;
    if (endsLine) looseStart = at;
  }
  if (!bytes.subarray(looseStart).every(isText) && !PROTOCOLS.has(bytes[looseStart])) endLoose(bytes.length);
  return messages;
}

/** Bytes outside any frame: a sentence, a line of text, or noise, which joins the noise before it. */
function addLoose(messages: WireMessage[], bytes: Uint8Array, start: number, end: number): void {
  const text = textOf(bytes.subarray(start, end));
  const previous = messages.at(-1);
  if (/^[\t -~Â°µ]+$/.test(text)) messages.push({ ...describeLine(bytes, start, end, text), start, end, text });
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
