import type { AttitudeTable } from '../../shared/analysis/flight/attitude-table.ts';
import { type Kinematics, KinematicsWindow } from '../../shared/azimuth/kinematics.ts';
import type { VelocitySolution } from '../../shared/gnss/solver/solution.ts';
import { formatUtc, utcToGps } from '../../shared/gnss/time.ts';
import { ROW_METHODS, type TrackRow } from '../../shared/model/track.ts';
import type { AidedHeadings } from '../../shared/reference/gyro/aided-headings.ts';
import { BlockingOutput } from './standard-output.ts';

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

/** `attitude` has a row for each that will be pushed. */
export function velocityTable(extras: ExtraColumns[], dated: boolean, attitude?: AttitudeTable): SolveTable {
  const chosen = EXTRA_COLUMNS.filter((name) => extras.includes(name));
  const output = new BlockingOutput();
  output.line([TIME_HEADER, VELOCITY_HEADER, ...chosen.map((name) => EXTRA_HEADERS[name])].join());
  const cells = (row: TrackRow): string =>
    `${dated ? timeCells(row.timeS) : ',,'},${velocityCells(row)}` +
    (extras.includes('time') ? `,${cell(row.timeS, 3)}` : '') +
    (extras.includes('covariance') ? `,${covarianceCells(row)}` : '');
  let written = 0;
  const write = (line: string): void => output.line(attitude ? `${line},${attitudeCells(attitude, written++)}` : line);
  const window = new KinematicsWindow((row, kinematics) => write(`${cells(row)},${kinematicsCells(kinematics)}`));
  return {
    push: (row) => (extras.includes('kinematics') ? window.push(row) : write(cells(row))),
    finish() {
      window.finish();
      output.flush();
    },
  };
}

export function residualTable(): SolveTable {
  const output = new BlockingOutput();
  output.line(`${TIME_HEADER},${RESIDUAL_HEADER}`);
  return {
    push(row, solution) {
      const time = timeCells(row.timeS);
      for (const { satellite, signal, residualMps, sigmaMps, outlier } of solution?.residuals ?? []) {
        const figures = `${cell(residualMps, 5)},${cell(sigmaMps, 5)},${Number(outlier)}`;
        output.line(`${time},${satellite},${signal},${figures},${ROW_METHODS[row.method]}`);
      }
    },
    finish: () => output.flush(),
  };
}

export function printAidedHeadings(
  { length, timeS, headingDeg, sigmaHeadingDeg }: AidedHeadings,
  dated: boolean,
): void {
  const output = new BlockingOutput();
  output.line(`${TIME_HEADER},time_s,heading_true_deg,sigma_heading_deg`);
  for (let i = 0; i < length; i++) {
    const time = `${dated ? timeCells(timeS[i]) : ',,'},${cell(timeS[i], 3)}`;
    output.line(`${time},${bearingCell(headingDeg[i])},${cell(sigmaHeadingDeg[i], 4)}`);
  }
  output.flush();
}

function bearingCell(angleDeg: number): string {
  return cell((Math.round(angleDeg * 1e4) / 1e4) % 360, 4);
}

function timeCells(utcS: number): string {
  // Rounded first, so that the last instant of a week is not written as second 604800.
  const { week, towS } = utcToGps(Math.round(utcS * 1000) / 1000);
  return `${formatUtc(utcS)},${week},${towS.toFixed(3)}`;
}

function velocityCells(row: TrackRow): string {
  const place = `${cell(row.latDeg, 9)},${cell(row.lonDeg, 9)},${cell(row.heightM, 3)}`;
  const velocity = `${cell(row.veMps, 5)},${cell(row.vnMps, 5)},${cell(row.vuMps, 5)},${cell(row.speedMps, 5)}`;
  const azimuth = `${bearingCell(row.azimuthDeg)},${cell(row.sigmaAzimuthDeg, 4)}`;
  return `${place},${velocity},${azimuth},${cell(row.satellites, 0)},${ROW_METHODS[row.method]}`;
}

function covarianceCells(row: TrackRow): string {
  const covariance = [row.varianceEastM2ps2, row.varianceNorthM2ps2, row.covarianceEastNorthM2ps2];
  return `${covariance.map((value) => (Number.isFinite(value) ? value.toExponential(4) : ''))},${cell(row.sigmaPositionM, 3)}`;
}

function kinematicsCells({ accelerationMps2, jerkMps3, turnRateDegps }: Kinematics): string {
  return [...accelerationMps2, ...jerkMps3, turnRateDegps].map((value) => cell(value, 4)).join();
}

function attitudeCells({ rollDeg, pitchDeg, yawDeg, yawSigmaDeg, autopilotYawDeg }: AttitudeTable, i: number): string {
  const yaws = `${bearingCell(yawDeg[i])},${cell(yawSigmaDeg[i], 2)},${bearingCell(autopilotYawDeg[i])}`;
  return `${cell(rollDeg[i], 2)},${cell(pitchDeg[i], 2)},${yaws}`;
}

const POWERS_OF_TEN = Array.from({ length: 10 }, (_, power) => 10 ** power);

/** By whole numbers, since `toFixed` would take a twentieth of a raw solution's time. */
function cell(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return '';
  const scale = POWERS_OF_TEN[decimals];
  const digits = Math.round(Math.abs(value) * scale);
  if (!Number.isSafeInteger(digits)) return value.toFixed(decimals);
  const whole = Math.floor(digits / scale);
  const fraction = decimals > 0 ? `.${String(scale + digits - whole * scale).slice(1)}` : '';
  return `${value < 0 && digits > 0 ? '-' : ''}${whole}${fraction}`;
}
