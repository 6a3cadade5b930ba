import { azimuthDeg } from '../../../azimuth/azimuth.ts';
import { isUnixTime } from '../../../gnss/time.ts';
import { times } from '../../../math/rotations.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../../math/series/angles.ts';
import type { ReadingValues } from '../../../model/readings.ts';
import { FIX_QUALITY, type Fix, isNowhere } from '../../../model/sink.ts';
import { eulerAttitude } from '../log/attitude.ts';
import { uint64At } from '../log/byte-cursor.ts';
import {
  fieldSource,
  inertialSource,
  type LogRecords,
  STANDARD_GRAVITY_MPS2,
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
type ValuesReader = (payload: DataView, vehicle: Vehicle) => ReadingValues;

interface Message {
  id: number;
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

function setPosition(fix: Fix, payload: DataView, at: number): void {
  [fix.latDeg, fix.lonDeg, fix.heightM] = [1e7, 1e7, 1e3].map((steps, i) => payload.getInt32(at + 4 * i, true) / steps);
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
    setPosition(fix, payload, 8);
    fix.hdop = hundredths(payload, at.hdop);
    fix.speedMps = hundredths(payload, at.hdop + 4);
    fix.courseDeg = hundredths(payload, at.hdop + 6);
    fix.satellites = payload.getUint8(at.type + 1) === 255 ? Number.NaN : payload.getUint8(at.type + 1);
    fix.sigmaPositionM = payload.getUint32(at.accuracies, true) / 1e3 || Number.NaN;
    fix.sigmaVelocityMps = payload.getUint32(at.accuracies + 8, true) / 1e3 || Number.NaN;
    records.fix(fix);
    // Zero is no yaw, and north is 360°.
    records.antennaHeading(`${name} yaw`, hostS, hundredths(payload, at.yaw) || Number.NaN);
  };
}

/** In thousandths of g, of a radian a second and of a gauss. ArduPilot sends RAW_IMU so too, and others unscaled. */
function imu(isRaw: boolean): Reader {
  return (payload, name, vehicle, records) => {
    const [hostS, at] = isRaw ? [bootUs(payload, vehicle), 8] : [bootMs(payload, vehicle), 4];
    const isScaled = !isRaw || (vehicle.autopilot ?? ARDUPILOT) === ARDUPILOT;
    const source = inertialSource(name);
    if (!isScaled) source.rateUnit = source.accelerationUnit = 'unknown';
    const rate = times(int16s(payload, at + 6), isScaled ? DEG_PER_RAD / 1e3 : 1);
    records.inertial(source, hostS, rate, times(int16s(payload, at), isScaled ? STANDARD_GRAVITY_MPS2 / 1e3 : 1));
    const [body, field] = [fieldSource(name, isScaled ? 'mgauss' : 'counts'), int16s(payload, at + 12)];
    // PX4 sends the magnetometer's reading here before any calibration, and in the sensor's own axes.
    if (vehicle.autopilot === PX4) records.field({ ...body, axes: null, secondary: true }, hostS, field, null);
    else records.field(body, hostS, field, vehicle.leveller);
  };
}

const message = (id: number, name: string, crcExtra: number, read: Reader): Message => ({ id, name, crcExtra, read });

function readings(id: number, kind: string, crcExtra: number, valuesOf: ValuesReader): Message {
  const read: Reader = (payload, name, vehicle, { sink }) =>
    sink.readings(name, vehicle.timeOf(0), valuesOf(payload, vehicle));
  return { ...message(id, kind, crcExtra, read), namesNoDevice: true };
}

const readHeartbeat: Reader = (payload, _name, vehicle, records) => {
  vehicle.autopilot = payload.getUint8(5);
  vehicle.platform = platformOfMavType(payload.getUint8(4));
  records.sink.vehicle({ id: vehicle.id, platform: vehicle.platform });
};

/** From MAVLink's common.xml. On the wire the fields are sorted by size, and extensions follow. */
const KNOWN: Message[] = [
  { ...message(0, 'HEARTBEAT', 50, readHeartbeat), namesNoDevice: true },
  message(24, 'GPS_RAW_INT', 24, receiver({ hdop: 20, type: 28, accuracies: 34, yaw: 50 })),
  message(124, 'GPS2_RAW', 87, receiver({ hdop: 24, type: 32, accuracies: 41, yaw: 35 })),
  message(26, 'SCALED_IMU', 170, imu(false)),
  message(116, 'SCALED_IMU2', 76, imu(false)),
  message(129, 'SCALED_IMU3', 46, imu(false)),
  message(27, 'RAW_IMU', 144, imu(true)),
  message(105, 'HIGHRES_IMU', 93, (payload, name, vehicle, records) => {
    const hostS = bootUs(payload, vehicle);
    records.inertial(inertialSource(name), hostS, times(floats(payload, 20), DEG_PER_RAD), floats(payload, 8));
    if (payload.getUint16(60, true) & MAGNETOMETER_UPDATED)
      records.field(fieldSource(name, 'gauss'), hostS, floats(payload, 32), vehicle.leveller);
  }),
  message(30, 'ATTITUDE', 39, (payload, name, vehicle, records) => {
    const [hostS, anglesDeg] = [bootMs(payload, vehicle), times(floats(payload, 4), DEG_PER_RAD)];
    records.attitude(name, hostS, eulerAttitude(...anglesDeg), vehicle.leveller);
    records.sink.readings(name, hostS, { rollDeg: anglesDeg[0] });
  }),
  // The estimator's position and velocity, for a log that has no receiver's.
  message(33, 'GLOBAL_POSITION_INT', 104, (payload, name, vehicle, records) => {
    const fix = records.newFix(name, bootMs(payload, vehicle));
    const [northMps, eastMps, downMps] = times(int16s(payload, 20), 0.01);
    setPosition(fix, payload, 4);
    setVelocity(fix, eastMps, northMps, -downMps);
    if (!isNowhere(fix)) records.fix({ ...fix, quality: estimated, secondary: true });
  }),
  readings(1, 'SYS_STATUS', 124, (payload) => {
    const currentCa = payload.getInt16(16, true);
    return currentCa === -1 ? {} : { currentA: currentCa / 100 };
  }),
  // Other vehicles than planes repeat their speed over ground as the airspeed.
  readings(74, 'VFR_HUD', 20, (payload, { platform }) => ({
    airSpeedMps: platform === 'plane' ? payload.getFloat32(0, true) : Number.NaN,
    throttle: Math.min(1, Math.abs(payload.getInt16(18, true)) / 100),
  })),
  readings(168, 'WIND', 1, (payload) => {
    const [fromDeg, windMps] = floats(payload, 0);
    return { windFromDeg: wrap360Deg(fromDeg), windMps };
  }),
  // PX4 gives the air's velocity, north and east.
  readings(231, 'WIND_COV', 105, (payload) => {
    const [northMps, eastMps] = floats(payload, 8);
    return { windFromDeg: azimuthDeg({ veMps: -eastMps, vnMps: -northMps }), windMps: Math.hypot(northMps, eastMps) };
  }),
];
export const MESSAGES = new Map(KNOWN.map((each) => [each.id, each]));
