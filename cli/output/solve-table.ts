import type { AttitudeTable } from '../../shared/analysis/flight/attitude-table.ts';
import { type Kinematics, KinematicsWindow } from '../../shared/azimuth/kinematics.ts';
import type { VelocitySolution } from '../../shared/gnss/solver/solution.ts';
import { formatUtc, utcToGps } from '../../shared/gnss/time.ts';
import { ROW_METHODS, type TrackRow } from '../../shared/model/track.ts';
import type { AidedHeadings } from '../../shared/reference/gyro/aided-headings.ts';
import { CsvOutput } from './csv-output.ts';

const TIME_HEADER = 'utc,gps_week,gps_tow_s';
const VELOCITY_HEADER =
  'lat_deg,lon_deg,height_m,ve_mps,vn_mps,vu_mps,speed_mps,azimuth_deg,sigma_azimuth_deg,satellites,method';
const RESIDUAL_HEADER = 'satellite,signal,residual_mps,sigma_mps,outlier,method';

/** The columns that can be added, in the order in which they are written. */
const EXTRA_HEADERS = {
  time: 'time_s',
  covariance: 'variance_e_m2ps2,variance_n_m2ps2,covariance_en_m2ps2,sigma_position_m',
  kinematics: 'ae_mps2,an_mps2,au_mps2,je_mps3,jn_mps3,ju_mps3,turn_rate_degps',
  attitude: 'roll_deg,pitch_deg,yaw_deg,sigma_yaw_deg,autopilot_yaw_deg',
};
export type ExtraColumns = keyof typeof EXTRA_HEADERS;
export const EXTRA_COLUMNS = Object.keys(EXTRA_HEADERS) as ExtraColumns[];

/** Where `solve` puts its rows. Nothing is written before the first one. */
export interface SolveTable {
  push(row: TrackRow, solution?: VelocitySolution): void;
  finish(): void;
}

/** `extras` are in the order of `EXTRA_COLUMNS`. `attitude` has a row for each that will be pushed. */
export function velocityTable(extras: ExtraColumns[], dated: boolean, attitude?: AttitudeTable): SolveTable {
  const csv = new CsvOutput([TIME_HEADER, VELOCITY_HEADER, ...extras.map((name) => EXTRA_HEADERS[name])].join());
  let written = 0;
  const write = (row: TrackRow, kinematics?: Kinematics): void => {
    writeTime(csv, dated ? row.timeS : Number.NaN);
    writeVelocity(csv, row);
    if (extras.includes('time')) csv.number(row.timeS, 3);
    if (extras.includes('covariance')) writeCovariance(csv, row);
    if (kinematics) writeKinematics(csv, kinematics);
    if (attitude) writeAttitude(csv, attitude, written++);
    csv.endRow();
  };
  const window = new KinematicsWindow(write);
  return {
    push: (row) => (extras.includes('kinematics') ? window.push(row) : write(row)),
    finish() {
      window.finish();
      csv.flush();
    },
  };
}

export function residualTable(): SolveTable {
  const csv = new CsvOutput(`${TIME_HEADER},${RESIDUAL_HEADER}`);
  return {
    push(row, solution) {
      for (const { satellite, signal, residualMps, sigmaMps, outlier } of solution?.residuals ?? []) {
        writeTime(csv, row.timeS);
        csv.text(`${satellite},${signal}`);
        csv.number(residualMps, 5);
        csv.number(sigmaMps, 5);
        csv.text(`${Number(outlier)},${ROW_METHODS[row.method]}`);
        csv.endRow();
      }
    },
    finish: () => csv.flush(),
  };
}

export function printAidedHeadings(
  { length, timeS, headingDeg, sigmaHeadingDeg }: AidedHeadings,
  dated: boolean,
): void {
  const csv = new CsvOutput(`${TIME_HEADER},time_s,heading_true_deg,sigma_heading_deg`);
  for (let i = 0; i < length; i++) {
    writeTime(csv, dated ? timeS[i] : Number.NaN);
    csv.number(timeS[i], 3);
    writeBearing(csv, headingDeg[i]);
    csv.number(sigmaHeadingDeg[i], 4);
    csv.endRow();
  }
  csv.flush();
}

function writeBearing(csv: CsvOutput, angleDeg: number): void {
  csv.number((Math.round(angleDeg * 1e4) / 1e4) % 360, 4);
}

function writeTime(csv: CsvOutput, utcS: number): void {
  // Rounded first, so that the last instant of a week is not written as second 604800.
  const { week, towS } = utcToGps(Math.round(utcS * 1000) / 1000);
  csv.text(Number.isNaN(utcS) ? '' : formatUtc(utcS));
  csv.number(week, 0);
  csv.number(towS, 3);
}

function writeVelocity(csv: CsvOutput, row: TrackRow): void {
  csv.number(row.latDeg, 9);
  csv.number(row.lonDeg, 9);
  csv.number(row.heightM, 3);
  csv.number(row.veMps, 5);
  csv.number(row.vnMps, 5);
  csv.number(row.vuMps, 5);
  csv.number(row.speedMps, 5);
  writeBearing(csv, row.azimuthDeg);
  csv.number(row.sigmaAzimuthDeg, 4);
  csv.number(row.satellites, 0);
  csv.text(ROW_METHODS[row.method]);
}

function writeCovariance(csv: CsvOutput, row: TrackRow): void {
  for (const value of [row.varianceEastM2ps2, row.varianceNorthM2ps2, row.covarianceEastNorthM2ps2])
    csv.text(Number.isFinite(value) ? value.toExponential(4) : '');
  csv.number(row.sigmaPositionM, 3);
}

function writeKinematics(csv: CsvOutput, { accelerationMps2, jerkMps3, turnRateDegps }: Kinematics): void {
  for (const value of [...accelerationMps2, ...jerkMps3, turnRateDegps]) csv.number(value, 4);
}

function writeAttitude(csv: CsvOutput, attitude: AttitudeTable, i: number): void {
  csv.number(attitude.rollDeg[i], 2);
  csv.number(attitude.pitchDeg[i], 2);
  writeBearing(csv, attitude.yawDeg[i]);
  csv.number(attitude.yawSigmaDeg[i], 2);
  writeBearing(csv, attitude.autopilotYawDeg[i]);
}
