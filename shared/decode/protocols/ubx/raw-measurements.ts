import type { Observation } from '../../../gnss/observation.ts';
import { LockHistory } from '../navigation/lock-history.ts';
import { satelliteId } from '../navigation/satellite-id.ts';
import { FREQUENCY_ID_OFFSET, UBX_SYSTEMS } from './raw-signals.ts';

export const RAWX = { id: 0x15, headerBytes: 16, blockBytes: 32, countAt: 11 };
export const RAW = { id: 0x10, headerBytes: 8, blockBytes: 24, countAt: 6 };

/** The bits of `trkStat`. */
export const TRACKING = { pseudorange: 1, phase: 2, halfCycleResolved: 4, halfCycleSubtracted: 8 };
/** `locktime` stops counting here. */
export const LONGEST_LOCK_MS = 64500;
/** `cpStdev` of a phase that is not tracked. */
const NO_PHASE_DEVIATION = 15;
/** The `mesQI` from which there is a Doppler, a phase, and a phase that kept its lock. */
const LEAST_QUALITY = { doppler: 4, phase: 5, lock: 6 };
/** Room for 8 systems of 64 satellites with 16 signals. */
const SIGNALS = 1 << 13;

function finite(value: number): number {
  return Number.isFinite(value) ? value : Number.NaN;
}

/** Reads the measurement blocks of RXM-RAWX, and remembers each signal's lock from one message to the next. */
export class RawxMeasurements {
  private readonly locks = new LockHistory(SIGNALS);
  private readonly halfCycles = new Uint8Array(SIGNALS);

  read(payload: DataView, timeS: number): Observation[] {
    const observations: Observation[] = [];
    for (let at = RAWX.headerBytes; at < payload.byteLength; at += RAWX.blockBytes) {
      const gnssId = payload.getUint8(at + 20);
      const number = payload.getUint8(at + 21);
      const signalId = payload.getUint8(at + 22);
      const system = UBX_SYSTEMS[gnssId];
      const satellite = system && satelliteId(system.system, number);
      const signal = system?.signals[signalId];
      if (!satellite || !signal) continue;
      const status = payload.getUint8(at + 30);
      const hasPhase = (status & TRACKING.phase) !== 0 && (payload.getUint8(at + 28) & 15) !== NO_PHASE_DEVIATION;
      const index = (gnssId << 10) | (number << 4) | signalId;
      observations.push({
        satellite,
        signal,
        glonassChannel: system.system === 'R' ? payload.getUint8(at + 23) - FREQUENCY_ID_OFFSET : Number.NaN,
        pseudorangeM: status & TRACKING.pseudorange ? finite(payload.getFloat64(at, true)) : Number.NaN,
        phaseCycles: hasPhase ? finite(payload.getFloat64(at + 8, true)) : Number.NaN,
        dopplerHz: finite(payload.getFloat32(at + 16, true)),
        cn0DbHz: payload.getUint8(at + 26),
        lostLock: !hasPhase || this.slipped(index, timeS, payload.getUint16(at + 24, true), status),
        halfCycleUnresolved: (status & TRACKING.halfCycleResolved) === 0,
      });
    }
    return observations;
  }

  private slipped(index: number, timeS: number, lockMs: number, status: number): boolean {
    const halfCycle = status & TRACKING.halfCycleSubtracted;
    const stepped = halfCycle !== this.halfCycles[index];
    this.halfCycles[index] = halfCycle;
    const mostS = lockMs >= LONGEST_LOCK_MS ? Number.POSITIVE_INFINITY : (lockMs + 1) / 1000;
    return this.locks.lostLock(index, timeS, lockMs / 1000, mostS) || stepped;
  }
}

/** The measurement blocks of RXM-RAW, which knows only GPS L1 and SBAS. */
export function readRawMeasurements(payload: DataView): Observation[] {
  const observations: Observation[] = [];
  for (let at = RAW.headerBytes; at < payload.byteLength; at += RAW.blockBytes) {
    const satellite = satelliteId('G', payload.getUint8(at + 20));
    const quality = payload.getInt8(at + 21);
    if (!satellite || quality < LEAST_QUALITY.doppler) continue;
    const rinexFlags = payload.getUint8(at + 23);
    observations.push({
      satellite,
      signal: '1C',
      glonassChannel: Number.NaN,
      pseudorangeM: finite(payload.getFloat64(at + 8, true)),
      phaseCycles: quality >= LEAST_QUALITY.phase ? finite(payload.getFloat64(at, true)) : Number.NaN,
      dopplerHz: finite(payload.getFloat32(at + 16, true)),
      cn0DbHz: payload.getInt8(at + 22),
      lostLock: quality < LEAST_QUALITY.lock || (rinexFlags & 1) !== 0,
      halfCycleUnresolved: (rinexFlags & 2) !== 0,
    });
  }
  return observations;
}
