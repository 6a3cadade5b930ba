import { SPEED_OF_LIGHT_MPS, wavelengthM } from '../../../gnss/carrier.ts';
import { GNSS_SYSTEMS, type GnssSystem, type Observation } from '../../../gnss/observation.ts';
import { readShort, readSignedShort } from '../bits/bits.ts';
import { LockHistory } from '../navigation/lock-history.ts';
import { satelliteId } from '../navigation/satellite-id.ts';
import { CELL_MASK_START_BIT, type MsmLayout } from './msm-header.ts';

const CIVIL = { 2: '1C', 15: '2S', 16: '2L', 17: '2X', 22: '5I', 23: '5Q', 24: '5X', 30: '1S', 31: '1L', 32: '1X' };
const GALILEO_E1_E6 = { 2: '1C', 3: '1A', 4: '1B', 5: '1X', 6: '1Z', 8: '6C', 9: '6A', 10: '6B', 11: '6X', 12: '6Z' };
const GALILEO_E5 = { 14: '7I', 15: '7Q', 16: '7X', 18: '8I', 19: '8Q', 20: '8X', 22: '5I', 23: '5Q', 24: '5X' };
const BEIDOU_2 = { 2: '2I', 3: '2Q', 4: '2X', 8: '6I', 9: '6Q', 10: '6X', 14: '7I', 15: '7Q', 16: '7X' };
const BEIDOU_3 = { 22: '5D', 23: '5P', 24: '5X', 25: '7D', 26: '7P', 27: '7Z', 30: '1D', 31: '1P', 32: '1X' };

/** RINEX codes by the signal's number in an MSM, 1 to 32. */
export const MSM_SIGNALS: Record<GnssSystem, Partial<Record<number, string>>> = {
  G: { ...CIVIL, 3: '1P', 4: '1W', 8: '2C', 9: '2P', 10: '2W' },
  J: { ...CIVIL, 9: '6S', 10: '6L', 11: '6X' },
  E: { ...GALILEO_E1_E6, ...GALILEO_E5 },
  C: { ...BEIDOU_2, ...BEIDOU_3 },
  R: { 2: '1C', 3: '1P', 8: '2C', 9: '2P' },
};

const LIGHT_MS_M = SPEED_OF_LIGHT_MPS / 1000;
const FINE_RATE_MPS = 1e-4;
const NO_RANGE = 255;
const CHANNEL_OFFSET = 7;
const HIGHEST_CHANNEL = 6;
const SIGNALS = GNSS_SYSTEMS.length * 64 * 32;

/** The least lock time that each value of the indicator stands for (DF402, DF407). The next one is its upper limit. */
const LOCK_S = lockTimesS(16, (indicator) => (indicator === 0 ? 0 : 2 ** (indicator + 4)));
const EXTENDED_LOCK_S = lockTimesS(705, (indicator) => {
  const doublings = Math.max(0, (indicator >> 5) - 1);
  return (indicator - 32 * doublings) * 2 ** doublings;
});

function lockTimesS(count: number, toMs: (indicator: number) => number): Float64Array {
  return Float64Array.from({ length: count + 1 }, (_, i) => (i < count ? toMs(i) / 1000 : Number.POSITIVE_INFINITY));
}

/** The field of one satellite or cell. The most negative value stands for none. */
function readMeasure(frame: Uint8Array, fieldAt: number, bits: number, index: number): number {
  const count = readSignedShort(frame, fieldAt + bits * index, bits);
  return count === -1 << (bits - 1) ? Number.NaN : count;
}

/** Reads the cells of MSM4 to MSM7, and remembers each signal's lock from one epoch to the next. */
export class MsmObservations {
  readonly locks = new LockHistory(SIGNALS);
  /**
   * By slot. MSM4 and MSM6 give no channel, and until an ephemeris does, channel 0 stands in for it.
   * The messages hold metres, so cycles times the wavelength of the channel that we state are right all the same.
   */
  private readonly channels = new Int8Array(65);
  private readonly lastChannels = new Int8Array(SIGNALS);
  private readonly lastTimesS = new Float64Array(SIGNALS);
  private readonly wavelengthsM = new Float64Array(SIGNALS);

