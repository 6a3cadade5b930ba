import { gpsToUtcS, WEEK_S } from '../../../gnss/time.ts';
import { times } from '../../../math/rotations.ts';
import { DEG_PER_RAD } from '../../../math/series/angles.ts';
import type { PlatformKind } from '../../../model/platform.ts';
import { FIX_QUALITY, type Fix } from '../../../model/sink.ts';
import { eulerAttitude } from '../log/attitude.ts';
import { SteadyClock } from '../log/damage.ts';
import { fieldSource, headingSource, inertialSource, type LogRecords } from '../log/log-records.ts';
import { type Fields, firstKnown } from '../log/scalars.ts';

const { none, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;
/** By GPS.Status. A 2-D fix is none to the autopilot either. */
const QUALITIES = [none, none, none, single, differential, rtkFloat, rtkFixed];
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

export interface Message {
  type: string;
  fields: Fields;
  /** A parameter's name, or a line in which the firmware may announce itself. */
  text: string | undefined;
}

/**
 * The messages of ArduPilot's "Onboard Message Log Messages" reference, in their scaled units. Firmware before 4.1
 * numbers a second sensor in the name, as MAG2, and later firmware in the field I. Both get the first kind of name.
 */
export function readMessages(messages: Iterable<Message>, records: LogRecords): void {
  const { sink } = records;
  const clock = new SteadyClock();
  /** Each receiver's last fix waits for the accuracies that follow it. */
  const waiting = new Map<string, Fix>();
  const offsets = new Map<string, number>();
  const currents: [hostS: number, currentA: number][] = [];
  let [vehicle, frameClass, weeksS, lastTowS] = ['', Number.NaN, 0, 0];

  for (const { type, fields, text } of messages) {
    const [firmware, announced] = (text && type !== 'PARM' && /(?:Ardu|APM:)(\w+) V\d[ -~]*/.exec(text)) || [];
    if (firmware) sink.device({ name: 'ATT', firmware });
    vehicle = announced ?? vehicle;
    if (type === 'PARM' && text !== undefined) readParameter(text, fields);
    else if (!USED.test(type)) sink.ignored(`ArduPilot ${type}`);
    else {
      // In old GPS messages TimeMS is the time of week, and T the time since boot.
      const hostS = fields('TimeUS') / 1e6 || fields(type.startsWith('GPS') ? 'T' : 'TimeMS') / 1e3;
      if (Number.isNaN(hostS) || clock.accepts(hostS)) read(type, hostS, fields);
      else records.damage.skipped(0);
    }
  }
  const isBoat = vehicle === 'Rover' && frameClass === BOAT_FRAME_CLASS;
  if (Object.hasOwn(PLATFORMS, vehicle)) sink.vehicle({ platform: isBoat ? 'boat' : PLATFORMS[vehicle] });
  // The firmware would multiply a monitor's NaN into the field, so such a monitor must not be compensated by.
  if (!currents.some(([, currentA]) => Number.isNaN(currentA)))
    for (const [hostS, currentA] of currents) sink.readings('BAT', hostS, { currentA });
  for (const fix of waiting.values()) records.fix(fix);

  function read(type: string, hostS: number, fields: Fields): void {
    sink.read(`ArduPilot ${type}`);
    const [kind, number] = [type.slice(0, 3), fields('I') > 0 ? String(fields('I') + 1) : type.slice(3)];
    if (kind === 'GPS') readFix(`GPS${number}`, hostS, fields);
    else if (kind === 'MAG') readField(number, hostS, fields);
    else if (kind === 'GPA') {
      const [sigmaVelocityMps, sigmaPositionM] = [fields('SAcc') || Number.NaN, fields('HAcc') || Number.NaN];
      Object.assign(waiting.get(`GPS${number}`) ?? {}, { sigmaVelocityMps, sigmaPositionM });
    } else if (kind === 'IMU') {
      const rateDegps = times(['GyrX', 'GyrY', 'GyrZ'].map(fields), DEG_PER_RAD);
      records.inertial(inertialSource(`IMU${number}`), hostS, rateDegps, ['AccX', 'AccY', 'AccZ'].map(fields));
    } else if (type === 'CTUN') {
      // Copter logs a share, and once logged thousandths. Plane and Rover log per cent.
      const hovers = vehicle === 'Copter' || vehicle === 'Sub';
      const [now, old] = [fields('ThO') / (hovers ? 1 : 100), fields('ThrOut') / (hovers ? 1000 : 100)];
      if (vehicle) sink.readings('CTUN', hostS, { throttle: Number.isNaN(now) ? old : now });
    } else if (type === 'BAT' || type === 'CURR') {
      // The compass is compensated by the first battery.
      const currentA = fields('Curr') / (fields('Volt') > HIGHEST_VOLTAGE_V ? 100 : 1);
      if (!(firstKnown(fields, 'Inst', 'Instance') > 0)) currents.push([hostS, currentA]);
    } else {
      const attitude = eulerAttitude(fields('Roll'), fields('Pitch'), fields('Yaw'));
      // AHR2 is the estimator that is not flying the vehicle.
      if (type === 'ATT') records.attitude(type, hostS, attitude);
      else records.heading({ ...headingSource(type, 'true', 'inertial'), secondary: true }, hostS, attitude.headingDeg);
    }
  }

  function readParameter(name: string, fields: Fields): void {
    const value = fields('Value');
    sink.read('ArduPilot PARM');
    records.parameter(name, value, fields('TimeUS') / 1e6);
    vehicle ||= TELLING_PARAMETERS.get(name) ?? '';
    if (name === 'FRAME_CLASS') frameClass = value;
    if (name.startsWith('COMPASS_OFS')) offsets.set(name, value);
  }

  function readFix(name: string, hostS: number, fields: Fields): void {
    const before = waiting.get(name);
    if (before) records.fix(before);
    const quality = QUALITIES[fields('Status')] ?? none;
    const fix = records.newFix(name, hostS, quality === none ? hostS : fixTimeS(hostS, fields));
    fix.quality = quality;
    [fix.latDeg, fix.lonDeg, fix.heightM] = ['Lat', 'Lng', 'Alt'].map(fields);
    [fix.speedMps, fix.courseDeg, fix.vuMps] = [fields('Spd'), fields('GCrs'), -fields('VZ')];
    fix.satellites = firstKnown(fields, 'NSats', 'numSV');
    fix.hdop = fields('HDop');
    waiting.set(name, fix);
    // Two antennas give a yaw. Zero stands for none.
    if (fields('Yaw') > 0) records.antennaHeading(`${name} yaw`, hostS, fields('Yaw'));
  }

  function fixTimeS(hostS: number, fields: Fields): number {
    const week = firstKnown(fields, 'GWk', 'Week');
    const towS = firstKnown(fields, 'GMS', 'TimeMS', 'Time') / 1e3;
    if (week > 0) return gpsToUtcS({ week, towS });
    if (!Number.isNaN(hostS)) return hostS;
    if (towS < lastTowS - WEEK_S / 2) weeksS += WEEK_S;
    lastTowS = towS;
    return weeksS + towS;
  }

  /** With the autopilot's offsets applied. Firmware old enough to lack TimeUS logs the sensor's counts. */
  function readField(number: string, hostS: number, fields: Fields): void {
    if (fields('Health') === 0) return;
    const source = fieldSource(`MAG${number}`, Number.isNaN(fields('TimeUS')) ? 'counts' : 'mgauss');
    records.field(source, hostS, ['MagX', 'MagY', 'MagZ'].map(fields));
    // COMPASS_LEARN moves the offsets with no PARM message. They are logged here, cut to whole numbers.
    for (const axis of 'XYZ') {
      const [name, offset] = [`COMPASS_OFS${number}_${axis}`, fields(`Ofs${axis}`)];
      if (!(Math.abs(offset - (offsets.get(name) ?? Number.NaN)) >= 1)) continue;
      offsets.set(name, offset);
      records.parameter(name, offset, hostS);
    }
  }
}
