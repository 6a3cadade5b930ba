import { readFields } from '../framing/field-layout.ts';
import { VEHICLE_RATES } from './layouts.ts';

type Quantity = `${'rate' | 'acceleration'}${'X' | 'Y' | 'Z'}`;
export type SensorValues = Partial<Record<Quantity, number>>;

const COUNTS_PER_DEGPS = 2 ** 12;
const COUNTS_PER_MPS2 = 2 ** 10;
/** By the data type of a measurement. The rest are wheel ticks, speed and temperature. */
const QUANTITIES = new Map<number, [Quantity, countsPerUnit: number]>([
  [14, ['rateX', COUNTS_PER_DEGPS]],
  [13, ['rateY', COUNTS_PER_DEGPS]],
  [5, ['rateZ', COUNTS_PER_DEGPS]],
  [16, ['accelerationX', COUNTS_PER_MPS2]],
  [17, ['accelerationY', COUNTS_PER_MPS2]],
  [18, ['accelerationZ', COUNTS_PER_MPS2]],
]);
const CALIBRATED_TIME_FOLLOWS = 0x08;
const RATE_VALID = { x: 0x100, y: 0x200, z: 0x400 };

/** Each word is a signed 24-bit value under its type. Several values of one quantity are averaged. */
function readWords(payload: DataView, start: number, end: number, strideBytes: number): SensorValues {
  const values: SensorValues = {};
  const counts: SensorValues = {};
  for (let at = start; at + 4 <= end; at += strideBytes) {
    const word = payload.getInt32(at, true);
    const [quantity, countsPerUnit = 1] = QUANTITIES.get((word >>> 24) & 0x3f) ?? [];
    if (!quantity) continue;
    const [count, mean] = [(counts[quantity] ?? 0) + 1, values[quantity] ?? 0];
    counts[quantity] = count;
    values[quantity] = mean + (((word << 8) >> 8) / countsPerUnit - mean) / count;
  }
  return values;
}

export function readEsfMeas(payload: DataView): SensorValues {
  return readWords(payload, 8, payload.byteLength - (payload.getUint8(4) & CALIBRATED_TIME_FOLLOWS ? 4 : 0), 4);
}

/** One message may hold ten samples. They share an arrival time, so they become one. */
export function readEsfRaw(payload: DataView): SensorValues {
  return readWords(payload, 4, payload.byteLength, 8);
}

/** ESF-INS and HNR-INS. Whether their accelerations hold gravity depends on the firmware, so those are left out. */
export function readVehicleRates(payload: DataView): SensorValues {
  const { bitfield0, xAngRate, yAngRate, zAngRate } = readFields(payload, VEHICLE_RATES);
  if (!(bitfield0 & RATE_VALID.z)) return {};
  return {
    rateX: bitfield0 & RATE_VALID.x ? xAngRate : Number.NaN,
    rateY: bitfield0 & RATE_VALID.y ? yAngRate : Number.NaN,
    rateZ: zAngRate,
  };
}
