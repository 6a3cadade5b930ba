import type { Layout } from '../framing/field-layout.ts';
import { RAW, RAWX } from './raw-measurements.ts';
import { SFRBX } from './raw-reader.ts';

/** From u-blox's interface descriptions: M8 (UBX-13003221), and those of the F9P and F9R. */
const TOW = { iTOW: [0, 'u32', 's', 1000] } as const satisfies Layout;

const calendar = (at: number): Layout => ({
  year: [at, 'u16'],
  month: [at + 2, 'u8'],
  day: [at + 3, 'u8'],
  hour: [at + 4, 'u8'],
  min: [at + 5, 'u8'],
  sec: [at + 6, 'u8'],
});

const position = (at: number): Layout => ({
  lon: [at, 'i32', '°', 1e7],
  lat: [at + 4, 'i32', '°', 1e7],
  height: [at + 8, 'i32', 'm', 1000],
  hMSL: [at + 12, 'i32', 'm', 1000],
  hAcc: [at + 16, 'u32', 'm', 1000],
  vAcc: [at + 20, 'u32', 'm', 1000],
});

const velocity = (at: number, countsPerMps: number): Layout => ({
  velN: [at, 'i32', 'm/s', countsPerMps],
  velE: [at + 4, 'i32', 'm/s', countsPerMps],
  velD: [at + 8, 'i32', 'm/s', countsPerMps],
});

const solution = (at: number): Layout => ({
  fixType: [at, 'u8'],
  flags: [at + 1, 'u8'],
  numSV: [at + 3, 'u8'],
  ...position(at + 4),
  ...velocity(at + 28, 1000),
  gSpeed: [at + 40, 'i32', 'm/s', 1000],
});

export const PVAT_ATTITUDE = {
  flags: [25, 'u8'],
  vehRoll: [72, 'i32', '°', 1e5],
  vehPitch: [76, 'i32', '°', 1e5],
  vehHeading: [80, 'i32', '°', 1e5],
  accHeading: [92, 'u16', '°', 100],
} as const satisfies Layout;

export const ATTITUDE = {
  ...TOW,
  roll: [8, 'i32', '°', 1e5],
  pitch: [12, 'i32', '°', 1e5],
  heading: [16, 'i32', '°', 1e5],
  accHeading: [28, 'u32', '°', 1e5],
} as const satisfies Layout;

const BASELINE = {
  version: [0, 'u8'],
  iTOW: [4, 'u32', 's', 1000],
  relPosN: [8, 'i32', 'm', 100],
  relPosE: [12, 'i32', 'm', 100],
  relPosD: [16, 'i32', 'm', 100],
} as const satisfies Layout;

export const RELPOSNED_M8 = {
  ...BASELINE,
  relPosHPN: [20, 'i8', 'm', 1e4],
  relPosHPE: [21, 'i8', 'm', 1e4],
  flags: [36, 'u32'],
} as const satisfies Layout;

export const RELPOSNED = {
  ...BASELINE,
  relPosLength: [20, 'i32', 'm', 100],
  relPosHeading: [24, 'i32', '°', 1e5],
  accHeading: [52, 'u32', '°', 1e5],
  flags: [60, 'u32'],
} as const satisfies Layout;

export const VEHICLE_RATES = {
  bitfield0: [0, 'u32'],
  iTOW: [8, 'u32', 's', 1000],
  xAngRate: [12, 'i32', '°/s', 1000],
  yAngRate: [16, 'i32', '°/s', 1000],
  zAngRate: [20, 'i32', '°/s', 1000],
} as const satisfies Layout;

const ACKNOWLEDGED: Layout = { clsID: [0, 'u8'], msgID: [1, 'u8'] };

export interface UbxMessage {
  name: string;
  /** Of the payload. Only the messages that are read have it. */
  leastBytes?: number;
  /** A false header holds up what follows until its length has arrived, so the usual messages' lengths are bounded. */
  mostBytes?: number;
  /** For a header that counts the blocks after it. */
  blocks?: typeof RAW;
  layout?: Layout;
}

const NAV_PVT: Layout = {
  ...TOW,
  ...calendar(4),
  ...solution(20),
  headMot: [64, 'i32', '°', 1e5],
  sAcc: [68, 'u32', 'm/s', 1000],
  headAcc: [72, 'u32', '°', 1e5],
};
const NAV_PVAT: Layout = {
  ...TOW,
  ...calendar(6),
  ...solution(24),
  sAcc: [68, 'u32', 'm/s', 1000],
  motHeading: [84, 'i32', '°', 1e5],
  ...PVAT_ATTITUDE,
};
const NAV_VELNED: Layout = {
  ...TOW,
  ...velocity(4, 100),
  gSpeed: [20, 'u32', 'm/s', 100],
  heading: [24, 'i32', '°', 1e5],
  sAcc: [28, 'u32', 'm/s', 100],
};
const NAV_TIMEUTC: Layout = { ...TOW, ...calendar(12), valid: [19, 'u8'] };
const RXM_SFRBX: Layout = { gnssId: [0, 'u8'], svId: [1, 'u8'], numWords: [4, 'u8'] };
const RXM_RAWX: Layout = { rcvTow: [0, 'f64', 's'], week: [8, 'u16'], leapS: [10, 'i8', 's'], numMeas: [11, 'u8'] };