  setGlonassChannel(slot: number, channel: number): void {
    if (channel <= HIGHEST_CHANNEL) this.channels[slot] = channel;
  }

  /** Appends the signals that no earlier message has given for this time. */
  read(frame: Uint8Array, layout: MsmLayout, system: GnssSystem, timeS: number, into: Observation[]): void {
    const { satellites, signals, resolution, hasRates } = layout;
    const codes = MSM_SIGNALS[system];
    const firstIndex = GNSS_SYSTEMS.indexOf(system) * 64 * 32;
    let cell = -1;
    for (let s = 0; s < satellites.length; s++) {
      const number = satellites[s];
      const satellite = satelliteId(system, number);
      const wholeMs = readShort(frame, layout.wholeMsAt + 8 * s, 8);
      const roughMs =
        wholeMs === NO_RANGE ? Number.NaN : wholeMs + readShort(frame, layout.roughMsAt + 10 * s, 10) / 1024;
      const roughMps = hasRates ? readMeasure(frame, layout.roughRateAt, 14, s) : Number.NaN;
      const glonassChannel = system === 'R' ? this.channelOf(frame, layout, s) : Number.NaN;
      for (let g = 0; g < signals.length; g++) {
        if (readShort(frame, CELL_MASK_START_BIT + s * signals.length + g, 1) === 0) continue;
        cell++;
        const signal = codes[signals[g]];
        const index = firstIndex + (number - 1) * 32 + signals[g] - 1;
        if (!satellite || !signal || this.lastTimesS[index] === timeS) continue;
        this.lastTimesS[index] = timeS;
        const retuned = this.tune(index, satellite, signal, glonassChannel);
        const codeMs = readMeasure(frame, layout.codeAt, resolution.codeBits, cell) * resolution.codeMs;
        const phaseMs = readMeasure(frame, layout.phaseAt, resolution.phaseBits, cell) * resolution.phaseMs;
        const fineMps = hasRates ? readMeasure(frame, layout.rateAt, 15, cell) * FINE_RATE_MPS : Number.NaN;
        const cn0 = readShort(frame, layout.cn0At + resolution.cn0Bits * cell, resolution.cn0Bits);
        into.push({
          satellite,
          signal,
          glonassChannel,
          pseudorangeM: (roughMs + codeMs) * LIGHT_MS_M,
          phaseCycles: ((roughMs + phaseMs) * LIGHT_MS_M) / this.wavelengthsM[index],
          dopplerHz: -(roughMps + fineMps) / this.wavelengthsM[index],
          cn0DbHz: cn0 === 0 ? Number.NaN : cn0 * resolution.cn0Db,
          lostLock: Number.isNaN(roughMs + phaseMs) || this.lostLock(frame, layout, cell, index, timeS) || retuned,
          halfCycleUnresolved: readShort(frame, layout.halfCycleAt + cell, 1) === 1,
        });
      }
    }
  }

  private channelOf(frame: Uint8Array, layout: MsmLayout, s: number): number {
    const slot = layout.satellites[s];
    if (layout.hasRates) this.setGlonassChannel(slot, readShort(frame, layout.channelAt + 4 * s, 4) - CHANNEL_OFFSET);
    return this.channels[slot];
  }

  /** Whether the signal's wavelength is new, so that its cycles do not follow on from the previous ones. */
  private tune(index: number, satellite: string, signal: string, glonassChannel: number): boolean {
    const channel = glonassChannel || 0;
    if (this.wavelengthsM[index] > 0 && this.lastChannels[index] === channel) return false;
    this.lastChannels[index] = channel;
    this.wavelengthsM[index] = wavelengthM(satellite, signal, channel);
    return true;
  }

  private lostLock(frame: Uint8Array, layout: MsmLayout, cell: number, index: number, timeS: number): boolean {
    const { lockBits } = layout.resolution;
    const timesS = lockBits === 4 ? LOCK_S : EXTENDED_LOCK_S;
    const indicator = Math.min(readShort(frame, layout.lockAt + lockBits * cell, lockBits), timesS.length - 2);
    return this.locks.lostLock(index, timeS, timesS[indicator], timesS[indicator + 1]);
  }
}
