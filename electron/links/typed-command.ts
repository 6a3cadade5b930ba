import type { TypedCommand } from '../../shared/contract/session.ts';
import { formatSentence } from '../../shared/decode/protocols/nmea/sentence.ts';
import { ubxFrame } from '../../shared/decode/protocols/ubx/frame.ts';
import { UserError } from '../../shared/text/user-error.ts';

const ENDINGS = { crlf: '\r\n', cr: '\r', lf: '\n', none: '' };

/** The bytes for what the user typed. A line ends in CR LF unless told otherwise, and hexadecimal bytes in nothing. */
export function commandBytes({ form, text, ending }: TypedCommand): Uint8Array {
  if (form === 'ubx') return ubxCommand(hexBytes(text));
  if (form === 'hex') return Buffer.concat([hexBytes(text), Buffer.from(ENDINGS[ending ?? 'none'])]);
  const [stranger] = /[^\t -~]/u.exec(text) ?? [];
  if (stranger) throw new UserError(`A command is plain ASCII, and "${stranger}" is not. Send it as hexadecimal.`);
  return Buffer.from((form === 'nmea' ? sentence(text.trim()) : text) + ENDINGS[ending ?? 'crlf']);
}

/** A checksum that was typed is replaced, since the fields of a pasted example are usually edited. */
function sentence(text: string): string {
  const body = text.replace(/^\$|\*\w{0,2}$/g, '');
  if (/^[^$*]+$/.test(body)) return formatSentence(body).trimEnd();
  throw new UserError('Type one sentence, such as PUBX,00. The $ and the checksum are added.');
}

function ubxCommand(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xb5 && bytes[1] === 0x62) {
    throw new UserError('This is a whole UBX frame. Send it as hexadecimal, or type only its class, id and payload.');
  }
  if (bytes.length < 2) throw new UserError('Type the class and the id, such as 0A 04, and then any payload.');
  return ubxFrame(bytes[0], bytes[1], bytes.subarray(2));
}

function hexBytes(text: string): Uint8Array {
  const words = text.split(/[\s,]+/).filter(Boolean);
  const wrong = words.find((word) => !/^(0x)?([\da-f]{2})+$/i.test(word));
  if (wrong === undefined && words.length > 0) return Buffer.from(words.join('').replace(/0x/gi, ''), 'hex');
  throw new UserError(`${wrong ? `"${wrong}" is no byte. ` : ''}Type two hexadecimal digits a byte, such as B5 62.`);
}
