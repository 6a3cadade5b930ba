import { gpsToUtcS, WEEK_S } from '../../../gnss/time.ts';
import { DEG_PER_RAD } from '../../../math/series/angles.ts';
import type { PlatformKind } from '../../../model/platform.ts';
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
const PLATFORMS: Record<string, PlatformKind> = { Copter: 'multirotor', Plane: 'plane', Rover: 'car', Sub: 'boat' };
/** For a log that has lost its first lines: parameters that show the firmware. Sub has Copter's too. */
const TELLING_PARAMETERS = new Map([
  ['ATC_RAT_RLL_P', 'Copter'],
  ['RATE_RLL_P', 'Copter'],
  ['PTCH2SRV_RLL', 'Plane'],
  ['CRUISE_SPEED', 'Rover'],
]);
const BOAT_FRAME_CLASS = 2;
/** A battery that reads more is logged in hundredths, as before Copter 3.4. */
const HIGHEST_VOLTAGE_V = 300;
const USED = /^(GPS|GPA|MAG|IMU)[2-3]?$|^(ATT|AHR2|BAT|CURR|CTUN)$/;

/**
 * The messages of ArduPilot's "Onboard Message Log Messages" reference, in their scaled units. Firmware before 4.1
 * numbers a second sensor in the name, as MAG2, and later firmware in the field I. Both get the first kind of name.
 */
export class ArduPilotMessages {
  private readonly records: LogRecords;
  private readonly clock = new SteadyClock();
  /** Each receiver's last fix waits for the accuracies that follow it. */
  private readonly waiting = new Map<string, Fix>();
  private readonly offsets = new Map<string, number>();
  private readonly currents: [hostS: number, currentA: number][] = [];
  private vehicle = '';
  private frameClass = Number.NaN;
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
    else if (kind === 'MAG') this.readField(number, hostS, fields);
    else if (kind === 'IMU') this.readInertial(`IMU${number}`, hostS, fields);
    else if (type === 'CTUN') this.readThrottle(hostS, fields);
    else if (type === 'BAT' || type === 'CURR') this.readCurrent(hostS, fields);
    else this.readAttitude(type, hostS, fields);
  }

  /** The firmware announces itself in a MSG message, or at the top of an old text log. */
  readText(text: string): void {
    const [firmware, vehicle] = /(?:Ardu|APM:)(\w+) V\d[ -~]*/.exec(text) ?? [];
    if (!firmware) return;
    this.vehicle = vehicle;
    this.records.sink.device({ name: 'ATT', firmware });
  }

  readParameter(name: string, fields: Fields): void {
    const value = fields('Value');
    this.records.sink.read('ArduPilot PARM');
    this.records.parameter(name, value, fields('TimeUS') / 1e6);
    this.vehicle ||= TELLING_PARAMETERS.get(name) ?? '';
    if (name === 'FRAME_CLASS') this.frameClass = value;
    if (name.startsWith('COMPASS_OFS')) this.offsets.set(name, value);
  }

  finish(): void {
    const isBoat = this.vehicle === 'Rover' && this.frameClass === BOAT_FRAME_CLASS;
    if (Object.hasOwn(PLATFORMS, this.vehicle))
      this.records.sink.vehicle({ platform: isBoat ? 'boat' : PLATFORMS[this.vehicle] });
    // The firmware would multiply a monitor's NaN into the field, so such a monitor must not be compensated by.
    if (!this.currents.some(([, currentA]) => Number.isNaN(currentA)))
      for (const [hostS, currentA] of this.currents) this.records.sink.readings('BAT', hostS, { currentA });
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
  private readField(number: string, hostS: number, fields: Fields): void {
    if (fields('Health') === 0) return;
    const isCounts = Number.isNaN(fields('TimeUS'));
    const source = fieldSource(`MAG${number}`, FORWARD_RIGHT_DOWN, isCounts ? 'counts' : 'mgauss');
    this.records.field(source, hostS, scaled(['MagX', 'MagY', 'MagZ'].map(fields), isCounts ? 1 : UT_PER_MILLIGAUSS));
    // COMPASS_LEARN moves the offsets with no PARM message. They are logged here, cut to whole numbers.
    for (const axis of 'XYZ') {
      const [name, offset] = [`COMPASS_OFS${number}_${axis}`, fields(`Ofs${axis}`)];
      if (!(Math.abs(offset - (this.offsets.get(name) ?? Number.NaN)) >= 1)) continue;
      this.offsets.set(name, offset);
      this.records.parameter(name, offset, hostS);
    }
  }

  /** Of the first battery, which is the one that the compass is compensated by. */
  private readCurrent(hostS: number, fields: Fields): void {
    if (firstKnown(fields, 'Inst', 'Instance') > 0) return;
    const currentA = fields('Curr') / (fields('Volt') > HIGHEST_VOLTAGE_V ? 100 : 1);
    this.currents.push([hostS, currentA]);
  }

  /** Copter logs a share, and once logged thousandths. Plane and Rover log per cent. */
  private readThrottle(hostS: number, fields: Fields): void {
    const hovers = this.vehicle === 'Copter' || this.vehicle === 'Sub';
    const [now, old] = hovers
      ? [fields('ThO'), fields('ThrOut') / 1000]
      : [fields('ThO') / 100, fields('ThrOut') / 100];
    if (this.vehicle) this.records.sink.readings('CTUN', hostS, { throttle: Number.isNaN(now) ? old : now });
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
