import { SPEED_OF_LIGHT_MPS, wavelengthM } from '../../../gnss/carrier.ts';
import { GNSS_SYSTEMS, type GnssSystem, type Observation } from '../../../gnss/observation.ts';
import { readShort, readSignedShort } from '../bits/bits.ts';
import { satelliteId } from '../navigation/satellite-id.ts';
import { SignalChannel } from '../navigation/signal-channel.ts';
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

class MsmChannel extends SignalChannel {
  wavelengthM = Number.NaN;
  private tunedTo = Number.NaN;

  /** Whether the wavelength is new, so that the cycles do not follow on from the previous ones. */
  tune(glonassChannel: number): boolean {
    if (this.tunedTo === (glonassChannel || 0)) return false;
    this.tunedTo = glonassChannel || 0;
    this.observation.glonassChannel = glonassChannel;
    this.wavelengthM = wavelengthM(this.observation.satellite, this.observation.signal, this.tunedTo);
    return true;
  }
}

/** Reads the cells of MSM4 to MSM7, and remembers each signal's lock from one epoch to the next. */
export class MsmObservations {
  /** By system, satellite and signal, as three bytes. */
  readonly channels = new Map<number, MsmChannel>();
  /**
   * By slot. MSM4 and MSM6 give no channel, and until an ephemeris does, channel 0 stands in for it.
   * The messages hold metres, so cycles times the wavelength of the channel that we state are right all the same.
   */
  private readonly glonassChannels = new Int8Array(65);

  setGlonassChannel(slot: number, channel: number): void {
    if (channel <= HIGHEST_CHANNEL) this.glonassChannels[slot] = channel;
  }

  /** Appends the signals that no earlier message has given for this time. The next epoch overwrites them. */
  read(frame: Uint8Array, layout: MsmLayout, system: GnssSystem, timeS: number, into: Observation[]): void {
    const { satellites, signals, resolution, hasRates } = layout;
    const systemKey = GNSS_SYSTEMS.indexOf(system) << 16;
    const locksS = resolution.lockBits === 4 ? LOCK_S : EXTENDED_LOCK_S;
    let cell = -1;
    for (let s = 0; s < satellites.length; s++) {
      const wholeMs = readShort(frame, layout.wholeMsAt + 8 * s, 8);
      const roughMs =
        wholeMs === NO_RANGE ? Number.NaN : wholeMs + readShort(frame, layout.roughMsAt + 10 * s, 10) / 1024;
      const roughMps = hasRates ? readMeasure(frame, layout.roughRateAt, 14, s) : Number.NaN;
      const glonassChannel = system === 'R' ? this.glonassChannelOf(frame, layout, s) : Number.NaN;
      for (let g = 0; g < signals.length; g++) {
        if (readShort(frame, CELL_MASK_START_BIT + s * signals.length + g, 1) === 0) continue;
        cell++;
        const key = systemKey | (satellites[s] << 8) | signals[g];
        const channel = this.channels.get(key) ?? this.open(key, system);
        if (!channel || channel.epoch === timeS) continue;
        channel.epoch = timeS;
        const retuned = channel.tune(glonassChannel);
        const codeMs = readMeasure(frame, layout.codeAt, resolution.codeBits, cell) * resolution.codeMs;
        const phaseMs = readMeasure(frame, layout.phaseAt, resolution.phaseBits, cell) * resolution.phaseMs;
        const fineMps = hasRates ? readMeasure(frame, layout.rateAt, 15, cell) * FINE_RATE_MPS : Number.NaN;
        const cn0 = readShort(frame, layout.cn0At + resolution.cn0Bits * cell, resolution.cn0Bits);
        const indicator = readShort(frame, layout.lockAt + resolution.lockBits * cell, resolution.lockBits);
        const lock = Math.min(indicator, locksS.length - 2);
        const { observation } = channel;
        observation.pseudorangeM = (roughMs + codeMs) * LIGHT_MS_M;
        observation.phaseCycles = ((roughMs + phaseMs) * LIGHT_MS_M) / channel.wavelengthM;
        observation.dopplerHz = -(roughMps + fineMps) / channel.wavelengthM;
        observation.cn0DbHz = cn0 === 0 ? Number.NaN : cn0 * resolution.cn0Db;
        observation.lostLock =
          Number.isNaN(roughMs + phaseMs) || channel.lostLock(timeS, locksS[lock], locksS[lock + 1]) || retuned;
        observation.halfCycleUnresolved = readShort(frame, layout.halfCycleAt + cell, 1) === 1;
        into.push(observation);
      }
    }
  }

  private glonassChannelOf(frame: Uint8Array, layout: MsmLayout, s: number): number {
    const slot = layout.satellites[s];
    if (layout.hasRates) this.setGlonassChannel(slot, readShort(frame, layout.channelAt + 4 * s, 4) - CHANNEL_OFFSET);
    return this.glonassChannels[slot];
  }

  private open(key: number, system: GnssSystem): MsmChannel | undefined {
    const satellite = satelliteId(system, (key >> 8) & 0xff);
    const signal = MSM_SIGNALS[system][key & 0xff];
    if (satellite && signal) this.channels.set(key, new MsmChannel(satellite, signal));
    return this.channels.get(key);
  }
}
