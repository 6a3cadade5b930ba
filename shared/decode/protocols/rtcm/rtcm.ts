import { DAY_S, type GpsTime, utcToGps } from '../../../gnss/time.ts';
import type { RecordSink } from '../../../model/sink.ts';
import { readShort } from '../bits/bits.ts';
import { crc24q } from '../bits/crc24q.ts';
import {
  BAD_CHECKSUM,
  type BinaryProtocol,
  type FrameReader,
  INCOMPLETE,
  NOT_A_FRAME,
} from '../framing/binary-protocol.ts';
import { EPHEMERIS_READERS, type EphemerisMessage } from './ephemeris-messages.ts';
import { LEAST_LEVEL, MsmEpochs } from './msm-epochs.ts';
import { isMsm, type MsmHeader, readMsmHeader } from './msm-header.ts';
import { BODY_START_BIT, FRAMING_BYTES, messageNumber, reaches } from './rtcm-frame.ts';
import { StreamDate, timeOf } from './stream-date.ts';

const SYSTEM_PARAMETERS = 1013;
const UNIX_EPOCH_MJD = 40587;
/** Before 2001 there was no RTCM 3: a receiver that does not know the date yet sends zero or 1980. */
const EARLIEST_MJD = 51910;
/** Messages wait for the date: about an hour of five systems at 1 Hz. */
const MOST_WAITING = 20000;
/** So many ephemerides with no observations between them are a navigation stream. */
const LONGEST_EPHEMERIS_BURST = 400;

const NO_DATE =
  'The RTCM observations give only the time of the week, and nothing tells which week. ' +
  'Add a navigation file of that day, or have the receiver send its ephemerides or message 1013.';
const NO_USABLE_OBSERVATIONS =
  'The RTCM observations are of a kind that is not read (1001 to 1012, or MSM1 to MSM3). ' +
  'Set the receiver to send MSM7, MSM5 or MSM4.';

/** Reads observations and ephemerides from RTCM 3 frames, holding them back until their date is known. */
class RtcmReader implements FrameReader {
  private readonly sink: RecordSink;
  private readonly date = new StreamDate();
  private readonly epochs: MsmEpochs;
  private waiting: { bytes: number; deliver(now: GpsTime): void }[] = [];
  private hasUsable = false;
  private hasUnusable = false;

  constructor(sink: RecordSink) {
    this.sink = sink;
    this.epochs = new MsmEpochs(sink);
  }

  read(frame: Uint8Array, hostS: number): void {
    if (!this.take(frame, hostS)) this.sink.skipped('malformed message', frame.length);
    if (this.waiting.length === 0) return;
    const limit = this.date.hasTimeOfWeek ? MOST_WAITING : LONGEST_EPHEMERIS_BURST;
    if (this.waiting.length > limit) this.date.settle(this.sink.roughUtcS);
    if (this.date.now) this.release(this.date.now);
    else if (this.waiting.length > MOST_WAITING) this.drop(MOST_WAITING / 10);
  }

  finish(): void {
    this.date.settle(this.sink.roughUtcS);
    if (this.date.now) this.release(this.date.now);
    else this.drop(this.waiting.length);
    this.epochs.close();
    if (this.hasUnusable && !this.hasUsable) this.sink.warn(NO_USABLE_OBSERVATIONS);
  }

  /** False if the message is malformed, as for each kind of message. */
  private take(frame: Uint8Array, hostS: number): boolean {
    const number = messageNumber(frame);
    const readEphemeris = EPHEMERIS_READERS[number];
    if (isMsm(number)) return this.takeMsm(frame, number, hostS);
    if (readEphemeris) return this.takeEphemeris(frame, number, readEphemeris(frame));
    if (number === SYSTEM_PARAMETERS) return this.takeStationClock(frame);
    this.hasUnusable ||= (number >= 1001 && number <= 1004) || (number >= 1009 && number <= 1012);
    this.sink.ignored(`RTCM ${number}`);
    return true;
  }

  private takeMsm(frame: Uint8Array, number: number, hostS: number): boolean {
    const header = readMsmHeader(frame, number);
    if (!header) return false;
    const usable = header.system !== null && header.level >= LEAST_LEVEL;
    if (usable) this.sink.read(`RTCM ${number}`);
    else this.sink.ignored(`RTCM ${number}`);
    this.hasUsable ||= usable;
    this.hasUnusable ||= header.level < LEAST_LEVEL;
    // Other messages matter only because they may be the last of an epoch.
    if (!this.hasUsable) return true;
    this.date.follow(header, this.sink.roughUtcS);
    if (this.date.now && this.waiting.length === 0) this.epochs.add(frame, header, this.date.now, hostS);
    else this.holdMsm(new Uint8Array(frame), header, hostS);
    return true;
  }

  private holdMsm(frame: Uint8Array, header: MsmHeader, hostS: number): void {
    const deliver = (now: GpsTime): void => this.epochs.add(frame, header, timeOf(header, now), hostS);
    this.waiting.push({ bytes: frame.length, deliver });
  }

  private takeEphemeris(frame: Uint8Array, number: number, message: EphemerisMessage | null): boolean {
    if (!message) return false;
    this.sink.read(`RTCM ${number}`);
    const { clue } = message;
    if (clue) this.date.consider(clue);
    const deliver = (now: GpsTime): void => {
      // With no observations to tell the time, each ephemeris is taken at its word and dates those that follow.
      if (clue && !this.date.hasTimeOfWeek) this.date.now = clue.timeNear(now);
      const ephemeris = message.dated(this.date.now ?? now);
      if (ephemeris?.kind === 'glonass')
        this.epochs.cells.setGlonassChannel(+ephemeris.satellite.slice(1), ephemeris.channel);
      if (ephemeris) this.sink.ephemeris(ephemeris);
    };
    this.waiting.push({ bytes: frame.length, deliver });
    return true;
  }

  private takeStationClock(frame: Uint8Array): boolean {
    if (!reaches(frame, BODY_START_BIT + 45)) return false;
    this.sink.read(`RTCM ${SYSTEM_PARAMETERS}`);
    const mjd = readShort(frame, BODY_START_BIT + 12, 16);
    const time = utcToGps((mjd - UNIX_EPOCH_MJD) * DAY_S + readShort(frame, BODY_START_BIT + 28, 17));
    if (mjd >= EARLIEST_MJD) this.date.consider({ kind: 'station clock', timeNear: () => time });
    return true;
  }

  private release(now: GpsTime): void {
    for (const { deliver } of this.waiting.splice(0)) deliver(now);
  }

  private drop(count: number): void {
    for (const { bytes } of this.waiting.splice(0, count)) this.sink.skipped('no date', bytes);
    if (count > 0 && this.hasUsable) this.sink.warn(NO_DATE);
  }
}

/** RTCM 3: a sync byte, six zero bits, a ten-bit length, the message and a CRC. */
export const RTCM: BinaryProtocol = {
  name: 'RTCM',
  syncBytes: [0xd3],
  measure(bytes, start, end) {
    if (end - start > 1 && bytes[start + 1] > 3) return NOT_A_FRAME;
    if (end - start < FRAMING_BYTES) return INCOMPLETE;
    const length = FRAMING_BYTES + ((bytes[start + 1] << 8) | bytes[start + 2]);
    if (end - start < length) return INCOMPLETE;
    return crc24q(bytes, start, start + length) === 0 ? length : BAD_CHECKSUM;
  },
  createReader: (sink) => new RtcmReader(sink),
};
