import { FIX_QUALITY, type SkySatellite } from '../../../model/sink.ts';
import { satelliteName } from '../nmea/sky-view.ts';
import { dayStartS, FixReport, PART } from '../receiver/fix-report.ts';

/** 1e-7° lies between five and six decimals of a minute, which is how NMEA positions are ranked. */
const POSITION_RANK = 5.5;
/** NAV-VELNED and NAV-POSLLH have no fix flag; without a fix, their accuracies are beyond these. */
const NO_FIX_SIGMA_MPS = 15;
const NO_FIX_SIGMA_M = 10_000;
const SYSTEM_BY_GNSS_ID = ['G', 'S', 'E', 'C', undefined, 'J', 'R', 'I'];
const SAT_HEADER_BYTES = 8;
const SAT_BLOCK_BYTES = 12;

function readUtc(payload: DataView, dateAt: number, nanoAt: number, report: FixReport, dateIsValid: boolean): void {
  const wholeS = payload.getUint8(dateAt + 4) * 3600 + payload.getUint8(dateAt + 5) * 60 + payload.getUint8(dateAt + 6);
  report.timeOfDayS = Math.round(wholeS * 1000 + payload.getInt32(nanoAt, true) / 1e6) / 1000;
  if (!dateIsValid) return;
  const year = payload.getUint16(dateAt, true);
  report.dayStartS = dayStartS(year, payload.getUint8(dateAt + 2), payload.getUint8(dateAt + 3));
}

/** Longitude, latitude, two heights and the horizontal accuracy, as NAV-PVT and NAV-POSLLH both lay them out. */
function readPosition(payload: DataView, at: number, report: FixReport): void {
  report.lonDeg = payload.getInt32(at, true) / 1e7;
  report.latDeg = payload.getInt32(at + 4, true) / 1e7;
  report.heightM = payload.getInt32(at + 8, true) / 1000;
  report.sigmaPositionM = payload.getUint32(at + 16, true) / 1000 / Math.SQRT2;
  report.positionRank = POSITION_RANK;
}

function pvtQuality(fixType: number, flags: number): number {
  if (fixType === 1) return FIX_QUALITY.estimated;
  if (fixType === 0 || fixType > 5 || (flags & 1) === 0) return FIX_QUALITY.none;
  const carrierSolution = flags >> 6;
  if (carrierSolution > 0) return carrierSolution === 2 ? FIX_QUALITY.rtkFixed : FIX_QUALITY.rtkFloat;
  return flags & 2 ? FIX_QUALITY.differential : FIX_QUALITY.single;
}

/** Where NAV-PVT and NAV-PVAT differ. From the fix type to the ground speed they run alike. */
const PVT_AT = { valid: 11, date: 4, nano: 16, fixType: 20, course: 64 };
const PVAT_AT = { valid: 5, date: 6, nano: 20, fixType: 24, course: 84 };

function readSolution(payload: DataView, at: typeof PVT_AT): FixReport {
  const report = new FixReport(PART.PVT);
  const valid = payload.getUint8(at.valid);
  report.quality = pvtQuality(payload.getUint8(at.fixType), payload.getUint8(at.fixType + 1));
  report.void = report.quality === FIX_QUALITY.none;
  if (valid & 2 || !report.void) readUtc(payload, at.date, at.nano, report, (valid & 1) !== 0);
  report.satellites = payload.getUint8(at.fixType + 3);
  readPosition(payload, at.fixType + 4, report);
  report.vuMps = -payload.getInt32(at.fixType + 36, true) / 1000;
  report.speedMps = payload.getInt32(at.fixType + 40, true) / 1000;
  // The heading of motion. The headVehValid flag governs only the other heading, that of the vehicle.
  report.courseDeg = payload.getInt32(at.course, true) / 1e5;
  report.sigmaVelocityMps = payload.getUint32(68, true) / 1000 || Number.NaN;
  report.velocityRank = 4;
  return report;
}

/** By the message's name. */
export const FIX_READERS: Partial<Record<string, (payload: DataView) => FixReport>> = {
  'NAV-PVT': (payload) => readSolution(payload, PVT_AT),
  'NAV-PVAT': (payload) => readSolution(payload, PVAT_AT),
  'NAV-VELNED': readVelned,
  'NAV-POSLLH': readPosllh,
  'NAV-TIMEUTC': readTimeUtc,
};

function readVelned(payload: DataView): FixReport {
  const report = new FixReport(PART.VELNED);
  report.vuMps = -payload.getInt32(12, true) / 100;
  report.speedMps = payload.getUint32(20, true) / 100;
  report.courseDeg = payload.getInt32(24, true) / 1e5;
  report.sigmaVelocityMps = payload.getUint32(28, true) / 100 || Number.NaN;
  report.velocityRank = 3;
  report.void = report.sigmaVelocityMps > NO_FIX_SIGMA_MPS;
  return report;
}

function readPosllh(payload: DataView): FixReport {
  const report = new FixReport(PART.POSLLH);
  readPosition(payload, 4, report);
  report.void = report.sigmaPositionM > NO_FIX_SIGMA_M;
  return report;
}

function readTimeUtc(payload: DataView): FixReport {
  const report = new FixReport(PART.TIMEUTC);
  if (payload.getUint8(19) & 4) readUtc(payload, 12, 8, report, true);
  return report;
}

/** Of NAV-SAT's satellites, in dB-Hz. Zero for one that is not tracked. */
export function signalStrengths(payload: DataView): number[] {
  const count = Math.floor((payload.byteLength - SAT_HEADER_BYTES) / SAT_BLOCK_BYTES);
  return Array.from({ length: count }, (_, i) => payload.getUint8(SAT_HEADER_BYTES + i * SAT_BLOCK_BYTES + 2));
}

export function readSat(payload: DataView): SkySatellite[] {
  const satellites: SkySatellite[] = [];
  for (let at = SAT_HEADER_BYTES; at + SAT_BLOCK_BYTES <= payload.byteLength; at += SAT_BLOCK_BYTES) {
    const system = SYSTEM_BY_GNSS_ID[payload.getUint8(at)];
    if (!system) continue;
    const elevationDeg = payload.getInt8(at + 3);
    const placed = Math.abs(elevationDeg) <= 90;
    satellites.push({
      satellite: satelliteName(system, payload.getUint8(at + 1) % 100),
      cn0DbHz: payload.getUint8(at + 2) || Number.NaN,
      elevationDeg: placed ? elevationDeg : Number.NaN,
      azimuthDeg: placed ? payload.getInt16(at + 4, true) : Number.NaN,
      used: (payload.getUint8(at + 8) & 8) !== 0,
    });
  }
  return satellites;
}
