import { ubxFrame } from '../../shared/decode/protocols/ubx/frame.ts';

/** The long messages about the satellites: their class and id, and the key of their rate on UART1. */
const SATELLITE_MESSAGES: Record<string, SatelliteMessage> = {
  GSA: { message: [0xf0, 0x02], uartKey: 0x209100c0 },
  GSV: { message: [0xf0, 0x03], uartKey: 0x209100c5 },
  'UBX 01 35': { message: [0x01, 0x35], uartKey: 0x20910016 },
  'UBX 01 43': { message: [0x01, 0x43], uartKey: 0x20910346 },
};
type SatelliteMessage = { message: number[]; uartKey: number };

const RAWX = 'UBX 02 15';
const RAW_KINDS = [RAWX, 'UBX 02 13', 'UBX 02 10', 'UBX 02 11'];
/** Each comes once in an epoch. */
const EPOCH_MARKS = ['RMC', 'GGA', 'UBX 01 07', RAWX];
const MOST_EPOCHS = 25;
const RAWX_BYTES = { header: 24, signal: 32 };
/** Assumed until the receiver shows more. */
const LEAST_SIGNALS = 40;
const UNHEARD_BYTES_PER_EPOCH = 500;
const FRAME_BYTES_PER_S = 1000;
const BITS_PER_BYTE = 10;
const MESSAGE_START = /\$[A-Z]{2}([A-Z]{3}),[ -#%-~]*\r?\n|\xb5\x62/g;

/** What a receiver sends, as measured. */
export interface Traffic {
  /** Whole ones. */
  epochs: number;
  satelliteMessages: SatelliteMessage[];
  /** With raw measurements at this rate, and the satellite messages so many times a second. */
  neededBaud(rateHz: number, satelliteRateHz: number): number;
}

interface Message {
  kind: string;
  text: string;
}

/** `bytes` are the latest of a link. */
export function measureTraffic(bytes: Uint8Array): Traffic {
  const all = messagesIn(Buffer.from(bytes));
  const placesOf = (mark: string): number[] => all.flatMap(({ kind }, index) => (kind === mark ? index : []));
  const marks = (EPOCH_MARKS.map(placesOf).find(({ length }) => length > 1) ?? []).slice(-MOST_EPOCHS - 1);
  const epochs = Math.max(0, marks.length - 1);
  const messages = all.slice(marks[0], marks.at(-1));
  const ofKind = (wanted: string): Message[] => messages.filter(({ kind }) => kind === wanted);
  const sizeOf = (some: Message[]): number => some.reduce((sum, { text }) => sum + text.length, 0);

  // The satellite messages may have been slowed already, so their rounds are counted.
  const sky = ofKind('GSV').map(({ text }) => text.split(/[,*]/).slice(0, -1));
  const pages = Map.groupBy(sky, (fields) => `${fields[0]} ${fields[2]} ${fields.length % 4 ? fields.at(-1) : ''}`);
  const skyRounds = Math.max(1, ...[...pages.values()].map(({ length }) => length));
  const roundsOf = (kind: string): number =>
    kind === 'GSV' ? skyRounds : Math.max(1, Math.min(epochs, ofKind(kind).length));
  const tracked = sky.flatMap((fields) => fields.filter((field, i) => i > 3 && i % 4 === 3 && field !== '')).length;
  const signals = Math.max(LEAST_SIGNALS, tracked / skyRounds);
  const satelliteKinds = Object.keys(SATELLITE_MESSAGES).filter((kind) => ofKind(kind)[0]);
  const satelliteBytes = satelliteKinds.reduce((sum, kind) => sum + sizeOf(ofKind(kind)) / roundsOf(kind), 0);
  const own = messages.filter(({ kind }) => !(kind in SATELLITE_MESSAGES || RAW_KINDS.includes(kind)));
  const ownBytes = epochs > 0 ? sizeOf(own) / epochs : UNHEARD_BYTES_PER_EPOCH;
  const rawBytes = Math.max(
    RAWX_BYTES.header + RAWX_BYTES.signal * signals,
    ...ofKind(RAWX).map(({ text }) => text.length),
  );
  return {
    epochs,
    satelliteMessages: satelliteKinds.map((kind) => SATELLITE_MESSAGES[kind]),
    neededBaud: (rateHz, satelliteRateHz) =>
      ((ownBytes + rawBytes) * rateHz + satelliteBytes * satelliteRateHz + FRAME_BYTES_PER_S) * BITS_PER_BYTE,
  };
}

function messagesIn(bytes: Buffer): Message[] {
  const text = bytes.toString('latin1');
  const search = new RegExp(MESSAGE_START);
  const messages: Message[] = [];
  for (let found = search.exec(text); found; found = search.exec(text)) {
    const { 0: sentence, 1: type, index } = found;
    if (type) messages.push({ kind: type, text: sentence });
    else if (index + 8 <= bytes.length) {
      const end = index + 8 + bytes.readUInt16LE(index + 4);
      const [classId, id] = bytes.subarray(index + 2);
      if (!bytes.subarray(index, end).equals(ubxFrame(classId, id, bytes.subarray(index + 6, end - 2)))) continue;
      const kind = `UBX ${[classId, id].map((byte) => byte.toString(16).padStart(2, '0')).join(' ')}`;
      messages.push({ kind, text: text.slice(index, end) });
      search.lastIndex = end;
    }
  }
  return messages;
}
