import { ubxFrame } from '../../decode/protocols/ubx/frame.ts';
import { LONGEST_LOCK_MS, RAWX, TRACKING } from '../../decode/protocols/ubx/raw-measurements.ts';
import { SFRBX } from '../../decode/protocols/ubx/raw-reader.ts';
import { type GpsTime, gpsToUtcS, leapSecondsAt } from '../../gnss/time.ts';

const RXM_CLASS = 0x02;
/** The bits of `recStat`. */
const LEAP_SECONDS_KNOWN = 1;
const CLOCK_RESET = 2;
/** The codes of `prStdev`, `cpStdev` and `doStdev` for 0.32 m, 0.008 cycles and 0.128 Hz. */
const STATED_DEVIATIONS = [5, 2, 6];
const ALL_TRACKED = TRACKING.pseudorange | TRACKING.phase | TRACKING.halfCycleResolved;

/** A signal as UBX numbers it. */
export type UbxSignal = [gnssId: number, svId: number, sigId: number, freqId: number];

export interface RawxMeasurement {
  signal: UbxSignal;
  pseudorangeM: number;
  phaseCycles: number;
  dopplerHz: number;
  cn0DbHz: number;
  lockS: number;
}

export function rawxMessage(time: GpsTime, clockReset: boolean, measurements: RawxMeasurement[]): Uint8Array {
  const bytes = new Uint8Array(RAWX.headerBytes + RAWX.blockBytes * measurements.length);
  const view = new DataView(bytes.buffer);
  view.setFloat64(0, time.towS, true);
  view.setUint16(8, time.week, true);
  const status = LEAP_SECONDS_KNOWN | (clockReset ? CLOCK_RESET : 0);
  bytes.set([leapSecondsAt(gpsToUtcS(time)), measurements.length, status, 1], 10);
  let at = RAWX.headerBytes;
  for (const { signal, pseudorangeM, phaseCycles, dopplerHz, cn0DbHz, lockS } of measurements) {
    view.setFloat64(at, pseudorangeM, true);
    view.setFloat64(at + 8, phaseCycles, true);
    view.setFloat32(at + 16, dopplerHz, true);
    bytes.set(signal, at + 20);
    view.setUint16(at + 24, Math.min(Math.round(lockS * 1000), LONGEST_LOCK_MS), true);
    bytes.set([Math.round(cn0DbHz), ...STATED_DEVIATIONS, ALL_TRACKED], at + 26);
    at += RAWX.blockBytes;
  }
  return ubxFrame(RXM_CLASS, RAWX.id, bytes);
}

export function sfrbxMessage(signal: UbxSignal, words: number[]): Uint8Array {
  const bytes = new Uint8Array(SFRBX.headerBytes + SFRBX.blockBytes * words.length);
  const view = new DataView(bytes.buffer);
  bytes.set(signal);
  bytes.set([words.length, 0, 2], SFRBX.countAt);
  for (const [w, word] of words.entries()) view.setUint32(SFRBX.headerBytes + SFRBX.blockBytes * w, word, true);
  return ubxFrame(RXM_CLASS, SFRBX.id, bytes);
}
