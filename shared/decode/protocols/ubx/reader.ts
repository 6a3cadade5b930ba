import { DAY_S, gpsToUtcS, leapSecondsAt, utcToGps, WEEK_S } from '../../../gnss/time.ts';
import { blankInertialSample, type InertialSource, type RecordSink } from '../../../model/sink.ts';
import type { FrameReader } from '../framing/binary-protocol.ts';
import { viewOf } from '../framing/field-layout.ts';
import { type MessageTimes, TrueHeadings } from '../framing/true-headings.ts';
import { type FixReport, PART } from '../receiver/fix-report.ts';
import type { Receivers } from '../receiver/receivers.ts';
import { readAttitude, readBaseline, readPvatHeading } from './attitude-messages.ts';
import { UbloxIdentity, uniqueId, versionLines } from './identity.ts';
import { UBX_MESSAGES, type UbxMessage, ubxNumbers } from './layouts.ts';
import { FIX_READERS, readSat, signalStrengths } from './navigation-messages.ts';
import { UbxRawReader } from './raw-reader.ts';
import { readEsfMeas, readEsfRaw, readVehicleRates, type SensorValues } from './sensor-messages.ts';

const RXM_CLASS = 0x02;
const KINDS = Object.fromEntries([...UBX_MESSAGES.values()].map(({ name }) => [name, `UBX ${name}`]));
const VEHICLE_AXES = { forward: '+x', down: '+z' } as const;

export class UbxReader implements FrameReader {
  private readonly sink: RecordSink;
  private readonly receivers: Receivers;
  private readonly label: string;
  private readonly raw: UbxRawReader;
  private readonly headings: TrueHeadings;
  private readonly identity = new UbloxIdentity();
  private readonly imus = new Map<string, InertialSource>();
  /** GPS time minus UTC, as this receiver last showed it. */
  private leapS = Number.NaN;
  private dayStartS = Number.NaN;

  constructor(sink: RecordSink, receivers: Receivers, label: string) {
    this.sink = sink;
    this.receivers = receivers;
    this.label = label;
    this.raw = new UbxRawReader(sink);
    this.headings = new TrueHeadings(sink, label);
  }

  read(frame: Uint8Array, hostS: number): void {
    if (this.sink.wants.rawOnly && frame[2] !== RXM_CLASS) return;
    const payload = viewOf(frame, 6, frame.length - 2);
    const id = (frame[2] << 8) | frame[3];
    const message = UBX_MESSAGES.get(id);
    if (message?.leastBytes === undefined) this.sink.ignored(`UBX ${ubxNumbers(id)}`);
    else if (payload.byteLength < message.leastBytes || !holdsItsBlocks(payload, message))
      this.sink.skipped('malformed message', frame.length);
    else this.readMessage(message.name, payload, hostS);
  }

  finish(): void {}

  private readMessage(name: string, payload: DataView, hostS: number): void {
    const kind = KINDS[name];
    this.sink.read(kind);
    const readFix = FIX_READERS[name];
    if (readFix) this.report(readFix(payload), payload.getUint32(0, true) / 1000, hostS);
    const timesAt = (at: number): MessageTimes => ({ hostS, utcS: this.utcOf(payload.getUint32(at, true) / 1000) });
    switch (name) {
      case 'RXM-RAWX':
      case 'RXM-RAW':
        this.raw.readEpoch(name === 'RXM-RAWX', payload, hostS);
        break;
      case 'RXM-SFRBX':
        this.raw.readSfrbx(payload);
        break;
      case 'RXM-SFRB':
        this.raw.readSfrb(payload);
        break;
      case 'NAV-SAT':
        for (const cn0DbHz of signalStrengths(payload)) this.receivers.addSignal(cn0DbHz);
        if (this.sink.wants.sky) this.sink.sky(readSat(payload));
        break;
      case 'NAV-PVAT':
        this.headings.add(kind, readPvatHeading(payload), timesAt(0));
        break;
      case 'NAV-ATT':
      case 'HNR-ATT':
        this.headings.add(kind, readAttitude(payload), timesAt(0));
        break;
      case 'NAV-RELPOSNED': {
        const baseline = readBaseline(payload);
        if (baseline.baseMoves) this.headings.add(kind, baseline, timesAt(4));
        break;
      }
      case 'ESF-MEAS':
        this.addInertial(kind, null, readEsfMeas(payload), { hostS, utcS: Number.NaN });
        break;
      case 'ESF-RAW':
        this.addInertial(kind, null, readEsfRaw(payload), { hostS, utcS: Number.NaN });
        break;
      case 'ESF-INS':
      case 'HNR-INS':
        this.addInertial(kind, VEHICLE_AXES, readVehicleRates(payload), timesAt(8));
        break;
      case 'MON-VER':
        for (const facts of versionLines(payload).map((line) => this.identity.read(line))) {
          if (facts) this.sink.device({ name: `GNSS${this.label}`, ...facts });
        }
        break;
      case 'SEC-UNIQID':
        if (uniqueId(payload)) this.sink.device({ name: `GNSS${this.label}`, serialNumber: uniqueId(payload) });
    }
  }

  private addInertial(kind: string, axes: InertialSource['axes'], values: SensorValues, times: MessageTimes): void {
    if (!this.sink.wants.inertial || Object.keys(values).length === 0) return;
    const name = `${kind}${this.label}`;
    const source = this.imus.get(kind) ?? { name, rateUnit: 'deg/s', accelerationUnit: 'm/s2', axes };
    this.imus.set(kind, source);
    this.sink.inertial({ ...blankInertialSample(source, times.hostS), ...values, utcS: times.utcS });
  }

  private report(report: FixReport, towS: number, hostS: number): void {
    report.hostS = hostS;
    if (!report.void && !Number.isNaN(report.dayStartS)) this.dayStartS = report.dayStartS;
    if (!Number.isNaN(report.timeOfDayS)) this.leapS = Math.round(towS - report.timeOfDayS + DAY_S) % DAY_S;
    else if (report.part & (PART.VELNED | PART.POSLLH)) {
      const leapS = Number.isNaN(this.leapS) ? leapSecondsAt(this.receivers.dayStartS) : this.leapS;
      report.timeOfDayS = Math.round(((towS - leapS + DAY_S) % DAY_S) * 1000) / 1000;
    }
    this.receivers.add(report);
  }

  /** A time of week on the scale of this receiver's own fixes. NaN until one of them has had a date. */
  private utcOf(towS: number): number {
    const dayStartS = Number.isNaN(this.dayStartS) ? this.receivers.dayStartS : this.dayStartS;
    const near = utcToGps(dayStartS);
    const utcS = gpsToUtcS({ week: near.week + Math.round((near.towS - towS) / WEEK_S), towS });
    return Number.isNaN(this.leapS) ? utcS : utcS + leapSecondsAt(utcS) - this.leapS;
  }
}

function holdsItsBlocks(payload: DataView, { blocks }: UbxMessage): boolean {
  return !blocks || payload.byteLength === blocks.headerBytes + blocks.blockBytes * payload.getUint8(blocks.countAt);
}
