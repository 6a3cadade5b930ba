import type { Vector3 } from '../../../math/rotations.ts';
import { blankInertialSample, FIX_QUALITY, type InertialSource, type RecordSink } from '../../../model/sink.ts';
import type { FrameReader } from '../framing/binary-protocol.ts';
import { type MessageTimes, type TrueHeading, TrueHeadings } from '../framing/true-headings.ts';
import {
  type FixReport,
  PART,
  reportAt,
  SOLUTION,
  setCourse,
  setEarthFixed,
  setPosition,
  setVelocity,
  sigmaPerAxis,
} from '../receiver/fix-report.ts';
import type { Receivers } from '../receiver/receivers.ts';
import { type FieldName, fieldNames, isKnownLog } from './layouts.ts';
import { type Log, parseLog } from './log.ts';

const COMPUTED = 'SOL_COMPUTED';
const ALIGNED = ['INS_SOLUTION_GOOD', 'INS_SOLUTION_FREE', 'INS_ALIGNMENT_COMPLETE'];
const NAVIGATING = [...ALIGNED, 'INS_HIGH_VARIANCE'];
const FIXED_AMBIGUITIES = /_INT$|RTKFIXED/;
const QUALITIES: [type: RegExp, quality: number][] = [
  [/^NONE$/, FIX_QUALITY.none],
  [/^(PROPAGATED|INS)$/, FIX_QUALITY.estimated],
  [FIXED_AMBIGUITIES, FIX_QUALITY.rtkFixed],
  [/FLOAT/, FIX_QUALITY.rtkFloat],
  [/DIFF|WAAS|SBAS|PPP/, FIX_QUALITY.differential],
];

/** A log's values by name. What its kind of log lacks is empty, or NaN. */
class Fields {
  readonly names: readonly FieldName[];
  private readonly values: string[];

  constructor({ name, maker, values }: Log) {
    this.names = fieldNames(name, maker);
    this.values = values;
  }

  has(name: FieldName): boolean {
    return this.names.includes(name);
  }

  text(name: FieldName): string {
    return this.values[this.names.indexOf(name)] ?? '';
  }

  number(name: FieldName): number {
    const value = Number(this.text(name) || Number.NaN);
    return Number.isFinite(value) ? value : Number.NaN;
  }

  vector(x: FieldName, y: FieldName, z: FieldName): Vector3 {
    return [this.number(x), this.number(y), this.number(z)];
  }
}

function qualityOf(type: string): number {
  return QUALITIES.find(([pattern]) => pattern.test(type))?.[1] ?? FIX_QUALITY.single;
}

/** Heights are above sea level in the logs that state the undulation. */
function readPosition(fields: Fields, report: FixReport): void {
  const heightM = fields.number('hgt') + (fields.number('undulation') || 0);
  setPosition(report, fields.number('lat'), fields.number('lon'), heightM);
  report.sigmaPositionM = sigmaPerAxis(fields.number('lat σ'), fields.number('lon σ'));
}

/** A position, a velocity or both, each valid by its own status. */
function readGnssSolution(fields: Fields, utcS: number): FixReport {
  const [hasPosition, hasVelocity] = [fields.has('sol stat'), fields.has('vel stat')];
  const report = reportAt(hasPosition ? (hasVelocity ? PART.PVT : PART.POSLLH) : PART.VELNED, utcS, SOLUTION.gnss);
  const velocityIsValid = fields.text('vel stat') === COMPUTED && fields.text('vel type') !== 'NONE';
  if (hasPosition) {
    report.quality = fields.text('sol stat') === COMPUTED ? qualityOf(fields.text('pos type')) : FIX_QUALITY.none;
    report.satellites = fields.number('#solnSVs');
  }
  report.void = hasPosition ? report.quality === FIX_QUALITY.none : !velocityIsValid;
  if (fields.has('X')) {
    setEarthFixed(report, fields.vector('X', 'Y', 'Z'), fields.vector('VX', 'VY', 'VZ'));
    // The vertical is the worst of the three directions, so these overstate the horizontal a little.
    report.sigmaPositionM = sigmaPerAxis(...fields.vector('X σ', 'Y σ', 'Z σ'));
    report.sigmaVelocityMps = sigmaPerAxis(...fields.vector('VX σ', 'VY σ', 'VZ σ'));
  } else {
    readPosition(fields, report);
    setCourse(report, ...fields.vector('hor spd', 'trk gnd', 'vert spd'));
    report.sigmaVelocityMps = sigmaPerAxis(fields.number('hor spd σ'));
  }
  if (!velocityIsValid) setCourse(report, Number.NaN, Number.NaN, Number.NaN);
  return report;
}

function readInertialSolution(fields: Fields, utcS: number): FixReport {
  const report = reportAt(PART.PVT, utcS, SOLUTION.inertial);
  const status = fields.text('INS status');
  report.quality = status === 'INS_SOLUTION_FREE' ? FIX_QUALITY.estimated : qualityOf(fields.text('pos type'));
  report.void = !NAVIGATING.includes(status) || report.quality === FIX_QUALITY.none;
  readPosition(fields, report);
  setVelocity(report, ...fields.vector('east vel', 'north vel', 'up vel'));
  report.sigmaVelocityMps = sigmaPerAxis(fields.number('north vel σ'), fields.number('east vel σ'));
  return report;
}

function readInertialHeading(fields: Fields): TrueHeading {
  const headingDeg = ALIGNED.includes(fields.text('INS status')) ? fields.number('azimuth') : Number.NaN;
  return { headingDeg, sigmaDeg: fields.number('azimuth σ') };
}

function readAntennaHeading(fields: Fields): TrueHeading {
  const solved = fields.text('sol stat') === COMPUTED && fields.text('pos type') !== 'NONE';
  return {
    headingDeg: solved ? fields.number('heading') : Number.NaN,
    sigmaDeg: fields.number('heading σ'),
    ambiguities: FIXED_AMBIGUITIES.test(fields.text('pos type')) ? 'fixed' : 'float',
  };
}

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
