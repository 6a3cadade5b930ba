import { WITMOTION_FRAMES } from '../compass/witmotion-frames.ts';
import { type Layout, readFields, textOf, viewOf } from '../framing/field-layout.ts';
import { parseLog } from '../novatel/log.ts';
import { BLOCKS, blockNumber, LAYOUTS, setupTexts, TIME } from '../sbf/layouts.ts';
import { uniqueId, versionLines } from '../ubx/identity.ts';
import { RELPOSNED_M8, UBX_MESSAGES, ubxNumbers } from '../ubx/layouts.ts';
import { readSat } from '../ubx/navigation-messages.ts';
import { readEsfMeas, readEsfRaw } from '../ubx/sensor-messages.ts';
import { type Description, namedValues, type WireField } from './description.ts';

const BIT_FIELD = /^(flags|valid|bitfield0|SBList|clsID|msgID)$/;
/** A tenth of a millimetre in a latitude, and no more digits than a single-precision number has. */
const DIGITS = { f32: 7, i16: 5, other: 12 };

function withUnit(value: number, digits: number, unit: string): string {
  if (Number.isNaN(value)) return 'unknown';
  return `${Number(value.toPrecision(digits))}${unit === '' || unit.startsWith('°') ? '' : ' '}${unit}`;
}

function fieldsOf<Value>(values: Record<string, Value>, format: (value: Value, name: string) => string): WireField[] {
  return Object.entries(values).map(([name, value]) => ({ name, value: format(value, name) }));
}

function layoutFields(view: DataView, layout: Layout): WireField[] {
  return fieldsOf(readFields(view, layout), (value, name) => {
    const [, type, unit = ''] = layout[name];
    const digits = type === 'f32' || type === 'i16' ? DIGITS[type] : DIGITS.other;
    return BIT_FIELD.test(name) && value >= 0 ? `0x${value.toString(16)}` : withUnit(value, digits, unit);
  });
}

const sensorFields = (values: Record<string, number>): WireField[] =>
  fieldsOf(values, (value, name) => withUnit(value, DIGITS.i16, name.startsWith('rate') ? '°/s' : 'm/s²'));

/** What a fixed layout cannot list. */
const UBX_LISTS: Record<string, (payload: DataView) => WireField[]> = {
  'MON-VER': (payload) => versionLines(payload).map((value, i) => ({ name: i ? 'extension' : 'swVersion', value })),
  'SEC-UNIQID': (payload) => [{ name: 'uniqueId', value: uniqueId(payload) }],
  'ESF-MEAS': (payload) => sensorFields(readEsfMeas(payload)),
  'ESF-RAW': (payload) => sensorFields(readEsfRaw(payload)),
  'NAV-SAT': (payload) =>
    readSat(payload).map(({ satellite, cn0DbHz, used }) => ({
      name: satellite,
      value: `${withUnit(cn0DbHz, DIGITS.other, 'dB-Hz')}${used ? ', used' : ''}`,
    })),
};

const whole = (name: string, fields: WireField[]): Description => ({ name, damaged: false, fields });
const size = (bytes: number): WireField[] => [{ name: 'length', value: `${bytes} bytes` }];

function describeUbx(frame: Uint8Array): Description {
  const id = (frame[2] << 8) | frame[3];
  const payload = viewOf(frame, 6, frame.length - 2);
  const { name = ubxNumbers(id), layout = {}, leastBytes = 0 } = UBX_MESSAGES.get(id) ?? {};
  // An empty payload asks for the message.
  if (payload.byteLength < Math.max(leastBytes, 1)) return whole(`UBX ${name}`, size(payload.byteLength));
  const isM8 = name === 'NAV-RELPOSNED' && payload.getUint8(0) === 0;
  const fields = [...layoutFields(payload, isM8 ? RELPOSNED_M8 : layout), ...(UBX_LISTS[name]?.(payload) ?? [])];
  return whole(`UBX ${name}`, fields.length > 0 ? fields : size(payload.byteLength));
}

function describeSbf(frame: Uint8Array): Description {
  const block = viewOf(frame);
  const name = BLOCKS.get(blockNumber(block))?.name;
  const texts = name === 'ReceiverSetup' ? setupTexts(block) : {};
  const fields = [...layoutFields(block, name ? LAYOUTS[name] : TIME), ...fieldsOf(texts, (text) => text)];
  return whole(`SBF ${name ?? blockNumber(block)}`, fields);
}

function describeLog(frame: Uint8Array): Description {
  const { maker, name, names, values, damage } = parseLog(frame, true);
  return { name: `${maker} ${name}`, damaged: Boolean(damage), fields: namedValues(names, values) };
}

function describeWitMotion(frame: Uint8Array): Description {
  const known = WITMOTION_FRAMES[frame[1]];
  if (!known) return whole(`WitMotion 0x${frame[1].toString(16)}`, size(frame.length));
  return whole(known.kind, layoutFields(viewOf(frame), known.layout));
}

/** By the protocol's name. Each takes a frame that its protocol has measured. */
export const FRAME_DESCRIBERS: Record<string, (frame: Uint8Array) => Description> = {
  UBX: describeUbx,
  RTCM: (frame) => whole(`RTCM ${(frame[3] << 4) | (frame[4] >> 4)}`, size(frame.length)),
  SBF: describeSbf,
  NovAtel: describeLog,
  WitMotion: describeWitMotion,
  'GY-26': (frame) => whole('GY-26 heading', [{ name: 'heading', value: `${textOf(frame.subarray(2, -1))}°` }]),
};
