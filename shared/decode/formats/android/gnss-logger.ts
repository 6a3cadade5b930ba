import { cross, plus, times, type Vector3 } from '../../../math/rotations.ts';
import { DEG_PER_RAD, RAD_PER_DEG, summariseAngles, wrap180Deg, wrap360Deg } from '../../../math/series/angles.ts';
import type { Fix } from '../../../model/sink.ts';
import { StreamDecoder } from '../../protocols/stream/stream-decoder.ts';
import { commaCells, logLines } from '../log/log-lines.ts';
import { fieldSource, headingSource, inertialSource, type LogRecords, UNKNOWN_VECTOR } from '../log/log-records.ts';
import { RawMeasurements } from './raw-measurements.ts';
import { axes, type LogRow, logRow, RowTypes } from './rows.ts';

/** No vehicle turns by a quarter within this time. */
const LONGEST_STEP_S = 1.1;
const STEP_TOLERANCE_DEG = 15;
/** How near the field's own yaw must come to a multiple of 90° off the logged one. */
const FIELD_TOLERANCE_DEG = 30;
/** The yaw of a top that points nearly up swings wildly. */
const LEAST_LEVEL = 0.3;

interface Yaw {
  hostS: number;
  yawDeg: number;
  /** Of the phone's top, by the field. */
  fieldYawDeg: number;
  /** The cosine of the pitch. */
  level: number;
}

function nearestQuarterDeg(angleDeg: number, toleranceDeg: number): number {
  const quarterDeg = 90 * Math.round(angleDeg / 90);
  return Math.abs(angleDeg - quarterDeg) < toleranceDeg ? wrap360Deg(quarterDeg) : Number.NaN;
}

/**
 * GnssLogger adds the screen's rotation to the yaw, and does not log it. A step in the yaw shows when it changed, and
 * the field what it was. Gives how many yaws were changed.
 */
function undoScreenRotation(yaws: Yaw[]): number {
  const stretches = [{ stepDeg: 0, yaws: [] as Yaw[] }];
  for (const [i, yaw] of yaws.entries()) {
    const last = yaws[i - 1] ?? yaw;
    const stepDeg = nearestQuarterDeg(wrap180Deg(yaw.yawDeg - last.yawDeg), STEP_TOLERANCE_DEG);
    const fieldFollows = Math.abs(wrap180Deg(yaw.fieldYawDeg - last.fieldYawDeg - stepDeg)) < FIELD_TOLERANCE_DEG;
    const isSudden = yaw.hostS - last.hostS < LONGEST_STEP_S;
    if (stepDeg > 0 && isSudden && !fieldFollows && yaw.level > LEAST_LEVEL) stretches.push({ stepDeg, yaws: [] });
    stretches[stretches.length - 1].yaws.push(yaw);
  }
  let [screenDeg, changed] = [0, 0];
  for (const { stepDeg, yaws: own } of stretches) {
    const differencesDeg = own.map((yaw) => (yaw.level > LEAST_LEVEL ? yaw.yawDeg - yaw.fieldYawDeg : Number.NaN));
    const { meanDeg, sigmaDeg } = summariseAngles(differencesDeg);
    const byFieldDeg = sigmaDeg < FIELD_TOLERANCE_DEG ? nearestQuarterDeg(meanDeg, FIELD_TOLERANCE_DEG) : Number.NaN;
    screenDeg = Number.isNaN(byFieldDeg) || byFieldDeg === 180 ? wrap360Deg(screenDeg + stepDeg) : byFieldDeg;
    for (const yaw of own) yaw.yawDeg -= screenDeg;
    if (screenDeg > 0) changed += own.length;
  }
  return changed;
}

