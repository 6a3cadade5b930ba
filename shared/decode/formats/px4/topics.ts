import { isUnixTime } from '../../../gnss/time.ts';
import { DEG_PER_RAD, wrap360Deg } from '../../../math/series/angles.ts';
import { FIX_QUALITY } from '../../../model/sink.ts';
import { quaternionAttitude } from '../log/attitude.ts';
import {
  FORWARD_RIGHT_DOWN,
  fieldSource,
  headingSource,
  inertialSource,
  type LogRecords,
  scaled,
  setVelocity,
} from '../log/log-records.ts';
import { type Fields, firstKnown } from '../log/scalars.ts';

const { none, estimated, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;
const QUALITIES = [none, none, none, single, differential, rtkFloat, rtkFixed, none, estimated];
const UT_PER_GAUSS = 100;
/** Of a `_timestamp_relative` field: the sensor has no reading. */
const NO_READING = 0x7fffffff;

/** Takes one message. `name` is the topic's, with its instance from the second on. */
export type TopicReader = (name: string, hostS: number, fields: Fields) => void;

function vector(fields: Fields, name: string, length = 3): number[] {
  return Array.from({ length }, (_, index) => fields(`${name}[${index}]`));
}

/** The topics of PX4's "uORB Message Reference" that we use, under the field names of every release. */
export function topicReaders(records: LogRecords): Map<string, TopicReader> {
  let lastFieldS = Number.NaN;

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
    if (fields('vel_ned_valid') !== 0) setVelocity(fix, fields('vel_e_m_s'), fields('vel_n_m_s'), -fields('vel_d_m_s'));
    if (Number.isNaN(fix.speedMps)) {
      fix.speedMps = firstKnown(fields, 'vel_m_s', 'ground_speed');
      fix.courseDeg = wrap360Deg(firstKnown(fields, 'cog_rad', 'course') * DEG_PER_RAD);
    }
    // Despite its name, s_variance_m_s is an accuracy in m/s.
    fix.sigmaVelocityMps = firstKnown(fields, 's_variance_m_s', 'speed_accuracy') || Number.NaN;
    fix.sigmaPositionM = fields('eph') || Number.NaN;
    fix.satellites = fields('satellites_used');
    fix.hdop = fields('hdop') || Number.NaN;
    records.fix(fix);
    // NaN stands for no second antenna, but some drivers leave zero.
    records.heading(
      headingSource(`${name} heading`, 'true', 'dual-antenna'),
      hostS,
      fields('heading') * DEG_PER_RAD || Number.NaN,
    );
  };

  const readAttitude: TopicReader = (name, hostS, fields) => {
    const attitude = quaternionAttitude(vector(fields, 'q', 4), 'ned');
    if (!attitude) return;
    records.leveller.attitude(hostS, attitude.down);
    records.heading(headingSource(name, 'true', 'inertial'), hostS, attitude.headingDeg);
  };

  const readField: TopicReader = (name, hostS, fields) =>
    records.field(
      fieldSource(name, FORWARD_RIGHT_DOWN),
      hostS,
      scaled(vector(fields, 'magnetometer_ga'), UT_PER_GAUSS),
    );

  /** In the sensor's own axes, and without the autopilot's calibration. */
  const readRawField: TopicReader = (name, hostS, fields) => {
    const source = { ...fieldSource(name, null), secondary: true };
    records.field(source, hostS, scaled(['x', 'y', 'z'].map(fields), UT_PER_GAUSS), null);
  };

  const readCombined: TopicReader = (name, hostS, fields) => {
    const rateDegps = scaled(vector(fields, 'gyro_rad'), DEG_PER_RAD);
    records.inertial(inertialSource(name, FORWARD_RIGHT_DOWN), hostS, rateDegps, vector(fields, 'accelerometer_m_s2'));
    // Older releases repeat the magnetometer's last reading here at the gyro's rate.
    const ageUs = fields('magnetometer_timestamp_relative');
    const fieldS = (fields('timestamp') + ageUs) / 1e6;
    if (Number.isNaN(ageUs) || ageUs === NO_READING || fieldS === lastFieldS) return;
    lastFieldS = fieldS;
    readField(name, fieldS, fields);
  };

  return new Map([
    ['vehicle_gps_position', readFix],
    ['sensor_gps', readFix],
    ['sensor_gnss', readFix],
    ['vehicle_attitude', readAttitude],
    ['vehicle_magnetometer', readField],
    ['sensor_mag', readRawField],
    ['sensor_combined', readCombined],
  ]);
}
