import { DAY_S, leapSecondsAt } from '../../gnss/time.ts';
import type { RecordSink } from '../../records/sink.ts';
import type { FrameReader } from '../framing/binary-protocol.ts';
import { type FixReport, PART } from '../receiver/fix-report.ts';
import type { Receivers } from '../receiver/receivers.ts';
import { readPosllh, readPvt, readSat, readTimeUtc, readVelned } from './navigation-messages.ts';
import { UbxRawReader } from './raw-reader.ts';

const NAV_CLASS = 0x01;
const RXM_CLASS = 0x02;
const NAV_SAT = 0x35;
const FIX_MESSAGES = new Map([
  [0x07, { kind: 'UBX NAV-PVT', leastBytes: 84, read: readPvt }],
  [0x12, { kind: 'UBX NAV-VELNED', leastBytes: 36, read: readVelned }],
  [0x02, { kind: 'UBX NAV-POSLLH', leastBytes: 28, read: readPosllh }],
  [0x21, { kind: 'UBX NAV-TIMEUTC', leastBytes: 20, read: readTimeUtc }],
]);

const hex = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, '0');

export class UbxReader implements FrameReader {
  private readonly sink: RecordSink;
  private readonly receivers: Receivers;
  private readonly raw: UbxRawReader;
  /** GPS time minus UTC, as this receiver last showed it. */
  private leapS = Number.NaN;

  constructor(sink: RecordSink, receivers: Receivers) {
    this.sink = sink;
    this.receivers = receivers;
    this.raw = new UbxRawReader(sink);
  }

  read(frame: Uint8Array, hostS: number): void {
    const classId = frame[2];
    const messageId = frame[3];
    const payload = new DataView(frame.buffer, frame.byteOffset + 6, frame.length - 8);
    if (classId === RXM_CLASS && this.raw.read(messageId, payload, hostS)) return;
    const message = classId === NAV_CLASS ? FIX_MESSAGES.get(messageId) : undefined;
    if (message && payload.byteLength < message.leastBytes) this.sink.skipped('malformed message', frame.length);
    else if (message) {
      this.sink.read(message.kind);
      this.report(message.read(payload), payload.getUint32(0, true) / 1000, hostS);
    } else if (classId === NAV_CLASS && messageId === NAV_SAT) {
      this.sink.read('UBX NAV-SAT');
      if (this.sink.wants.sky) this.sink.sky(readSat(payload));
    } else this.sink.ignored(`UBX ${hex(classId)}-${hex(messageId)}`);
  }

  finish(): void {}

  private report(report: FixReport, towS: number, hostS: number): void {
    report.hostS = hostS;
    if (!Number.isNaN(report.timeOfDayS)) this.leapS = Math.round(towS - report.timeOfDayS + DAY_S) % DAY_S;
    else if (report.part & (PART.VELNED | PART.POSLLH)) {
      const leapS = Number.isNaN(this.leapS) ? leapSecondsAt(this.receivers.dayStartS) : this.leapS;
      report.timeOfDayS = Math.round(((towS - leapS + DAY_S) % DAY_S) * 1000) / 1000;
    }
    this.receivers.add(report);
  }
}