/** A source's axes are the phone's: x to the right of the screen, y to its top and z out of it. */
const CALIBRATED = 'Mag';
const UNCALIBRATED = 'UncalMag';
const ORIENTATION = 'OrientationDeg';
const FIELD_REACH_S = 1.5;
const RECEIVER = 'GPS';
/** Android states a horizontal accuracy as the radius that holds 68%, which is this many sigmas of one axis. */
const SIGMAS_PER_ACCURACY = 1.51;

/** The text log of Google's GnssLogger app, as in LOGGING_FORMAT.md of google/gps-measurement-tools. */
export function readLog(chunks: Iterable<Uint8Array>, records: LogRecords): void {
  const { sink, damage } = records;
  const types = new RowTypes();
  const raw = new RawMeasurements(sink);
  const widths = new Map<string, number>();
  /** The receiver's sentences, and the phone's blend with Wi-Fi, serve only a log without the receiver's own fixes. */
  let standIns: { sentences: [text: string, hostS: number][]; fused: Fix[] } | undefined = { sentences: [], fused: [] };
  const calibrated = { ...fieldSource(CALIBRATED, 'uT', null), fieldOf: ORIENTATION };
  const yaws: Yaw[] = [];
  let lastField = { hostS: Number.NaN, field: UNKNOWN_VECTOR };
  let [bootS, hasCalibratedField, fields] = [Number.NaN, false, 0];

  for (const { text, ended } of logLines(chunks)) {
    if (/^"?#/.test(text)) readComment(text.replace(/^"?#\s*/, ''));
    else if (!readCells(commaCells(text)) && widths.size > 0) damage.line(text, ended);
  }
  raw.finish();
  const turned = undoScreenRotation(yaws);
  for (const { hostS, yawDeg } of yaws) records.heading(headingSource(ORIENTATION, 'magnetic'), hostS, yawDeg);
  // The heading gets the field too, and so stands for the sensor unless it is much sparser.
  calibrated.secondary = yaws.length > fields / 2;
  if (turned > 0) {
    sink.warn(
      `GnssLogger adds 90° or 270° to the yaw while the screen is in landscape. That was taken off ${turned} of ${yaws.length} headings, so all are those of the phone's top.`,
    );
  }
  if (!standIns) return;
  const decoder = new StreamDecoder(sink, { protocol: 'nmea' });
  for (const [text, hostS] of standIns.sentences) decoder.push(new TextEncoder().encode(`${text}\r\n`), hostS);
  decoder.finish();
  for (const fix of standIns.fused) records.fix({ ...fix, secondary: true });

  function readComment(text: string): void {
    const [, version, maker] = /^Version: (.*?),? Manufacturer: (.*)/.exec(text) ?? [];
    const model = maker?.replace(' Model:', '').replace(/ GNSS Hardware.*|,+$/, '');
    if (maker) sink.device({ name: RECEIVER, model, firmware: `GnssLogger ${version}` });
    else types.describe(commaCells(text));
  }

  /** False if they are damaged. */
  function readCells(cells: string[]): boolean {
    const [type] = cells;
    const columns = /^(Fix|Raw|OrientationDeg|(Uncal)?(Mag|Gyro|Accel))$/.test(type) && types.get(type.toLowerCase());
    if (type === 'NMEA') {
      const [, sentence, timeMs] = /(\$.*?),+(\d{13}),*$/.exec(cells.join(',')) ?? [];
      if (sentence) standIns?.sentences.push([sentence, Number(timeMs) / 1e3]);
    } else if (columns) {
      // Some versions write more or fewer cells than they describe, so the first row of a type also sets its width.
      if (!widths.has(type)) widths.set(type, cells.length);
      if (cells.length !== widths.get(type) && cells.length !== columns.size) return false;
      sink.read(`GnssLogger ${type}`);
      const row = logRow(cells, columns, damage);
      if (type === 'Fix') readFix(row);
      else if (type === 'Raw') raw.read(row, hostTime(row));
      else readSensor(type, row, hostTime(row));
    } else if (/^[A-Za-z]{1,20}$/.test(type) && !/^(Fix|Raw)$/i.test(type)) sink.ignored(`GnssLogger ${type}`);
    else return false;
    return true;
  }

  /** The time since boot is the one clock that fixes and sensors share. The first row that has both gives it a date. */
  function hostTime(row: LogRow): number {
    const utcS = row.number('utcTimeMillis', 'UnixTimeMillis', '(UTC)TimeInMs', 'TimeInMs') / 1e3;
    const elapsedS = row.number('elapsedRealtimeNanos', 'ChipsetElapsedRealtimeNanos') / 1e9;
    if (!(elapsedS > 0)) return utcS;
    bootS ||= utcS - elapsedS;
    return elapsedS + bootS;
  }

  function readFix(row: LogRow): void {
    const name = row
      .text('Provider')
      .toUpperCase()
      .replace(/^GNSS$/, RECEIVER);
    const timeS = row.number('UnixTimeMillis', '(UTC)TimeInMs', 'TimeInMs') / 1e3;
    const fix = records.newFix(name, hostTime(row), timeS);
    fix.latDeg = row.number('LatitudeDegrees', 'Latitude');
    fix.lonDeg = row.number('LongitudeDegrees', 'Longitude');
    fix.heightM = row.number('AltitudeMeters', 'Altitude');
    fix.speedMps = row.number('SpeedMps', 'Speed');
    // Location.getBearing gives exactly zero when there is none.
    fix.courseDeg = row.number('BearingDegrees', 'Bearing') || Number.NaN;
    fix.sigmaVelocityMps = row.number('SpeedAccuracyMps') || Number.NaN;
    fix.sigmaPositionM = row.number('AccuracyMeters', 'Accuracy') / SIGMAS_PER_ACCURACY || Number.NaN;
    if (name === RECEIVER) {
      standIns = undefined;
      records.fix(fix);
    } else if (/^(FLP|FUSED)$/.test(name)) standIns?.fused.push(fix);
  }

  function readSensor(type: string, row: LogRow, hostS: number): void {
    const vector = (unit: string, prefix = type): number[] => axes(prefix, unit).map((name) => row.number(name));
    const imu = inertialSource(type.startsWith('Uncal') ? UNCALIBRATED : CALIBRATED, null);
    if (type.endsWith('Gyro')) records.inertial(imu, hostS, times(vector('RadPerSec'), DEG_PER_RAD), UNKNOWN_VECTOR);
    else if (type.endsWith('Accel')) records.inertial(imu, hostS, UNKNOWN_VECTOR, vector('Mps2'));
    else if (type === CALIBRATED) {
      hasCalibratedField = true;
      readField(hostS, vector('MicroT'));
    } else if (type === UNCALIBRATED) {
      const [field, bias] = [vector('MicroT'), vector('MicroT', 'Bias')];
      records.field({ ...fieldSource(type, 'uT', null), secondary: true }, hostS, field);
      if (!hasCalibratedField) readField(hostS, plus(field, bias, -1));
    } else {
      // The angles of SensorManager.getOrientation. The yaw is from magnetic north.
      const [roll, pitch] = [row.number('rollDeg') * RAD_PER_DEG, row.number('pitchDeg') * RAD_PER_DEG];
      const level = Math.cos(pitch);
      const down: Vector3 = [level * Math.sin(roll), Math.sin(pitch), -level * Math.cos(roll)];
      records.leveller.attitude(hostS, down);
      const east = cross(down, hostS - lastField.hostS < FIELD_REACH_S ? lastField.field : UNKNOWN_VECTOR);
      const fieldYawDeg = Math.atan2(east[1], cross(east, down)[1]) * DEG_PER_RAD;
      yaws.push({ hostS, yawDeg: row.number('yawDeg'), fieldYawDeg, level });
    }
  }

  function readField(hostS: number, field: number[]): void {
    lastField = { hostS, field };
    fields++;
    records.field(calibrated, hostS, field);
  }
}