/** By class and id as one number. */
export const UBX_MESSAGES = new Map<number, UbxMessage>([
  [0x0101, { name: 'NAV-POSECEF' }],
  [0x0102, { name: 'NAV-POSLLH', leastBytes: 28, mostBytes: 28, layout: { ...TOW, ...position(4) } }],
  [0x0103, { name: 'NAV-STATUS' }],
  [0x0104, { name: 'NAV-DOP' }],
  [0x0105, { name: 'NAV-ATT', leastBytes: 32, layout: ATTITUDE }],
  [0x0106, { name: 'NAV-SOL' }],
  [0x0107, { name: 'NAV-PVT', leastBytes: 84, mostBytes: 100, layout: NAV_PVT }],
  [0x0111, { name: 'NAV-VELECEF' }],
  [0x0112, { name: 'NAV-VELNED', leastBytes: 36, mostBytes: 36, layout: NAV_VELNED }],
  [0x0113, { name: 'NAV-HPPOSECEF' }],
  [0x0114, { name: 'NAV-HPPOSLLH' }],
  [0x0117, { name: 'NAV-PVAT', leastBytes: 94, layout: NAV_PVAT }],
  [0x0120, { name: 'NAV-TIMEGPS' }],
  [0x0121, { name: 'NAV-TIMEUTC', leastBytes: 20, mostBytes: 20, layout: NAV_TIMEUTC }],
  [0x0122, { name: 'NAV-CLOCK' }],
  [0x0130, { name: 'NAV-SVINFO' }],
  [0x0135, { name: 'NAV-SAT', leastBytes: 0, layout: { ...TOW, numSvs: [5, 'u8'] } }],
  [0x0136, { name: 'NAV-COV' }],
  [0x013c, { name: 'NAV-RELPOSNED', leastBytes: 40, layout: RELPOSNED }],
  [0x013d, { name: 'NAV-EELL' }],
  [0x0143, { name: 'NAV-SIG' }],
  [0x0161, { name: 'NAV-EOE' }],
  [0x0210, { name: 'RXM-RAW', leastBytes: 8, blocks: RAW, layout: { ...TOW, week: [4, 'i16'], numSV: [6, 'u8'] } }],
  [0x0211, { name: 'RXM-SFRB', leastBytes: 42, mostBytes: 42, layout: { chn: [0, 'u8'], svid: [1, 'u8'] } }],
  [0x0213, { name: 'RXM-SFRBX', leastBytes: 8, blocks: SFRBX, mostBytes: 8 + 4 * 32, layout: RXM_SFRBX }],
  [0x0215, { name: 'RXM-RAWX', leastBytes: 16, blocks: RAWX, mostBytes: 16 + 32 * 255, layout: RXM_RAWX }],
  [0x0500, { name: 'ACK-NAK', layout: ACKNOWLEDGED }],
  [0x0501, { name: 'ACK-ACK', layout: ACKNOWLEDGED }],
  [0x0601, { name: 'CFG-MSG' }],
  [0x0608, { name: 'CFG-RATE' }],
  [0x068a, { name: 'CFG-VALSET' }],
  [0x068b, { name: 'CFG-VALGET' }],
  [0x0a04, { name: 'MON-VER', leastBytes: 0 }],
  [0x0a09, { name: 'MON-HW' }],
  [0x0a38, { name: 'MON-RF' }],
  [0x0d01, { name: 'TIM-TP' }],
  [0x1002, { name: 'ESF-MEAS', leastBytes: 8, layout: { timeTag: [0, 'u32', 's', 1000] } }],
  [0x1003, { name: 'ESF-RAW', leastBytes: 4 }],
  [0x1010, { name: 'ESF-STATUS' }],
  [0x1014, { name: 'ESF-ALG' }],
  [0x1015, { name: 'ESF-INS', leastBytes: 36, layout: VEHICLE_RATES }],
  [0x2703, { name: 'SEC-UNIQID', leastBytes: 0 }],
  [0x2800, { name: 'HNR-PVT' }],
  [0x2801, { name: 'HNR-ATT', leastBytes: 32, layout: ATTITUDE }],
  [0x2802, { name: 'HNR-INS', leastBytes: 36, layout: VEHICLE_RATES }],
]);

/** Class and id as they are written in the manuals, such as `01-07`. */
export function ubxNumbers(id: number): string {
  return id.toString(16).toUpperCase().padStart(4, '0').replace(/../, '$&-');
}
