import { SPEED_OF_LIGHT_MPS, wavelengthM } from '../../../gnss/carrier.ts';
import { GNSS_SYSTEMS, type GnssSystem, type Observation } from '../../../gnss/observation.ts';
import { readShort } from '../bits/bits.ts';
import { SATELLITE_IDS } from '../navigation/satellite-id.ts';
import { SignalChannel } from '../navigation/signal-channel.ts';
import { CELL_MASK_START_BIT, MASKS_START_BIT } from './msm-header.ts';
import { reaches } from './rtcm-frame.ts';

const CIVIL = { 2: '1C', 15: '2S', 16: '2L', 17: '2X', 22: '5I', 23: '5Q', 24: '5X', 30: '1S', 31: '1L', 32: '1X' };
const GALILEO_E1_E6 = { 2: '1C', 3: '1A', 4: '1B', 5: '1X', 6: '1Z', 8: '6C', 9: '6A', 10: '6B', 11: '6X', 12: '6Z' };
const GALILEO_E5 = { 14: '7I', 15: '7Q', 16: '7X', 18: '8I', 19: '8Q', 20: '8X', 22: '5I', 23: '5Q', 24: '5X' };
const BEIDOU_2 = { 2: '2I', 3: '2Q', 4: '2X', 8: '6I', 9: '6Q', 10: '6X', 14: '7I', 15: '7Q', 16: '7X' };
const BEIDOU_3 = { 22: '5D', 23: '5P', 24: '5X', 25: '7D', 26: '7P', 27: '7Z', 30: '1D', 31: '1P', 32: '1X' };

