import { addSeconds, WEEK_S } from '../../../gnss/time.ts';
import type { RecordSink } from '../../../model/sink.ts';
import { EphemerisAssembler } from '../navigation/ephemeris-assembler.ts';
import type { FrameFormat, Transmitter } from '../navigation/frame-format.ts';
import { LNAV_WITHOUT_PARITY } from '../navigation/gps-lnav.ts';
import { SATELLITE_IDS } from '../navigation/satellite-id.ts';
import { handOver } from '../navigation/signal-channel.ts';
import { RawxMeasurements, readRawMeasurements } from './raw-measurements.ts';
import { FREQUENCY_ID_OFFSET, frameFormatOf, UBX_SYSTEMS } from './raw-signals.ts';

export const SFRBX = { id: 0x13, headerBytes: 8, blockBytes: 4, countAt: 4 };
const SFRB_HEADER_BYTES = 2;
/** Two sync bytes, class, id, length and checksum. */
const FRAMING_BYTES = 8;

/** Reads the raw measurements and navigation frames of UBX class RXM. */
export class UbxRawReader {
  private readonly sink: RecordSink;
  private readonly assembler: EphemerisAssembler;
  private readonly words = new Uint32Array(10);
  private readonly measurements = new RawxMeasurements();

  constructor(sink: RecordSink) {
    this.sink = sink;
    this.assembler = new EphemerisAssembler((ephemeris) => sink.ephemeris(ephemeris));
  }

  readEpoch(isRawx: boolean, payload: DataView, hostS: number): void {
    const { sink, measurements } = this;
    const week = isRawx ? payload.getUint16(8, true) : payload.getInt16(4, true);
    const towS = isRawx ? payload.getFloat64(0, true) : payload.getInt32(0, true) / 1000;
    // After a cold start, the receiver counts from week zero until a satellite tells it the time.
    if (!(week > 0 && towS > -1 && towS < WEEK_S + 1)) return;
    const time = addSeconds({ week, towS: 0 }, towS);
    this.assembler.setTime(time);
    if (!sink.wants.observations) sink.observations({ time, hostS, observations: [] });
    else {
      const read = isRawx ? measurements.read(payload, time.week * WEEK_S + time.towS) : readRawMeasurements(payload);
      sink.observations({ time, hostS, observations: handOver(read, sink) });
    }
  }

  readSfrbx(payload: DataView): void {
    const system = UBX_SYSTEMS[payload.getUint8(0)];
    if (!system || this.sink.wants.ephemerides === false) return;
    const satellite = SATELLITE_IDS[system.system][payload.getUint8(1)];
    const format = frameFormatOf(system, satellite, payload.getUint8(2));
    if (!format || payload.getUint8(SFRBX.countAt) < format.words || (!satellite && system.system !== 'R')) return;
    const glonassChannel = payload.getUint8(3) - FREQUENCY_ID_OFFSET;
    this.readFrame(format, { satellite, glonassChannel }, payload, SFRBX.headerBytes);
  }

  readSfrb(payload: DataView): void {
    const satellite = SATELLITE_IDS.G[payload.getUint8(1)];
    if (!satellite || this.sink.wants.ephemerides === false) return;
    this.readFrame(LNAV_WITHOUT_PARITY, { satellite, glonassChannel: Number.NaN }, payload, SFRB_HEADER_BYTES);
  }

  private readFrame(format: FrameFormat, transmitter: Transmitter, payload: DataView, start: number): void {
    for (let w = 0; w < format.words; w++) this.words[w] = payload.getUint32(start + 4 * w, true);
    const part = format.unpack(this.words);
    if (part) this.assembler.add(format, transmitter, part);
    else this.sink.skipped('bad navigation frame', payload.byteLength + FRAMING_BYTES);
  }
}
