import { RAD_PER_DEG } from '../../../math/series/angles.ts';
import { type Layout, paddedText } from '../framing/field-layout.ts';

/** Septentrio's receiver reference guides, "SBF Block Definitions". Offsets count from the block's first byte. */
export const TIME = { TOW: [8, 'u32', 's', 1000], WNc: [12, 'u16'] } as const satisfies Layout;

const SOLUTION = { ...TIME, Mode: [14, 'u8'], Error: [15, 'u8'] } as const satisfies Layout;
const QUALITY = { NrSV: [74, 'u8'], HAccuracy: [90, 'u16', 'm', 100] } as const satisfies Layout;

function place(at: number): Layout<'Latitude' | 'Longitude' | 'Height'> {
  const angle = ['f64', '°', RAD_PER_DEG] as const;
  return { Latitude: [at, ...angle], Longitude: [at + 8, ...angle], Height: [at + 16, 'f64', 'm'] };
}

export const LAYOUTS = {
  PVTGeodetic: {
    ...SOLUTION,
    ...place(16),
    Vn: [44, 'f32', 'm/s'],
    Ve: [48, 'f32', 'm/s'],
    Vu: [52, 'f32', 'm/s'],
    ...QUALITY,
  },
  PVTCartesian: {
    ...SOLUTION,
    X: [16, 'f64', 'm'],
    Y: [24, 'f64', 'm'],
    Z: [32, 'f64', 'm'],
    Vx: [44, 'f32', 'm/s'],
    Vy: [48, 'f32', 'm/s'],
    Vz: [52, 'f32', 'm/s'],
    ...QUALITY,
  },
  VelCovGeodetic: { ...SOLUTION, Cov_VnVn: [16, 'f32', 'm²/s²'], Cov_VeVe: [20, 'f32', 'm²/s²'] },
  DOP: { ...TIME, NrSV: [14, 'u8'], HDOP: [20, 'u16', '', 100] },
  AttEuler: {
    ...TIME,
    NrSV: [14, 'u8'],
    Error: [15, 'u8'],
    Mode: [16, 'u16'],
    Heading: [20, 'f32', '°'],
    Pitch: [24, 'f32', '°'],
    Roll: [28, 'f32', '°'],
  },
  INSNavGeod: { ...TIME, GNSSMode: [14, 'u8'], Error: [15, 'u8'], ...place(20), SBList: [54, 'u16'] },
  ExtSensorMeas: { ...TIME, N: [14, 'u8'], SBLength: [15, 'u8'] },
  ReceiverSetup: TIME,
} as const satisfies Record<string, Layout>;

/** By block number. `leastBytes` reaches the last field that every firmware sends. */
export const BLOCKS = new Map<number, { name: keyof typeof LAYOUTS; leastBytes: number }>([
  [4001, { name: 'DOP', leastBytes: 22 }],
  [4006, { name: 'PVTCartesian', leastBytes: 76 }],
  [4007, { name: 'PVTGeodetic', leastBytes: 76 }],
  [4050, { name: 'ExtSensorMeas', leastBytes: 16 }],
  [4226, { name: 'INSNavGeod', leastBytes: 56 }],
  [5902, { name: 'ReceiverSetup', leastBytes: 216 }],
  [5908, { name: 'VelCovGeodetic', leastBytes: 24 }],
  [5938, { name: 'AttEuler', leastBytes: 32 }],
]);

/** The three highest bits of the id are the revision, which only ever adds fields. */
export function blockNumber(block: DataView): number {
  return block.getUint16(4, true) & 0x1fff;
}

/** Those of ReceiverSetup. */
export function setupTexts(block: DataView): Record<string, string> {
  const [RxSerialNumber, RxName, RxVersion] = [156, 176, 196].map((at) => paddedText(block, at, 20));
  return { RxSerialNumber, RxName, RxVersion, ProductName: paddedText(block, 328, 40) };
}
