import { isUnixTime } from '../../../gnss/time.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../../math/series/angles.ts';
import type { ReadingValues } from '../../../model/readings.ts';
import { FIX_QUALITY } from '../../../model/sink.ts';
import { eulerAttitude } from '../log/attitude.ts';
import { uint64At } from '../log/byte-cursor.ts';
import {
  FORWARD_RIGHT_DOWN,
  fieldSource,
  headingSource,
  inertialSource,
  type LogRecords,
  STANDARD_GRAVITY_MPS2,
  scaled,
  setVelocity,
} from '../log/log-records.ts';
import { platformOfMavType } from '../log/vehicle-types.ts';
import type { Vehicle } from './vehicle.ts';

const { none, estimated, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;
/** By GPS_FIX_TYPE. The last two are a base station's fixed position and PPP. */
const QUALITIES = [none, none, none, single, differential, rtkFloat, rtkFixed, single, differential];
const ARDUPILOT = 3;
const PX4 = 12;
const MAGNETOMETER_UPDATED = 0b111 << 6;

/** `name` is the message's, and says which vehicle if the log has several. */
type Reader = (payload: DataView, name: string, vehicle: Vehicle, records: LogRecords) => void;

export interface Message {
  name: string;
  /** Joins the checksum, so that a message of another layout fails it. */
  crcExtra: number;
  read: Reader;
  /** Gives no receiver or compass, and so does not decide which sender's sources have the plain names. */
  namesNoDevice?: boolean;
}

const int16s = (payload: DataView, at: number): number[] => [0, 2, 4].map((i) => payload.getInt16(at + i, true));
const floats = (payload: DataView, at: number): number[] => [0, 4, 8].map((i) => payload.getFloat32(at + i, true));
const bootMs = (payload: DataView, vehicle: Vehicle): number => vehicle.timeOf(payload.getUint32(0, true) / 1e3);
const bootUs = (payload: DataView, vehicle: Vehicle): number => vehicle.timeOf(uint64At(payload, 0) / 1e6);

function hundredths(payload: DataView, at: number): number {
  const value = payload.getUint16(at, true);
  return value === 0xffff ? Number.NaN : value / 100;
}

/** GPS_RAW_INT and GPS2_RAW differ only in where their later fields lie. */
function receiver(at: { hdop: number; type: number; accuracies: number; yaw: number }): Reader {
  return (payload, name, vehicle, records) => {
    const ownS = uint64At(payload, 0) / 1e6;
    const hostS = vehicle.fixTimeOf(name, ownS);
    if (Number.isNaN(hostS)) return;
    const fix = records.newFix(name, hostS, isUnixTime(ownS) ? ownS : hostS);
    fix.quality = QUALITIES[payload.getUint8(at.type)] ?? none;
    vehicle.hasFix ||= fix.quality !== none;
    fix.latDeg = payload.getInt32(8, true) / 1e7;
    fix.lonDeg = payload.getInt32(12, true) / 1e7;
    fix.heightM = payload.getInt32(16, true) / 1e3;
    fix.hdop = hundredths(payload, at.hdop);
    fix.speedMps = hundredths(payload, at.hdop + 4);
    fix.courseDeg = hundredths(payload, at.hdop + 6);
    fix.satellites = payload.getUint8(at.type + 1) === 255 ? Number.NaN : payload.getUint8(at.type + 1);
    fix.sigmaPositionM = payload.getUint32(at.accuracies, true) / 1e3 || Number.NaN;
    fix.sigmaVelocityMps = payload.getUint32(at.accuracies + 8, true) / 1e3 || Number.NaN;
    records.fix(fix);
    // Zero is no yaw, and north is 360°.
    records.heading(
      headingSource(`${name} yaw`, 'true', 'dual-antenna'),
      hostS,
      hundredths(payload, at.yaw) || Number.NaN,
    );
  };
}

/** The estimator's position and velocity, for a log that has no receiver's. */
const readFused: Reader = (payload, name, vehicle, records) => {
  const fix = records.newFix(name, bootMs(payload, vehicle));
  fix.latDeg = payload.getInt32(4, true) / 1e7;
  fix.lonDeg = payload.getInt32(8, true) / 1e7;
  fix.heightM = payload.getInt32(12, true) / 1e3;
  if (fix.latDeg === 0 && fix.lonDeg === 0) return;
  const [northMps, eastMps, downMps] = scaled(int16s(payload, 20), 0.01);
  setVelocity(fix, eastMps, northMps, -downMps);
  records.fix({ ...fix, quality: estimated, secondary: true });
};

const readAttitude: Reader = (payload, name, vehicle, records) => {
  const hostS = bootMs(payload, vehicle);
  const [rollDeg, pitchDeg, yawDeg] = scaled(floats(payload, 4), DEG_PER_RAD);
  const { headingDeg, down } = eulerAttitude(rollDeg, pitchDeg, yawDeg);
  vehicle.leveller.attitude(hostS, down);
  records.heading(headingSource(name, 'true', 'inertial'), hostS, headingDeg);
  records.sink.readings(name, hostS, { rollDeg });
};

/** In thousandths of g, of a radian a second and of a gauss. ArduPilot sends RAW_IMU so too, and others unscaled. */
function imu(isRaw: boolean): Reader {
  return (payload, name, vehicle, records) => {
    const [hostS, at] = isRaw ? [bootUs(payload, vehicle), 8] : [bootMs(payload, vehicle), 4];
    const isScaled = !isRaw || (vehicle.autopilot ?? ARDUPILOT) === ARDUPILOT;
    const source = inertialSource(name, FORWARD_RIGHT_DOWN);
    records.inertial(
      isScaled ? source : { ...source, rateUnit: 'unknown', accelerationUnit: 'unknown' },
      hostS,
      scaled(int16s(payload, at + 6), isScaled ? DEG_PER_RAD / 1e3 : 1),
      scaled(int16s(payload, at), isScaled ? STANDARD_GRAVITY_MPS2 / 1e3 : 1),
    );
    const field = scaled(int16s(payload, at + 12), isScaled ? 0.1 : 1);
    const body = fieldSource(name, FORWARD_RIGHT_DOWN, isScaled ? 'mgauss' : 'counts');
    // PX4 sends the magnetometer's reading here before any calibration, and in the sensor's own axes.
    if (vehicle.autopilot === PX4) records.field({ ...body, axes: null, secondary: true }, hostS, field, null);
    else records.field(body, hostS, field, vehicle.leveller);
  };
}

const readHighResolution: Reader = (payload, name, vehicle, records) => {
  const hostS = bootUs(payload, vehicle);
  const rateDegps = scaled(floats(payload, 20), DEG_PER_RAD);
  records.inertial(inertialSource(name, FORWARD_RIGHT_DOWN), hostS, rateDegps, floats(payload, 8));
  if ((payload.getUint16(60, true) & MAGNETOMETER_UPDATED) === 0) return;
  records.field(
    fieldSource(name, FORWARD_RIGHT_DOWN, 'gauss'),
    hostS,
    scaled(floats(payload, 32), 100),
    vehicle.leveller,
  );
};

const readHeartbeat: Reader = (payload, _name, vehicle, records) => {
  vehicle.autopilot = payload.getUint8(5);
  vehicle.platform = platformOfMavType(payload.getUint8(4));
  records.sink.vehicle({ id: vehicle.id, platform: vehicle.platform });
};

function readings(valuesOf: (payload: DataView, vehicle: Vehicle) => ReadingValues): Reader {
  return (payload, name, vehicle, { sink }) => sink.readings(name, vehicle.timeOf(0), valuesOf(payload, vehicle));
}

const readStatus = readings((payload) => {
  const currentCa = payload.getInt16(16, true);
  return currentCa === -1 ? {} : { currentA: currentCa / 100 };
});

/** Other vehicles than planes repeat their speed over ground as the airspeed. */
const readDisplay = readings((payload, { platform }) => ({
  airSpeedMps: platform === 'plane' ? payload.getFloat32(0, true) : Number.NaN,
  throttle: Math.min(1, Math.abs(payload.getInt16(18, true)) / 100),
}));

const readWind = readings((payload) => ({
  windFromDeg: wrap360Deg(payload.getFloat32(0, true)),
  windMps: payload.getFloat32(4, true),
}));

/** PX4 gives the air's velocity, north and east. */
const readWindVelocity = readings((payload) => {
  const [northMps, eastMps] = floats(payload, 8);
  return {
    windFromDeg: wrap360Deg(Math.atan2(-eastMps, -northMps) * DEG_PER_RAD),
    windMps: Math.hypot(northMps, eastMps),
  };
});

/** By id, from MAVLink's common.xml. On the wire the fields are sorted by size, and extensions follow. */
export const MESSAGES = new Map<number, Message>([
  [0, { name: 'HEARTBEAT', crcExtra: 50, read: readHeartbeat, namesNoDevice: true }],
  [1, { name: 'SYS_STATUS', crcExtra: 124, read: readStatus, namesNoDevice: true }],
  [24, { name: 'GPS_RAW_INT', crcExtra: 24, read: receiver({ hdop: 20, type: 28, accuracies: 34, yaw: 50 }) }],
  [26, { name: 'SCALED_IMU', crcExtra: 170, read: imu(false) }],
  [27, { name: 'RAW_IMU', crcExtra: 144, read: imu(true) }],
  [30, { name: 'ATTITUDE', crcExtra: 39, read: readAttitude }],
  [33, { name: 'GLOBAL_POSITION_INT', crcExtra: 104, read: readFused }],
  [74, { name: 'VFR_HUD', crcExtra: 20, read: readDisplay, namesNoDevice: true }],
  [105, { name: 'HIGHRES_IMU', crcExtra: 93, read: readHighResolution }],
  [116, { name: 'SCALED_IMU2', crcExtra: 76, read: imu(false) }],
  [124, { name: 'GPS2_RAW', crcExtra: 87, read: receiver({ hdop: 24, type: 32, accuracies: 41, yaw: 35 }) }],
  [129, { name: 'SCALED_IMU3', crcExtra: 46, read: imu(false) }],
  [168, { name: 'WIND', crcExtra: 1, read: readWind, namesNoDevice: true }],
  [231, { name: 'WIND_COV', crcExtra: 105, read: readWindVelocity, namesNoDevice: true }],
]);
