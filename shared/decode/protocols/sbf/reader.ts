import { gpsToUtcS, WEEK_S } from '../../../gnss/time.ts';
import { blankInertialSample, FIX_QUALITY, type InertialSource, type RecordSink } from '../../../model/sink.ts';
import type { FrameReader } from '../framing/binary-protocol.ts';
import { paddedText, readFields, viewOf } from '../framing/field-layout.ts';
import { type MessageTimes, type TrueHeading, TrueHeadings } from '../framing/true-headings.ts';
import {
  type FixReport,
  PART,
  reportAt,
  SOLUTION,
  setEarthFixed,
  setPosition,
  setVelocity,
  sigmaPerAxis,
} from '../receiver/fix-report.ts';
import type { Receivers } from '../receiver/receivers.ts';
import {
  ATT_EULER,
  BLOCKS,
  blockNumber,
  DOP,
  EXT_SENSOR_MEAS,
  INS_NAV_GEOD,
  INS_PART,
  INS_PART_BYTES,
  INS_PARTS,
  INS_PARTS_AT,
  PVT_CARTESIAN,
  PVT_GEODETIC,
  RECEIVER_SETUP,
  SENSOR_SET,
  SENSOR_SETS_AT,
  TIME,
  VEL_COV_GEODETIC,
} from './layouts.ts';

const { none, estimated, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;
/** By the low four bits of `Mode`: 3 is a fixed location, 6 SBAS, 7 and 8 a moving base, and 10 PPP. */
const QUALITIES = [none, single, differential, single, rtkFixed, rtkFloat, differential, rtkFixed, rtkFloat];
const UNKNOWN_SATELLITES = 255;
const UNKNOWN_ACCURACY_M = 655.35;
/** `HAccuracy` is twice the RMS horizontal distance. */
const ACCURACY_PER_SIGMA = 2 * Math.SQRT2;
const FLOAT_ATTITUDE_MODES = [1, 3];

const qualityOf = (mode: number): number => QUALITIES[mode & 15] ?? differential;

function solution(fields: Record<'Mode' | 'Error' | 'NrSV' | 'HAccuracy', number>, utcS: number): FixReport {
  const report = reportAt(PART.PVT, utcS, SOLUTION.gnss);
  report.quality = fields.Error === 0 ? qualityOf(fields.Mode) : none;
  report.void = report.quality === none;
  if (fields.NrSV !== UNKNOWN_SATELLITES) report.satellites = fields.NrSV;
  if (fields.HAccuracy < UNKNOWN_ACCURACY_M)
    report.sigmaPositionM = fields.HAccuracy / ACCURACY_PER_SIGMA || Number.NaN;
  return report;
}

/** The course comes from the components, since the block's own is withheld below 0.1 m/s. */
function readPvtGeodetic(block: DataView, utcS: number): FixReport {
  const fields = readFields(block, PVT_GEODETIC);
  const report = solution(fields, utcS);
  setPosition(report, fields.Latitude, fields.Longitude, fields.Height);
  setVelocity(report, fields.Ve, fields.Vn, fields.Vu);
  return report;
}

function readPvtCartesian(block: DataView, utcS: number): FixReport {
  const fields = readFields(block, PVT_CARTESIAN);
  const report = solution(fields, utcS);
  setEarthFixed(report, [fields.X, fields.Y, fields.Z], [fields.Vx, fields.Vy, fields.Vz]);
  return report;
}

function readAttEuler(block: DataView): TrueHeading {
  const { Mode, Heading } = readFields(block, ATT_EULER);
  const headingDeg = Mode === 0 ? Number.NaN : Heading;
  return { headingDeg, sigmaDeg: Number.NaN, ambiguities: FLOAT_ATTITUDE_MODES.includes(Mode) ? 'float' : 'fixed' };
}

function readInsNavGeod(block: DataView, utcS: number): { report: FixReport; heading: TrueHeading } {
  const fields = readFields(block, INS_NAV_GEOD);
  let at = INS_PARTS_AT;
  const [positionSigma, attitude, attitudeSigma, velocity, velocitySigma] = INS_PARTS.map((_, bit) => {
    const present = (fields.SBList >> bit) & 1 && at + INS_PART_BYTES <= block.byteLength;
    const bytes = present ? INS_PART_BYTES : 0;
    at += bytes;
    return readFields(new DataView(block.buffer, block.byteOffset + at - bytes, bytes), INS_PART);
  });
  const report = reportAt(PART.PVT, utcS, SOLUTION.inertial);
  report.void = fields.Error !== 0;
  report.quality = report.void ? none : qualityOf(fields.GNSSMode) || estimated;
  setPosition(report, fields.Latitude, fields.Longitude, fields.Height);
  setVelocity(report, velocity.first, velocity.second, velocity.third);
  report.sigmaPositionM = sigmaPerAxis(positionSigma.first, positionSigma.second);
  report.sigmaVelocityMps = sigmaPerAxis(velocitySigma.first, velocitySigma.second);
  return { report, heading: { headingDeg: report.void ? Number.NaN : attitude.first, sigmaDeg: attitudeSigma.first } };
}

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
