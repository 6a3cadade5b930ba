import { RAD_PER_DEG } from '../../../math/series/angles.ts';
import type { Layout } from '../framing/field-layout.ts';

/** Septentrio's receiver reference guides, "SBF Block Definitions". Offsets count from the block's first byte. */
export const TIME = { TOW: [8, 'u32', 's', 1000], WNc: [12, 'u16'] } as const satisfies Layout;

const SOLUTION = { ...TIME, Mode: [14, 'u8'], Error: [15, 'u8'] } as const satisfies Layout;
const QUALITY = { NrSV: [74, 'u8'], HAccuracy: [90, 'u16', 'm', 100] } as const satisfies Layout;

export const PVT_GEODETIC = {
  ...SOLUTION,
  Latitude: [16, 'f64', '°', RAD_PER_DEG],
  Longitude: [24, 'f64', '°', RAD_PER_DEG],
  Height: [32, 'f64', 'm'],
  Vn: [44, 'f32', 'm/s'],
  Ve: [48, 'f32', 'm/s'],
  Vu: [52, 'f32', 'm/s'],
  ...QUALITY,
} as const satisfies Layout;

export const PVT_CARTESIAN = {
  ...SOLUTION,
  X: [16, 'f64', 'm'],
  Y: [24, 'f64', 'm'],
  Z: [32, 'f64', 'm'],
  Vx: [44, 'f32', 'm/s'],
  Vy: [48, 'f32', 'm/s'],
  Vz: [52, 'f32', 'm/s'],
  ...QUALITY,
} as const satisfies Layout;

export const VEL_COV_GEODETIC = {
  ...SOLUTION,
  Cov_VnVn: [16, 'f32', 'm²/s²'],
  Cov_VeVe: [20, 'f32', 'm²/s²'],
} as const satisfies Layout;

export const DOP = { ...TIME, NrSV: [14, 'u8'], HDOP: [20, 'u16', '', 100] } as const satisfies Layout;

export const ATT_EULER = {
  ...TIME,
  NrSV: [14, 'u8'],
  Error: [15, 'u8'],
  Mode: [16, 'u16'],
  Heading: [20, 'f32', '°'],
  Pitch: [24, 'f32', '°'],
  Roll: [28, 'f32', '°'],
} as const satisfies Layout;

export const INS_NAV_GEOD = {
  ...TIME,
  GNSSMode: [14, 'u8'],
  Error: [15, 'u8'],
  Latitude: [20, 'f64', '°', RAD_PER_DEG],
  Longitude: [28, 'f64', '°', RAD_PER_DEG],
  Height: [36, 'f64', 'm'],
  SBList: [54, 'u16'],
} as const satisfies Layout;

/** INSNavGeod ends with three numbers for each bit that is set in `SBList`, in this order. */
export const INS_PARTS = ['positionSigma', 'attitude', 'attitudeSigma', 'velocity', 'velocitySigma'] as const;
export const INS_PARTS_AT = 56;
export const INS_PART_BYTES = 12;
export const INS_PART = { first: [0, 'f32'], second: [4, 'f32'], third: [8, 'f32'] } as const satisfies Layout;

export const EXT_SENSOR_MEAS = { ...TIME, N: [14, 'u8'], SBLength: [15, 'u8'] } as const satisfies Layout;
export const SENSOR_SETS_AT = 16;
export const SENSOR_SET = { Type: [2, 'u8'], X: [4, 'f64'], Y: [12, 'f64'], Z: [20, 'f64'] } as const satisfies Layout;

/** Where each text of ReceiverSetup lies, and its width. */
export const RECEIVER_SETUP = {
  RxSerialNumber: [156, 20],
  RxName: [176, 20],
  RxVersion: [196, 20],
  ProductName: [328, 40],
} as const;

/** By block number. `leastBytes` reaches the last field that every firmware sends. */
export const BLOCKS = new Map<number, { name: string; layout: Layout; leastBytes: number }>([
  [4001, { name: 'DOP', layout: DOP, leastBytes: 22 }],
  [4006, { name: 'PVTCartesian', layout: PVT_CARTESIAN, leastBytes: 76 }],
  [4007, { name: 'PVTGeodetic', layout: PVT_GEODETIC, leastBytes: 76 }],
  [4050, { name: 'ExtSensorMeas', layout: EXT_SENSOR_MEAS, leastBytes: 16 }],
  [4226, { name: 'INSNavGeod', layout: INS_NAV_GEOD, leastBytes: 56 }],
  [5902, { name: 'ReceiverSetup', layout: TIME, leastBytes: 216 }],
  [5908, { name: 'VelCovGeodetic', layout: VEL_COV_GEODETIC, leastBytes: 24 }],
  [5938, { name: 'AttEuler', layout: ATT_EULER, leastBytes: 32 }],
]);

/** The three highest bits of the id are the revision, which only ever adds fields. */
export function blockNumber(block: DataView): number {
  return block.getUint16(4, true) & 0x1fff;
}
