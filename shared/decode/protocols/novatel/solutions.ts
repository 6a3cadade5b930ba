import type { Vector3 } from '../../../gnss/geodesy.ts';
import { FIX_QUALITY } from '../../../model/sink.ts';
import type { TrueHeading } from '../framing/true-headings.ts';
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
import { type FieldName, fieldNames } from './layouts.ts';
import type { Log } from './log.ts';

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
export class Fields {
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
export function readGnssSolution(fields: Fields, utcS: number): FixReport {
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

export function readInertialSolution(fields: Fields, utcS: number): FixReport {
  const report = reportAt(PART.PVT, utcS, SOLUTION.inertial);
  const status = fields.text('INS status');
  report.quality = status === 'INS_SOLUTION_FREE' ? FIX_QUALITY.estimated : qualityOf(fields.text('pos type'));
  report.void = !NAVIGATING.includes(status) || report.quality === FIX_QUALITY.none;
  readPosition(fields, report);
  setVelocity(report, ...fields.vector('east vel', 'north vel', 'up vel'));
  report.sigmaVelocityMps = sigmaPerAxis(fields.number('north vel σ'), fields.number('east vel σ'));
  return report;
}

export function readInertialHeading(fields: Fields): TrueHeading {
  const headingDeg = ALIGNED.includes(fields.text('INS status')) ? fields.number('azimuth') : Number.NaN;
  return { headingDeg, sigmaDeg: fields.number('azimuth σ') };
}

export function readAntennaHeading(fields: Fields): TrueHeading {
  const solved = fields.text('sol stat') === COMPUTED && fields.text('pos type') !== 'NONE';
  return {
    headingDeg: solved ? fields.number('heading') : Number.NaN,
    sigmaDeg: fields.number('heading σ'),
    ambiguities: FIXED_AMBIGUITIES.test(fields.text('pos type')) ? 'fixed' : 'float',
  };
}
