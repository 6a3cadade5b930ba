import { blankInertialSample, type InertialSource, type RecordSink } from '../../../model/sink.ts';
import type { FrameReader } from '../framing/binary-protocol.ts';
import { type MessageTimes, TrueHeadings } from '../framing/true-headings.ts';
import type { FixReport } from '../receiver/fix-report.ts';
import type { Receivers } from '../receiver/receivers.ts';
import { isKnownLog } from './layouts.ts';
import { parseLog } from './log.ts';
import {
  Fields,
  readAntennaHeading,
  readGnssSolution,
  readInertialHeading,
  readInertialSolution,
} from './solutions.ts';

/** Below this, a velocity's age moves the azimuth by under a degree in a brisk turn. */
const NOTABLE_LATENCY_S = 0.05;

export class NovatelReader implements FrameReader {
  private readonly sink: RecordSink;
  private readonly receivers: Receivers;
  private readonly label: string;
  private readonly headings: TrueHeadings;
  private readonly imus = new Map<string, InertialSource>();
  private toldOfLatency = false;

  constructor(sink: RecordSink, receivers: Receivers, label: string) {
    this.sink = sink;
    this.receivers = receivers;
    this.label = label;
    this.headings = new TrueHeadings(sink, label);
  }

  read(frame: Uint8Array, hostS: number): void {
    const log = parseLog(frame, isKnownLog);
    const fields = new Fields(log);
    const kind = `${log.maker} ${log.name}`;
    if (log.damage) this.sink.skipped(log.damage, frame.length);
    else if (fields.names.length === 0) this.sink.ignored(kind);
    else if (log.values.length < fields.names.length) this.sink.skipped('malformed message', frame.length);
    else {
      this.sink.read(kind);
      this.readFields(kind, fields, { hostS, utcS: log.utcS });
    }
  }

  finish(): void {}

  private readFields(kind: string, fields: Fields, times: MessageTimes): void {
    if (fields.has('firmware')) this.readVersion(fields);
    else if (fields.has('Z gyro')) this.readImu(kind, fields, times);
    else if (fields.has('heading')) this.headings.add(kind, readAntennaHeading(fields), times);
    else if (fields.has('INS status')) {
      if (fields.has('lat')) this.report(readInertialSolution(fields, times.utcS), times);
      this.headings.add(kind, readInertialHeading(fields), times);
    } else {
      this.report(readGnssSolution(fields, times.utcS), times);
      this.tellOfLatency(kind, fields.number('latency'));
    }
  }

  private report(report: FixReport, { hostS }: MessageTimes): void {
    report.hostS = hostS;
    this.receivers.add(report);
  }

  private tellOfLatency(kind: string, latencyS: number): void {
    if (this.toldOfLatency || !(latencyS >= NOTABLE_LATENCY_S)) return;
    this.toldOfLatency = true;
    this.sink.warn(
      `${kind} states that its velocity is ${latencyS} s older than its time tag. ` +
        'The tag is kept, so this shows as a latency of the GNSS.',
    );
  }

  /** Both kinds of log hold the change over one sample, on a scale that depends on the IMU and its rate. */
  private readImu(kind: string, fields: Fields, { hostS, utcS }: MessageTimes): void {
    if (!this.sink.wants.inertial) return;
    const isRaw = fields.has('-Y gyro');
    const source: InertialSource = this.imus.get(kind) ?? {
      name: `${kind}${this.label}`,
      rateUnit: 'unknown',
      accelerationUnit: 'unknown',
      axes: isRaw ? null : { forward: '+y', down: '-z' },
    };
    this.imus.set(kind, source);
    // The corrected log's accelerations are without gravity, and so are left out.
    this.sink.inertial({
      ...blankInertialSample(source, hostS),
      utcS,
      rateX: fields.number('X gyro'),
      rateY: isRaw ? -fields.number('-Y gyro') : fields.number('Y gyro'),
      rateZ: fields.number('Z gyro'),
      accelerationX: fields.number('X accel'),
      accelerationY: -fields.number('-Y accel'),
      accelerationZ: fields.number('Z accel'),
    });
  }

  /** NovAtel's "model" is the code of the options bought; the board's name leads its hardware version. */
  private readVersion(fields: Fields): void {
    this.sink.device({
      name: `GNSS${this.label}`,
      model: `${fields.text('hardware')} ${fields.text('model')}`.trim() || undefined,
      serialNumber: fields.text('serial number') || undefined,
      firmware: fields.text('firmware') || undefined,
    });
  }
}
