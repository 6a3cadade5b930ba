import { parseTimeText } from '../../../gnss/time-text.ts';
import { commaCells } from '../log/log-lines.ts';

/** One line of a log of the bus. */
export interface BusLine {
  /** Unix seconds, or seconds of the day or since some start. NaN if the log has no stamps. */
  stampS: number;
  pgn: number;
  source: number;
  /** One CAN frame, or a whole message where the logger has joined the frames. */
  data: Uint8Array;
}

/** `2020-01-01T00:00:00.000Z,2,127250,27,255,8,00,71,…`, which Signal K logs behind a stamp of its own. */
const CANBOAT = /^([\d][\d:.TZ +-]*),\d,(\d+),(\d+),\d+,(\d+),([\da-f]{2}(?:,[\da-f]{2})*),*$/i;
const SIGNAL_K_STAMP = /^\d+;A;/;
/** `(1502984866.421964) can0 09F112CC#FF725AFF7FFF7FFD`, from candump -l. */
const CANDUMP_LOG = /^\(([\d.]+)\) +\S+ +([\da-f]{8})#((?:[\da-f]{2})+)(?: [RT])?$/i;
/** `(1502984866.421964)  can0  09F112CC   [8]  FF 72 …`, as candump prints it, with or without the stamp. */
const CANDUMP =
  /^(?:\(([\d.: -]+)\) +)?(?:\S+ +|<0x)([\da-f]{8})>? +\[(\d)\] +([\da-f]{2}(?: [\da-f]{2})*)(?: +'.*)?$/i;
/** `00:29:58.627 R 09F11213 00 16 …`, the RAW format of the Yacht Devices gateways' manuals. */
const YACHT_DEVICES = /^(\d\d:\d\d:\d\d\.\d+) +[RT] +([\da-f]{8}) +([\da-f]{2}(?: [\da-f]{2})*)$/i;
/** `A173321.107 23FF7 1F513 012F…`, Actisense's N2K ASCII. */
const ACTISENSE = /^A(\d\d)(\d\d)(\d\d(?:\.\d+)?) ([\da-f]{2})[\da-f]{3} ([\da-f]{5}) ((?:[\da-f]{2})+)$/i;
const FIRST_BROADCAST_FORMAT = 240;

/** Undefined for any other line, and for one that has fewer bytes than it says. */
export function parseBusLine(text: string): BusLine | undefined {
  let match = CANBOAT.exec(commaCells(text.replace(SIGNAL_K_STAMP, '')).join());
  if (match)
    return whole(+match[4], { stampS: stampOf(match[1]), pgn: +match[2], source: +match[3], data: hex(match[5]) });
  match = CANDUMP_LOG.exec(text) ?? YACHT_DEVICES.exec(text);
  if (match) return frame(match[1], match[2], match[3]);
  match = CANDUMP.exec(text);
  if (match) return whole(+match[3], frame(match[1], match[2], match[4]));
  match = ACTISENSE.exec(text);
  if (!match) return undefined;
  const [source, pgn] = [match[4], match[5]].map((digits) => Number.parseInt(digits, 16));
  return { stampS: +match[1] * 3600 + +match[2] * 60 + +match[3], pgn, source, data: hex(match[6]) };
}

function whole(statedBytes: number, line: BusLine): BusLine | undefined {
  return line.data.length === statedBytes ? line : undefined;
}

/** The identifier is laid out as in SAE J1939-21. A message to one address has that address in place of a PGN's last byte. */
function frame(stamp: string | undefined, identifier: string, data: string): BusLine {
  const id = Number.parseInt(identifier, 16);
  const isBroadcast = ((id >> 16) & 0xff) >= FIRST_BROADCAST_FORMAT;
  const pgn = (id >> 8) & (isBroadcast ? 0x3ffff : 0x3ff00);
  return { stampS: stamp === undefined ? Number.NaN : stampOf(stamp), pgn, source: id & 0xff, data: hex(data) };
}

function stampOf(text: string): number {
  if (!text.includes(':')) return Number(text);
  const time = parseTimeText(text);
  return time ? (time.dayS || 0) + time.timeOfDayS - (time.zoneS || 0) : Number.NaN;
}

function hex(text: string): Uint8Array {
  const digits = text.replace(/[ ,]/g, '');
  const bytes = new Uint8Array(digits.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = Number.parseInt(digits.slice(2 * i, 2 * i + 2), 16);
  return bytes;
}