/** RINEX codes by the signal's number in an MSM, 1 to 32. */
const MSM_SIGNALS: Record<GnssSystem, Partial<Record<number, string>>> = {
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
const MOST_CELLS = 64;

/** The widths of the fields that MSM6 and MSM7 extend, and the value of their last bits. */
const STANDARD = { bits: { code: 15, phase: 22, lock: 4, cn0: 6 }, codeMs: 2 ** -24, phaseMs: 2 ** -29, cn0Db: 1 };
const EXTENDED = {
  bits: { code: 20, phase: 24, lock: 10, cn0: 10 },
  codeMs: 2 ** -29,
  phaseMs: 2 ** -31,
  cn0Db: 1 / 16,
};

/** The least lock time that each value of the indicator stands for (DF402, DF407). The next one is its upper limit. */
const LOCK_S = lockTimesS(16, (indicator) => (indicator === 0 ? 0 : 2 ** (indicator + 4)));
const EXTENDED_LOCK_S = lockTimesS(705, (indicator) => {
  const doublings = Math.max(0, (indicator >> 5) - 1);
  return (indicator - 32 * doublings) * 2 ** doublings;
});

function lockTimesS(count: number, toMs: (indicator: number) => number): Float64Array {
  return Float64Array.from({ length: count + 1 }, (_, i) => (i < count ? toMs(i) / 1000 : Number.POSITIVE_INFINITY));
}

/** The two's complement field of one satellite or cell. The most negative value stands for none. */
function readMeasure(frame: Uint8Array, fieldAt: number, bits: number, index: number): number {
  const count = (readShort(frame, fieldAt + bits * index, bits) << (32 - bits)) >> (32 - bits);
  return count === -1 << (bits - 1) ? Number.NaN : count;
}

/** Numbered from 1. */
function setBits(frame: Uint8Array, startBit: number, bits: number): number[] {
  const numbers: number[] = [];
  for (let done = 0; done < bits; done += 16) {
    const count = Math.min(16, bits - done);
    let rest = readShort(frame, startBit + done, count) << (32 - count);
    while (rest !== 0) {
      const zeros = Math.clz32(rest);
      numbers.push(done + zeros + 1);
      rest ^= 1 << (31 - zeros);
    }
  }
  return numbers;
}

/** Reads the cells of MSM4 to MSM7, and remembers each signal's lock from one epoch to the next. */
export class MsmObservations {
  /** By system, satellite and signal, as three bytes. */
  readonly channels = new Map<number, SignalChannel>();
  /**
   * By slot. MSM4 and MSM6 give no channel, and until an ephemeris does, channel 0 stands in for it.
   * The messages hold metres, so cycles times the wavelength of the channel that we state are right all the same.
   */
  private readonly glonassChannels = new Int8Array(65);

  setGlonassChannel(slot: number, channel: number): void {
    if (channel <= HIGHEST_CHANNEL) this.glonassChannels[slot] = channel;
  }

  /**
   * Appends the signals that no earlier message has given for this time. The next epoch overwrites them.
   * False if the masks ask for more than the message holds.
   */
  read(frame: Uint8Array, level: number, system: GnssSystem, timeS: number, into: Observation[]): boolean {
    const satellites = setBits(frame, MASKS_START_BIT, 64);
    const signals = setBits(frame, MASKS_START_BIT + 64, 32);
    const maskBits = satellites.length * signals.length;
    const wholeMsAt = CELL_MASK_START_BIT + maskBits;
    if (maskBits > MOST_CELLS || !reaches(frame, wholeMsAt)) return false;
    const cells = setBits(frame, CELL_MASK_START_BIT, maskBits).length;
    const resolution = level >= 6 ? EXTENDED : STANDARD;
    const locksS = level >= 6 ? EXTENDED_LOCK_S : LOCK_S;
    const { bits } = resolution;
    // MSM5 and MSM7 have range rates and GLONASS channels.
    const hasRates = level % 2 === 1;
    // A field is given for all satellites, or all cells, before the next.
    const channelAt = wholeMsAt + 8 * satellites.length;
    const roughMsAt = channelAt + (hasRates ? 4 * satellites.length : 0);
    const roughRateAt = roughMsAt + 10 * satellites.length;
    const codeAt = roughRateAt + (hasRates ? 14 * satellites.length : 0);
    const phaseAt = codeAt + bits.code * cells;
    const lockAt = phaseAt + bits.phase * cells;
    const halfCycleAt = lockAt + bits.lock * cells;
    const cn0At = halfCycleAt + cells;
    const rateAt = cn0At + bits.cn0 * cells;
    if (!reaches(frame, rateAt + (hasRates ? 15 * cells : 0))) return false;

    const systemKey = GNSS_SYSTEMS.indexOf(system) << 16;
    for (let s = 0, cell = -1; s < satellites.length; s++) {
      const wholeMs = readShort(frame, wholeMsAt + 8 * s, 8);
      const roughMs = wholeMs === NO_RANGE ? Number.NaN : wholeMs + readShort(frame, roughMsAt + 10 * s, 10) / 1024;
      const roughMps = hasRates ? readMeasure(frame, roughRateAt, 14, s) : Number.NaN;
      if (system === 'R' && hasRates)
        this.setGlonassChannel(satellites[s], readShort(frame, channelAt + 4 * s, 4) - CHANNEL_OFFSET);
      const glonassChannel = system === 'R' ? this.glonassChannels[satellites[s]] : Number.NaN;
      for (let g = 0; g < signals.length; g++) {
        if (readShort(frame, CELL_MASK_START_BIT + s * signals.length + g, 1) === 0) continue;
        cell++;
        const key = systemKey | (satellites[s] << 8) | signals[g];
        const channel = this.channels.get(key) ?? this.open(key, system);
        if (!channel || channel.epoch === timeS) continue;
        channel.epoch = timeS;
        const { observation } = channel;
        const retuned = channel.changes(glonassChannel || 0);
        if (retuned) channel.wavelengthM = wavelengthM(observation.satellite, observation.signal, glonassChannel);
        const codeMs = readMeasure(frame, codeAt, bits.code, cell) * resolution.codeMs;
        const phaseMs = readMeasure(frame, phaseAt, bits.phase, cell) * resolution.phaseMs;
        const fineMps = hasRates ? readMeasure(frame, rateAt, 15, cell) * FINE_RATE_MPS : Number.NaN;
        const cn0 = readShort(frame, cn0At + bits.cn0 * cell, bits.cn0);
        const lock = Math.min(readShort(frame, lockAt + bits.lock * cell, bits.lock), locksS.length - 2);
        observation.glonassChannel = glonassChannel;
        observation.pseudorangeM = (roughMs + codeMs) * LIGHT_MS_M;
        observation.phaseCycles = ((roughMs + phaseMs) * LIGHT_MS_M) / channel.wavelengthM;
        observation.dopplerHz = -(roughMps + fineMps) / channel.wavelengthM;
        observation.cn0DbHz = cn0 === 0 ? Number.NaN : cn0 * resolution.cn0Db;
        observation.lostLock =
          Number.isNaN(roughMs + phaseMs) || channel.lostLock(timeS, locksS[lock], locksS[lock + 1]) || retuned;
        observation.halfCycleUnresolved = readShort(frame, halfCycleAt + cell, 1) === 1;
        into.push(observation);
      }
    }
    return true;
  }

  private open(key: number, system: GnssSystem): SignalChannel | undefined {
    const satellite = SATELLITE_IDS[system][(key >> 8) & 0xff];
    const signal = MSM_SIGNALS[system][key & 0xff];
    if (satellite && signal) this.channels.set(key, new SignalChannel(satellite, signal));
    return this.channels.get(key);
  }
}
