import { FIX_QUALITY } from '../../../model/sink.ts';
import { readFields } from '../framing/field-layout.ts';
import type { TrueHeading } from '../framing/true-headings.ts';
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
import {
  ATT_EULER,
  INS_NAV_GEOD,
  INS_PART,
  INS_PART_BYTES,
  INS_PARTS,
  INS_PARTS_AT,
  PVT_CARTESIAN,
  PVT_GEODETIC,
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
export function readPvtGeodetic(block: DataView, utcS: number): FixReport {
  const fields = readFields(block, PVT_GEODETIC);
  const report = solution(fields, utcS);
  setPosition(report, fields.Latitude, fields.Longitude, fields.Height);
  setVelocity(report, fields.Ve, fields.Vn, fields.Vu);
  return report;
}

export function readPvtCartesian(block: DataView, utcS: number): FixReport {
  const fields = readFields(block, PVT_CARTESIAN);
  const report = solution(fields, utcS);
  setEarthFixed(report, [fields.X, fields.Y, fields.Z], [fields.Vx, fields.Vy, fields.Vz]);
  return report;
}

export function readAttEuler(block: DataView): TrueHeading {
  const { Mode, Heading } = readFields(block, ATT_EULER);
  const headingDeg = Mode === 0 ? Number.NaN : Heading;
  return { headingDeg, sigmaDeg: Number.NaN, ambiguities: FLOAT_ATTITUDE_MODES.includes(Mode) ? 'float' : 'fixed' };
}

export function readInsNavGeod(block: DataView, utcS: number): { report: FixReport; heading: TrueHeading } {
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
