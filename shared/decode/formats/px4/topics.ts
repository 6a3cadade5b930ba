import { isUnixTime } from '../../../gnss/time.ts';
import { times } from '../../../math/rotations.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../../math/series/angles.ts';
import { FIX_QUALITY } from '../../../model/sink.ts';
import { positive } from '../../units/written-numbers.ts';
import { quaternionAttitude } from '../log/attitude.ts';
import { fieldSource, inertialSource, type LogRecords, setVelocity } from '../log/log-records.ts';
import { type Fields, firstKnown } from '../log/scalars.ts';

const { none, estimated, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;
const QUALITIES = [none, none, none, single, differential, rtkFloat, rtkFixed, none, estimated];
/** Of a `_timestamp_relative` field: the sensor has no reading. */
const NO_READING = 0x7fffffff;
/** The lowest three bits of a device's id are its bus. */
const DRONECAN_BUS = 3;

/** Takes one message. `name` is the topic's, with its instance from the second on. */
export type TopicReader = (name: string, hostS: number, fields: Fields) => void;

function vector(fields: Fields, name: string, length = 3): number[] {
  return Array.from({ length }, (_, index) => fields(`${name}[${index}]`));
}

/**
 * Despite its name, s_variance_m_s is a sigma from most drivers, and −1 when unknown. The DroneCAN driver passes on what
 * the receiver sent: a variance by the standard, but a sigma from receivers that run PX4. The root is the safer reading.
 */
function sigmaVelocityMps(fields: Fields): number {
  const stated = firstKnown(fields, 's_variance_m_s', 'speed_accuracy');
  const isVariance = fields('device_id') % 8 === DRONECAN_BUS && fields('s_variance_m_s') > 0;
  return isVariance ? Math.sqrt(stated) : positive(stated);
}

/** The topics of PX4's "uORB Message Reference" that we use, under the field names of every release. */
export function topicReaders(records: LogRecords): Map<string, TopicReader> {
  let lastFieldS = Number.NaN;
  const identified = new Set<string>();

  const readFix: TopicReader = (name, hostS, fields) => {
    const utcS = fields('time_utc_usec') / 1e6;
    const fix = records.newFix(name, hostS, isUnixTime(utcS) ? utcS : hostS);
    fix.quality = QUALITIES[fields('fix_type')] ?? none;
    fix.latDeg = fields('lat') / 1e7 || firstKnown(fields, 'latitude_deg', 'latitude');
    fix.lonDeg = fields('lon') / 1e7 || firstKnown(fields, 'longitude_deg', 'longitude');
    fix.heightM =
      (fields('alt_ellipsoid') || fields('alt')) / 1e3 ||
      firstKnown(fields, 'altitude_ellipsoid_m', 'altitude_ellipsoid') ||
      firstKnown(fields, 'altitude_msl_m', 'altitude_msl');
    const along = (axis: string): number => firstKnown(fields, `vel_${axis[0]}_m_s`, `vel_${axis}`);
    if (fields('vel_ned_valid') !== 0) setVelocity(fix, along('east'), along('north'), -along('down'));
    if (Number.isNaN(fix.speedMps)) {
      fix.speedMps = firstKnown(fields, 'vel_m_s', 'ground_speed');
      fix.courseDeg = wrap360Deg(firstKnown(fields, 'cog_rad', 'course') * DEG_PER_RAD);
    }
    fix.sigmaVelocityMps = sigmaVelocityMps(fields);
    fix.sigmaPositionM = positive(fields('eph'));
    fix.satellites = fields('satellites_used');
    fix.hdop = positive(fields('hdop'));
    records.fix(fix);
    // NaN stands for no second antenna, but some drivers leave zero.
    records.antennaHeading(`${name} heading`, hostS, fields('heading') * DEG_PER_RAD || Number.NaN);
  };

  /** What PX4 compensates a compass by: the thrust's size, or before 1.14 the fourth control. */
  const readThrottle: TopicReader = (name, hostS, fields) => {
    const throttle = Math.hypot(...vector(fields, 'xyz')) || fields('control[3]') || 0;
    if (!name.includes(' ')) records.sink.readings(name, hostS, { throttle });
  };

  /** A magnetometer's id is what CAL_MAGn_ID finds it by. */
  const identify = (name: string, fields: Fields): void => {
    if (!identified.has(name) && fields('device_id') > 0)
      records.sink.device({ name, serialNumber: String(fields('device_id')) });
    identified.add(name);
  };

  const readField: TopicReader = (name, hostS, fields) => {
    identify(name, fields);
    records.field(fieldSource(name, 'gauss'), hostS, vector(fields, 'magnetometer_ga'));
  };

  const readers: Record<string, TopicReader> = {
    vehicle_gps_position: readFix,
    sensor_gps: readFix,
    sensor_gnss: readFix,
    vehicle_thrust_setpoint: readThrottle,
    actuator_controls_0: readThrottle,
    vehicle_magnetometer: readField,
    /** The receiver that the autopilot selected, with that receiver's own report inside. */
    vehicle_gnss: (name, hostS, fields) => readFix(name, hostS, (key) => firstKnown(fields, `receiver.${key}`, key)),
    /** Of the vehicle: the baseline's own angle is already taken out. */
    vehicle_gnss_heading(name, hostS, fields) {
      if (fields('usable') !== 0) records.antennaHeading(name, hostS, fields('heading') * DEG_PER_RAD);
    },
    /** Of the first battery. It is −1 when unknown. */
    battery_status(name, hostS, fields) {
      const currentA = fields('current_a');
      if (name === 'battery_status' && currentA !== -1) records.sink.readings(name, hostS, { currentA });
    },
    vehicle_attitude(name, hostS, fields) {
      const attitude = quaternionAttitude(vector(fields, 'q', 4), 'ned');
      if (attitude) records.attitude(name, hostS, attitude);
    },
    /** In the sensor's own axes, and without the autopilot's calibration. */
    sensor_mag(name, hostS, fields) {
      identify(name, fields);
      records.field({ ...fieldSource(name, 'gauss', null), secondary: true }, hostS, ['x', 'y', 'z'].map(fields), null);
    },
    sensor_combined(name, hostS, fields) {
      const rateDegps = times(vector(fields, 'gyro_rad'), DEG_PER_RAD);
      records.inertial(inertialSource(name), hostS, rateDegps, vector(fields, 'accelerometer_m_s2'));
      // Older releases repeat the magnetometer's last reading here at the gyro's rate.
      const ageUs = fields('magnetometer_timestamp_relative');
      const fieldS = (fields('timestamp') + ageUs) / 1e6;
      if (Number.isNaN(ageUs) || ageUs === NO_READING || fieldS === lastFieldS) return;
      lastFieldS = fieldS;
      readField(name, fieldS, fields);
    },
  };
  return new Map(Object.entries(readers));
}
