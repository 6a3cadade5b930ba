import { cross, type Vector3 } from '../../../math/rotations.ts';
import { DEG_PER_RAD, RAD_PER_DEG, summariseAngles, wrap180Deg, wrap360Deg } from '../../../math/series/angles.ts';
import type { Fix, RecordSink } from '../../../model/sink.ts';
import { StreamDecoder } from '../../protocols/stream/stream-decoder.ts';
import { commaCells, logLines } from '../log/log-lines.ts';
import { fieldSource, headingSource, inertialSource, LogRecords, scaled, UNKNOWN_VECTOR } from '../log/log-records.ts';
import { RawMeasurements } from './raw-measurements.ts';
import { type LogRow, RowTypes, vectorOf } from './rows.ts';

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

function yawOfField(field: Vector3, down: Vector3): number {
  const east = cross(down, field);
  return Math.atan2(east[1], cross(east, down)[1]) * DEG_PER_RAD;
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
export function readGnssLogger(fileName: string, chunks: Iterable<Uint8Array>, sink: RecordSink): void {
  const log = new PhoneLog(new LogRecords(fileName, sink));
  for (const { text, ended } of logLines(chunks)) log.readLine(text, ended);
  log.finish();
}

class PhoneLog {
  private readonly records: LogRecords;
  private readonly types = new RowTypes();
  private readonly raw: RawMeasurements;
  private readonly widths = new Map<string, number>();
  /** The receiver's sentences, and the phone's blend with Wi-Fi, serve only a log without the receiver's own fixes. */
  private standIns: { sentences: [text: string, hostS: number][]; fused: Fix[] } | undefined = {
    sentences: [],
    fused: [],
  };
  private bootS = Number.NaN;
  private hasCalibratedField = false;
  private lastField = { hostS: Number.NaN, field: UNKNOWN_VECTOR };
  private readonly fieldSource = { ...fieldSource(CALIBRATED, null), fieldOf: ORIENTATION };
  private fields = 0;
  private readonly yaws: Yaw[] = [];

  constructor(records: LogRecords) {
    this.records = records;
    this.raw = new RawMeasurements(records.sink);
  }

  readLine(text: string, ended: boolean): void {
    const { sink, damage } = this.records;
    if (/^"?#/.test(text)) {
      this.readComment(text.replace(/^"?#\s*/, ''));
      return;
    }
    const cells = commaCells(text);
    const [type] = cells;
    if (type === 'NMEA') {
      const [, sentence, timeMs] = /(\$.*?),+(\d{13}),*$/.exec(cells.join(',')) ?? [];
      if (sentence) this.standIns?.sentences.push([sentence, Number(timeMs) / 1e3]);
      return;
    }
    if (!/^(Fix|Raw|OrientationDeg|(Uncal)?(Mag|Gyro|Accel))$/.test(type) || !this.types.width(type)) {
      if (/^[A-Za-z]{1,20}$/.test(type) && !/^(Fix|Raw)$/i.test(type)) sink.ignored(`GnssLogger ${type}`);
      else if (this.widths.size > 0) damage.line(text, ended);
      return;
    }
    // Some versions write more or fewer cells than they describe, so the first row of a type also sets its width.
    if (!this.widths.has(type)) this.widths.set(type, cells.length);
    if (cells.length !== this.widths.get(type) && cells.length !== this.types.width(type)) {
      damage.line(text, ended);
      return;
    }
    sink.read(`GnssLogger ${type}`);
    const row = this.types.row(cells, (cell) => damage.skipped(cell.length));
    if (type === 'Fix') this.readFix(row);
    else if (type === 'Raw') this.raw.read(row, this.hostTime(row));
    else this.readSensor(type, row, this.hostTime(row));
  }

  finish(): void {
    const { records, standIns } = this;
    this.raw.finish();
    const turned = undoScreenRotation(this.yaws);
    const source = headingSource(ORIENTATION, 'magnetic');
    for (const { hostS, yawDeg } of this.yaws) records.heading(source, hostS, yawDeg);
    // The heading gets the field too, and so stands for the sensor unless it is much sparser.
    this.fieldSource.secondary = this.yaws.length > this.fields / 2;
    if (turned > 0) {
      records.sink.warn(
        `GnssLogger adds 90° or 270° to the yaw while the screen is in landscape. That was taken off ${turned} of ${this.yaws.length} headings, so all are those of the phone's top.`,
      );
    }
    if (standIns) {
      const decoder = new StreamDecoder(records.sink, { protocol: 'nmea' });
      for (const [text, hostS] of standIns.sentences) decoder.push(new TextEncoder().encode(`${text}\r\n`), hostS);
      decoder.finish();
      for (const fix of standIns.fused) records.fix({ ...fix, secondary: true });
    }
    records.finish();
  }

  private readComment(text: string): void {
    const [, version, model] = /^Version: (.*?),? Manufacturer: (.*)/.exec(text) ?? [];
    if (!model) {
      this.types.describe(commaCells(text));
      return;
    }
    const name = model.replace(' Model:', '').replace(/ GNSS Hardware.*|,+$/, '');
    this.records.sink.device({ name: RECEIVER, model: name, firmware: `GnssLogger ${version}` });
  }

  /** The time since boot is the one clock that fixes and sensors share. The first row that has both gives it a date. */
  private hostTime(row: LogRow): number {
    const utcS = row.number('utcTimeMillis', 'UnixTimeMillis', '(UTC)TimeInMs', 'TimeInMs') / 1e3;
    const elapsedS = row.number('elapsedRealtimeNanos', 'ChipsetElapsedRealtimeNanos') / 1e9;
    if (!(elapsedS > 0)) return utcS;
    this.bootS ||= utcS - elapsedS;
    return elapsedS + this.bootS;
  }

  private readFix(row: LogRow): void {
    const provider = row.text('Provider').toUpperCase();
    const name = /^(GPS|GNSS)$/.test(provider) ? RECEIVER : provider;
    const timeS = row.number('UnixTimeMillis', '(UTC)TimeInMs', 'TimeInMs') / 1e3;
    const fix = this.records.newFix(name, this.hostTime(row), timeS);
    fix.latDeg = row.number('LatitudeDegrees', 'Latitude');
    fix.lonDeg = row.number('LongitudeDegrees', 'Longitude');
    fix.heightM = row.number('AltitudeMeters', 'Altitude');
    fix.speedMps = row.number('SpeedMps', 'Speed');
    // Location.getBearing gives exactly zero when there is none.
    fix.courseDeg = row.number('BearingDegrees', 'Bearing') || Number.NaN;
    fix.sigmaVelocityMps = row.number('SpeedAccuracyMps') || Number.NaN;
    fix.sigmaPositionM = row.number('AccuracyMeters', 'Accuracy') / SIGMAS_PER_ACCURACY || Number.NaN;
    if (name === RECEIVER) {
      this.standIns = undefined;
      this.records.fix(fix);
    } else if (/^(FLP|FUSED)$/.test(name)) this.standIns?.fused.push(fix);
  }

  private readSensor(type: string, row: LogRow, hostS: number): void {
    const { records } = this;
    const imu = inertialSource(type.startsWith('Uncal') ? UNCALIBRATED : CALIBRATED, null);
    if (type.endsWith('Gyro')) {
      records.inertial(imu, hostS, scaled(vectorOf(row, type, 'RadPerSec'), DEG_PER_RAD), UNKNOWN_VECTOR);
    } else if (type.endsWith('Accel')) records.inertial(imu, hostS, UNKNOWN_VECTOR, vectorOf(row, type, 'Mps2'));
    else if (type === CALIBRATED) {
      this.hasCalibratedField = true;
      this.readField(hostS, vectorOf(row, type, 'MicroT'));
    } else if (type === UNCALIBRATED) {
      const [field, bias] = [vectorOf(row, type, 'MicroT'), vectorOf(row, 'Bias', 'MicroT')];
      records.field({ ...fieldSource(type, null), secondary: true }, hostS, field);
      const corrected = field.map((value, axis) => value - bias[axis]);
      if (!this.hasCalibratedField) this.readField(hostS, corrected);
    } else {
      // The angles of SensorManager.getOrientation. The yaw is from magnetic north.
      const [roll, pitch] = [row.number('rollDeg') * RAD_PER_DEG, row.number('pitchDeg') * RAD_PER_DEG];
      const level = Math.cos(pitch);
      const down: Vector3 = [level * Math.sin(roll), Math.sin(pitch), -level * Math.cos(roll)];
      records.leveller.attitude(hostS, down);
      const field = hostS - this.lastField.hostS < FIELD_REACH_S ? this.lastField.field : UNKNOWN_VECTOR;
      this.yaws.push({ hostS, yawDeg: row.number('yawDeg'), fieldYawDeg: yawOfField(field as Vector3, down), level });
    }
  }

  private readField(hostS: number, field: number[]): void {
    this.lastField = { hostS, field };
    this.fields++;
    this.records.field(this.fieldSource, hostS, field);
  }
}
