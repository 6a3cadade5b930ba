import { gpsToUtcS, WEEK_S } from '../../../gnss/time.ts';
import { DEG_PER_RAD } from '../../../math/series/angles.ts';
import { FIX_QUALITY, type Fix } from '../../../model/sink.ts';
import { eulerAttitude } from '../log/attitude.ts';
import { SteadyClock } from '../log/damage.ts';
import {
  FORWARD_RIGHT_DOWN,
  fieldSource,
  headingSource,
  inertialSource,
  type LogRecords,
  scaled,
} from '../log/log-records.ts';
import { type Fields, firstKnown } from '../log/scalars.ts';

const { none, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;
/** By GPS.Status. A 2-D fix is none to the autopilot either. */
const QUALITIES = [none, none, none, single, differential, rtkFloat, rtkFixed];
const UT_PER_MILLIGAUSS = 0.1;
/** Only Copter and Sub have this gain. */
const ROTOR_PARAMETER = /(?<![A-Z]_)(ATC_RAT|RATE)_RLL_P/;
const USED = /^(GPS|GPA|MAG|IMU)[2-3]?$|^(ATT|AHR2)$/;

/**
 * The messages of ArduPilot's "Onboard Message Log Messages" reference, in their scaled units. Firmware before 4.1
 * numbers a second sensor in the name, as MAG2, and later firmware in the field I. Both get the first kind of name.
 */
export class ArduPilotMessages {
  private readonly records: LogRecords;
  private readonly clock = new SteadyClock();
  /** Each receiver's last fix waits for the accuracies that follow it. */
  private readonly waiting = new Map<string, Fix>();
  private weeksS = 0;
  private lastTowS = 0;

  constructor(records: LogRecords) {
    this.records = records;
  }

  read(type: string, fields: Fields): void {
    const { sink, damage } = this.records;
    if (!USED.test(type)) {
      sink.ignored(`ArduPilot ${type}`);
      return;
    }
    const kind = type.slice(0, 3);
    // In old GPS messages TimeMS is the time of week, and T the time since boot.
    const hostS = fields('TimeUS') / 1e6 || fields(kind === 'GPS' ? 'T' : 'TimeMS') / 1e3;
    if (!Number.isNaN(hostS) && !this.clock.accepts(hostS)) {
      damage.skipped(0);
      return;
    }
    sink.read(`ArduPilot ${type}`);
    const number = fields('I') > 0 ? String(fields('I') + 1) : type.slice(3);
    if (kind === 'GPS') this.readFix(`GPS${number}`, hostS, fields);
    else if (kind === 'GPA') this.readAccuracy(`GPS${number}`, fields);
    else if (kind === 'MAG') this.readField(`MAG${number}`, hostS, fields);
    else if (kind === 'IMU') this.readInertial(`IMU${number}`, hostS, fields);
    else this.readAttitude(type, hostS, fields);
  }

  /** The firmware announces itself in a MSG message, or at the top of an old text log. Its parameters tell too. */
  readText(text: string): void {
    if (ROTOR_PARAMETER.test(text)) this.records.movesSideways = true;
    const [firmware, vehicle] = /(?:Ardu|APM:)(\w+) V\d[ -~]*/.exec(text) ?? [];
    if (!firmware) return;
    this.records.movesSideways = vehicle === 'Copter' || vehicle === 'Sub';
    this.records.sink.device({ name: 'ATT', firmware });
  }

  finish(): void {
    for (const fix of this.waiting.values()) this.records.fix(fix);
    this.records.finish();
  }

  private readFix(name: string, hostS: number, fields: Fields): void {
    const before = this.waiting.get(name);
    if (before) this.records.fix(before);
    const quality = QUALITIES[fields('Status')] ?? none;
    const fix = this.records.newFix(name, hostS, quality === none ? hostS : this.fixTimeS(hostS, fields));
    fix.quality = quality;
    fix.latDeg = fields('Lat');
    fix.lonDeg = fields('Lng');
    fix.heightM = fields('Alt');
    fix.speedMps = fields('Spd');
    fix.courseDeg = fields('GCrs');
    fix.vuMps = -fields('VZ');
    fix.satellites = firstKnown(fields, 'NSats', 'numSV');
    fix.hdop = fields('HDop');
    this.waiting.set(name, fix);
    // Two antennas give a yaw. Zero stands for none.
    if (fields('Yaw') > 0)
      this.records.heading(headingSource(`${name} yaw`, 'true', 'dual-antenna'), hostS, fields('Yaw'));
  }

  private fixTimeS(hostS: number, fields: Fields): number {
    const week = firstKnown(fields, 'GWk', 'Week');
    const towS = firstKnown(fields, 'GMS', 'TimeMS', 'Time') / 1e3;
    if (week > 0) return gpsToUtcS({ week, towS });
    if (!Number.isNaN(hostS)) return hostS;
    if (towS < this.lastTowS - WEEK_S / 2) this.weeksS += WEEK_S;
    this.lastTowS = towS;
    return this.weeksS + towS;
  }

  private readAccuracy(name: string, fields: Fields): void {
    const fix = this.waiting.get(name);
    if (!fix) return;
    fix.sigmaVelocityMps = fields('SAcc') || Number.NaN;
    fix.sigmaPositionM = fields('HAcc') || Number.NaN;
  }

  /** With the autopilot's offsets applied. Firmware old enough to lack TimeUS logs the sensor's counts. */
  private readField(name: string, hostS: number, fields: Fields): void {
    if (fields('Health') === 0) return;
    const isCounts = Number.isNaN(fields('TimeUS'));
    const source = fieldSource(name, FORWARD_RIGHT_DOWN, isCounts ? 'counts' : 'uT');
    this.records.field(source, hostS, scaled(['MagX', 'MagY', 'MagZ'].map(fields), isCounts ? 1 : UT_PER_MILLIGAUSS));
  }

  private readInertial(name: string, hostS: number, fields: Fields): void {
    const rateDegps = scaled(['GyrX', 'GyrY', 'GyrZ'].map(fields), DEG_PER_RAD);
    const accelerationMps2 = ['AccX', 'AccY', 'AccZ'].map(fields);
    this.records.inertial(inertialSource(name, FORWARD_RIGHT_DOWN), hostS, rateDegps, accelerationMps2);
  }

  /** The estimators apply the declination, so their yaw is true. AHR2 is the one that is not flying the vehicle. */
  private readAttitude(type: string, hostS: number, fields: Fields): void {
    const { headingDeg, down } = eulerAttitude(fields('Roll'), fields('Pitch'), fields('Yaw'));
    if (type === 'ATT') this.records.leveller.attitude(hostS, down);
    this.records.heading({ ...headingSource(type, 'true', 'inertial'), secondary: type !== 'ATT' }, hostS, headingDeg);
  }
}
