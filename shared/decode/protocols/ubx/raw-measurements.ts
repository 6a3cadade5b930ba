import type { Observation } from '../../../gnss/observation.ts';
import { SATELLITE_IDS } from '../navigation/satellite-id.ts';
import { SignalChannel } from '../navigation/signal-channel.ts';
import { FREQUENCY_ID_OFFSET, UBX_SYSTEMS } from './raw-signals.ts';

export const RAWX = { id: 0x15, headerBytes: 16, blockBytes: 32, countAt: 11 };
export const RAW = { headerBytes: 8, blockBytes: 24, countAt: 6 };

/** The bits of `trkStat`. */
export const TRACKING = { pseudorange: 1, phase: 2, halfCycleResolved: 4, halfCycleSubtracted: 8 };
/** `locktime` stops counting here. */
export const LONGEST_LOCK_MS = 64500;
/** `cpStdev` of a phase that is not tracked. */
const NO_PHASE_DEVIATION = 15;
/** The `mesQI` from which there is a Doppler, a phase, and a phase that kept its lock. */
const LEAST_QUALITY = { doppler: 4, phase: 5, lock: 6 };
const GLONASS = 6;

function finite(value: number): number {
  return Number.isFinite(value) ? value : Number.NaN;
}

/** Reads the measurement blocks of RXM-RAWX, and remembers each signal's lock from one message to the next. */
export class RawxMeasurements {
  /** By `gnssId`, `svId` and `sigId`, as three bytes. */
  private readonly channels = new Map<number, SignalChannel>();
  /** Those of the latest message's blocks. Receivers keep their order, which spares the look-up. */
  private readonly order: { key: number; channel: SignalChannel | undefined }[] = [];
  private epoch = 0;

  /** The observations are overwritten by the next call. Of a signal that is given twice, the first counts. */
  read(payload: DataView, timeS: number): Observation[] {
    const observations: Observation[] = [];
    this.epoch++;
    const { order } = this;
    for (let i = 0, at = RAWX.headerBytes, end = payload.byteLength; at < end; i++, at += RAWX.blockBytes) {
      const key = payload.getUint32(at + 20) >>> 8;
      if (i === order.length || order[i].key !== key)
        order[i] = { key, channel: this.channels.get(key) ?? this.open(key) };
      const { channel } = order[i];
      if (!channel || channel.epoch === this.epoch) continue;
      channel.epoch = this.epoch;
      const status = payload.getUint8(at + 30);
      const hasPhase = (status & TRACKING.phase) !== 0 && (payload.getUint8(at + 28) & 15) !== NO_PHASE_DEVIATION;
      const { observation } = channel;
      if (key >> 16 === GLONASS) observation.glonassChannel = payload.getUint8(at + 23) - FREQUENCY_ID_OFFSET;
      observation.pseudorangeM = status & TRACKING.pseudorange ? finite(payload.getFloat64(at, true)) : Number.NaN;
      observation.phaseCycles = hasPhase ? finite(payload.getFloat64(at + 8, true)) : Number.NaN;
      observation.dopplerHz = finite(payload.getFloat32(at + 16, true));
      observation.cn0DbHz = payload.getUint8(at + 26);
      observation.lostLock = !hasPhase || slipped(channel, timeS, payload.getUint16(at + 24, true), status);
      observation.halfCycleUnresolved = (status & TRACKING.halfCycleResolved) === 0;
      observations.push(observation);
    }
    return observations;
  }

  private open(key: number): SignalChannel | undefined {
    const system = UBX_SYSTEMS[key >> 16];
    const satellite = system && SATELLITE_IDS[system.system][(key >> 8) & 0xff];
    const signal = system?.signals[key & 0xff];
    if (satellite && signal) this.channels.set(key, new SignalChannel(satellite, signal));
    return this.channels.get(key);
  }
}

function slipped(channel: SignalChannel, timeS: number, lockMs: number, status: number): boolean {
  const stepped = channel.changes(status & TRACKING.halfCycleSubtracted);
  const mostS = lockMs >= LONGEST_LOCK_MS ? Number.POSITIVE_INFINITY : (lockMs + 1) / 1000;
  return channel.lostLock(timeS, lockMs / 1000, mostS) || stepped;
}

/** The measurement blocks of RXM-RAW, which knows only GPS L1 and SBAS. */
export function readRawMeasurements(payload: DataView): Observation[] {
  const observations: Observation[] = [];
  for (let at = RAW.headerBytes; at < payload.byteLength; at += RAW.blockBytes) {
    const satellite = SATELLITE_IDS.G[payload.getUint8(at + 20)];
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
