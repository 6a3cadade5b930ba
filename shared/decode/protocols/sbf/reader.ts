import { gpsToUtcS, WEEK_S } from '../../../gnss/time.ts';
import { blankInertialSample, type InertialSource, type RecordSink } from '../../../model/sink.ts';
import type { FrameReader } from '../framing/binary-protocol.ts';
import { paddedText, readFields, viewOf } from '../framing/field-layout.ts';
import { type MessageTimes, TrueHeadings } from '../framing/true-headings.ts';
import { type FixReport, PART, reportAt, SOLUTION } from '../receiver/fix-report.ts';
import type { Receivers } from '../receiver/receivers.ts';
import {
  BLOCKS,
  blockNumber,
  DOP,
  EXT_SENSOR_MEAS,
  RECEIVER_SETUP,
  SENSOR_SET,
  SENSOR_SETS_AT,
  TIME,
  VEL_COV_GEODETIC,
} from './layouts.ts';
import { readAttEuler, readInsNavGeod, readPvtCartesian, readPvtGeodetic } from './solutions.ts';

const UNKNOWN_WEEK = 0xffff;
const [ACCELERATION, ANGULAR_RATE] = [0, 1];

export class SbfReader implements FrameReader {
  private readonly sink: RecordSink;
  private readonly receivers: Receivers;
  private readonly label: string;
  private readonly headings: TrueHeadings;
  private readonly imu: InertialSource;
  private latestSolution: FixReport | undefined;

  constructor(sink: RecordSink, receivers: Receivers, label: string) {
    this.sink = sink;
    this.receivers = receivers;
    this.label = label;
    this.headings = new TrueHeadings(sink, label);
    this.imu = { name: `SBF ExtSensorMeas${label}`, rateUnit: 'deg/s', accelerationUnit: 'm/s2', axes: null };
  }

  read(frame: Uint8Array, hostS: number): void {
    const block = viewOf(frame);
    const known = BLOCKS.get(blockNumber(block));
    if (!known) this.sink.ignored(`SBF ${blockNumber(block)}`);
    else if (frame.length < known.leastBytes) this.sink.skipped('malformed message', frame.length);
    else {
      this.sink.read(`SBF ${known.name}`);
      const { TOW, WNc } = readFields(block, TIME);
      const utcS = WNc !== UNKNOWN_WEEK && TOW < WEEK_S ? gpsToUtcS({ week: WNc, towS: TOW }) : Number.NaN;
      this.readBlock(known.name, block, { hostS, utcS });
    }
  }

  finish(): void {}

  private readBlock(name: string, block: DataView, times: MessageTimes): void {
    if (name === 'PVTGeodetic' || name === 'PVTCartesian') {
      this.latestSolution = (name === 'PVTGeodetic' ? readPvtGeodetic : readPvtCartesian)(block, times.utcS);
      this.report(this.latestSolution, times);
    } else if (name === 'INSNavGeod') {
      const { report, heading } = readInsNavGeod(block, times.utcS);
      this.report(report, times);
      this.headings.add('SBF INSNavGeod', heading, times);
    } else if (name === 'AttEuler') this.headings.add('SBF AttEuler', readAttEuler(block), times);
    else if (name === 'VelCovGeodetic') this.addVelocitySigma(block, times);
    else if (name === 'DOP') this.receivers.addHdop(readFields(block, DOP).HDOP || Number.NaN);
    else if (name === 'ExtSensorMeas') this.readSensors(block, times);
    else this.readSetup(block);
  }

  private report(report: FixReport, { hostS }: MessageTimes): void {
    report.hostS = hostS;
    this.receivers.add(report);
  }

  /** An epoch takes a sigma only with its velocity, so the velocity is told again. */
  private addVelocitySigma(block: DataView, times: MessageTimes): void {
    const { Cov_VnVn, Cov_VeVe } = readFields(block, VEL_COV_GEODETIC);
    const report = reportAt(PART.VELNED, times.utcS, SOLUTION.gnss);
    const solution = this.latestSolution;
    if (!solution || solution.void || solution.timeOfDayS !== report.timeOfDayS) return;
    const { speedMps, courseDeg, vuMps, velocityRank } = solution;
    const sigmaVelocityMps = Math.sqrt((Cov_VnVn + Cov_VeVe) / 2) || Number.NaN;
    Object.assign(report, { speedMps, courseDeg, vuMps, sigmaVelocityMps, velocityRank: velocityRank + 1 });
    this.report(report, times);
  }

  private readSensors(block: DataView, { hostS, utcS }: MessageTimes): void {
    if (!this.sink.wants.inertial) return;
    const { N, SBLength } = readFields(block, EXT_SENSOR_MEAS);
    const sample = { ...blankInertialSample(this.imu, hostS), utcS };
    for (let i = 0, at = SENSOR_SETS_AT; i < N && at + SBLength <= block.byteLength; i++, at += SBLength) {
      const { Type, X, Y, Z } = readFields(new DataView(block.buffer, block.byteOffset + at, SBLength), SENSOR_SET);
      if (Type === ACCELERATION) Object.assign(sample, { accelerationX: X, accelerationY: Y, accelerationZ: Z });
      if (Type === ANGULAR_RATE) Object.assign(sample, { rateX: X, rateY: Y, rateZ: Z });
    }
    if (!Number.isNaN(sample.rateZ) || !Number.isNaN(sample.accelerationZ)) this.sink.inertial(sample);
  }

  private readSetup(block: DataView): void {
    const text = (name: keyof typeof RECEIVER_SETUP): string | undefined =>
      paddedText(block, RECEIVER_SETUP[name][0], RECEIVER_SETUP[name][1]) || undefined;
    this.sink.device({
      name: `GNSS${this.label}`,
      model: text('ProductName') ?? text('RxName'),
      serialNumber: text('RxSerialNumber'),
      firmware: text('RxVersion'),
    });
  }
}
