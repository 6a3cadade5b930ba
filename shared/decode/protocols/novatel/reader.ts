import type { Vector3 } from '../../../math/rotations.ts';
import { FIX_QUALITY, type InertialSource, type RecordSink } from '../../../model/sink.ts';
import type { FrameReader } from '../framing/binary-protocol.ts';
import { type MessageTimes, TrueHeadings } from '../framing/true-headings.ts';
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
import type { FieldName } from './layouts.ts';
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
interface Fields {
  has(name: FieldName): boolean;
  text(name: FieldName): string;
  number(name: FieldName): number;
  vector(x: FieldName, y: FieldName, z: FieldName): Vector3;
}

function fieldsOf({ names, values }: Log): Fields {
  const text: Fields['text'] = (name) => values[names.indexOf(name)] ?? '';
  const number: Fields['number'] = (name) => {
    const value = Number(text(name) || Number.NaN);
    return Number.isFinite(value) ? value : Number.NaN;
  };
  return { has: (name) => names.includes(name), text, number, vector: (x, y, z) => [number(x), number(y), number(z)] };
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

/** Below this, a velocity's age moves the azimuth by under a degree in a brisk turn. */
const NOTABLE_LATENCY_S = 0.05;

export function novatelReader(sink: RecordSink, receivers: Receivers, label: string): FrameReader {
  const headings = new TrueHeadings(sink, label);
  const imus = new Map<string, InertialSource>();
  let toldOfLatency = false;

  function read(frame: Uint8Array, hostS: number): void {
    const log = parseLog(frame);
    const kind = `${log.maker} ${log.name}`;
    if (log.damage) sink.skipped(log.damage, frame.length);
    else if (log.names.length === 0) sink.ignored(kind);
    else if (log.values.length < log.names.length) sink.skipped('malformed message', frame.length);
    else readFields(kind, fieldsOf(log), { hostS, utcS: log.utcS });
  }

  function readFields(kind: string, fields: Fields, times: MessageTimes): void {
    const [{ has, text, number }, { hostS, utcS }] = [fields, times];
    sink.read(kind);
    if (has('firmware')) {
      // NovAtel's "model" is the code of the options bought; the board's name leads its hardware version.
      const texts = [`${text('hardware')} ${text('model')}`.trim(), text('serial number'), text('firmware')];
      const [model, serialNumber, firmware] = texts.map((each) => each || undefined);
      sink.device({ name: `GNSS${label}`, model, serialNumber, firmware });
    } else if (has('Z gyro')) readImu(kind, fields, times);
    else if (has('heading')) {
      const ambiguities = FIXED_AMBIGUITIES.test(text('pos type')) ? 'fixed' : 'float';
      if (text('sol stat') === COMPUTED && text('pos type') !== 'NONE')
        headings.add(kind, { headingDeg: number('heading'), sigmaDeg: number('heading σ'), ambiguities }, times);
    } else if (has('INS status')) {
      if (has('lat')) receivers.add(Object.assign(readInertialSolution(fields, utcS), { hostS }));
      if (ALIGNED.includes(text('INS status')))
        headings.add(kind, { headingDeg: number('azimuth'), sigmaDeg: number('azimuth σ') }, times);
    } else {
      receivers.add(Object.assign(readGnssSolution(fields, utcS), { hostS }));
      if (toldOfLatency || !(number('latency') >= NOTABLE_LATENCY_S)) return;
      toldOfLatency = true;
      sink.warn(
        `${kind} states that its velocity is ${number('latency')} s older than its time tag. ` +
          'The tag is kept, so this shows as a latency of the GNSS.',
      );
    }
  }

  /** Both kinds of log hold the change over one sample, on a scale that depends on the IMU and its rate. */
  function readImu(kind: string, { has, number }: Fields, { hostS, utcS }: MessageTimes): void {
    if (!sink.wants.inertial) return;
    const isRaw = has('-Y gyro');
    const axes = isRaw ? null : ({ forward: '+y', down: '-z' } as const);
    const source = imus.get(kind) ?? {
      name: `${kind}${label}`,
      rateUnit: 'unknown',
      accelerationUnit: 'unknown',
      axes,
    };
    imus.set(kind, source);
    const [rateX, rateY, rateZ] = [number('X gyro'), isRaw ? -number('-Y gyro') : number('Y gyro'), number('Z gyro')];
    // The corrected log's accelerations are without gravity, and so are left out.
    const [accelerationX, accelerationY, accelerationZ] = [number('X accel'), -number('-Y accel'), number('Z accel')];
    sink.inertial({ source, hostS, utcS, rateX, rateY, rateZ, accelerationX, accelerationY, accelerationZ });
  }

  return { read, finish() {} };
}
