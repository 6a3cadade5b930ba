import { DEG_PER_RAD } from '../../../math/series/angles.ts';
import { FIELD_UNITS } from '../../../model/field-units.ts';
import type { Reading } from '../../../model/readings.ts';
import { DEGREES_PER_UNIT } from '../../units/direction.ts';
import { MPS_PER_UNIT } from '../../units/speed.ts';

export const METRES_PER_UNIT: Record<string, number> = { m: 1, ft: 0.3048, km: 1000, cm: 0.01, mm: 0.001 };
export const SECONDS_PER_UNIT: Record<string, number> = {
  ...{ s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9, min: 60 },
  ...{ '100ms': 0.1, '10ms': 0.01, '100us': 1e-4 },
};
/** .NET and Windows count ticks of 100 ns, from this many seconds before 1970. */
export const TICK_EPOCHS_S: Record<string, number> = { dotnet: 62_135_596_800, filetime: 11_644_473_600 };
export const TICKS_PER_S = 1e7;
/** `raw` rates have no known scale, which is then found from the drive. */
export const DEGPS_PER_UNIT: Record<string, number> = { 'deg/s': 1, 'rad/s': DEG_PER_RAD, raw: 1 };

/**
 * A count since 1970 or since any start; since the GPS epoch (`gps`); since 1970 but without leap seconds (`gpst`);
 * ticks of Windows; spreadsheet days; digits such as 134502.5, or 13450250 with hundredths; or text.
 */
const TIME_UNITS = [
  ...Object.keys(SECONDS_PER_UNIT),
  ...['gps-s', 'gps-ms', 'gps-us', 'gps-ns', 'gpst-s', 'gpst-ms', 'gpst-us', 'gpst-ns'],
  ...Object.keys(TICK_EPOCHS_S),
  ...['excel', 'hhmmss', 'hhmmsscc', 'hhmmssmmm', 'text', 'gps-text'],
];
/** `ddmm` is degrees and minutes run together, as in NMEA. VBOX counts minutes, westwards for longitude. */
const COORDINATE_UNITS = ['deg', 'rad', 'deg*1e7', 'ddmm', 'min', 'min-west', 'semicircles'] as const;
/** The `enu` angles turn anticlockwise from east, as in ROS, and `nwu` from north. All others turn clockwise from north. */
const DIRECTION_UNITS = [...Object.keys(DEGREES_PER_UNIT), 'enu-deg', 'enu-rad', 'nwu-deg', 'nwu-rad'];
const ANGLE_UNITS = Object.keys(DEGREES_PER_UNIT);
/** Of a sensor whose z points down, or with `enu`, up. */
const TILT_UNITS = ['deg', 'rad', 'enu-deg', 'enu-rad', 'enu-ddeg'];
const SPEED_UNITS = Object.keys(MPS_PER_UNIT);
const LENGTH_UNITS = Object.keys(METRES_PER_UNIT);
const RATE_UNITS = Object.keys(DEGPS_PER_UNIT);
/** Which way the vector points at rest. */
const VERTICAL_SENSES = ['up', 'down'] as const;
/** The world axes that the rotation leads to. */
const WORLD_FRAMES = ['enu', 'ned', 'nwu'] as const;

/** What a column can hold. */
export const QUANTITIES = {
  time: { label: 'Time', units: TIME_UNITS },
  date: { label: 'Date, if in its own column', units: ['text', 'excel', 'ddmmyy', 'yyyymmdd', 'yymmdd'] },
  year: { label: 'Year', units: [] },
  month: { label: 'Month', units: [] },
  day: { label: 'Day of the month', units: [] },
  hour: { label: 'Hour, with the seconds as the time', units: [] },
  minute: { label: 'Minute', units: [] },
  timeFraction: { label: 'Fraction of the second, if in its own column', units: ['ms', 'us', 'ns', '10ms'] },
  gpsWeek: { label: 'GPS week', units: [] },
  gpsCycle: { label: 'GPS week rollovers', units: [] },
  gpsTow: { label: 'GPS time of week', units: ['s', 'ms'] },
  loggerTime: { label: 'Logger’s clock, beside a GNSS time', units: TIME_UNITS },
  compassTime: { label: 'Compass’s time, on the same clock as the fixes', units: TIME_UNITS },
  latitude: { label: 'Latitude', units: COORDINATE_UNITS },
  longitude: { label: 'Longitude', units: COORDINATE_UNITS },
  height: { label: 'Height', units: LENGTH_UNITS },
  ecefX: { label: 'Earth-fixed X', units: LENGTH_UNITS },
  ecefY: { label: 'Earth-fixed Y', units: LENGTH_UNITS },
  ecefZ: { label: 'Earth-fixed Z', units: LENGTH_UNITS },
  speed: { label: 'Speed', units: SPEED_UNITS },
  course: { label: 'GNSS course', units: DIRECTION_UNITS },
  velocityEast: { label: 'Velocity east', units: SPEED_UNITS },
  velocityNorth: { label: 'Velocity north', units: SPEED_UNITS },
  velocityUp: { label: 'Velocity up', units: SPEED_UNITS },
  velocityDown: { label: 'Velocity down', units: SPEED_UNITS },
  velocityX: { label: 'Earth-fixed velocity X', units: SPEED_UNITS },
  velocityY: { label: 'Earth-fixed velocity Y', units: SPEED_UNITS },
  velocityZ: { label: 'Earth-fixed velocity Z', units: SPEED_UNITS },
  sigmaVelocity: { label: 'Velocity sigma', units: SPEED_UNITS },
  sigmaCourse: { label: 'Course sigma', units: ANGLE_UNITS },
  sigmaPosition: { label: 'Position sigma', units: LENGTH_UNITS },
  satellites: { label: 'Satellites used', units: [] },
  hdop: { label: 'HDOP', units: [] },
  quality: { label: 'Fix quality', units: ['gga', 'fix-type', 'ros', 'rtklib', 'text'] },
  heading: { label: 'Compass heading', units: DIRECTION_UNITS },
  variation: { label: 'Magnetic variation', units: ANGLE_UNITS },
  fieldX: { label: 'Magnetic field X', units: FIELD_UNITS },
  fieldY: { label: 'Magnetic field Y', units: FIELD_UNITS },
  fieldZ: { label: 'Magnetic field Z', units: FIELD_UNITS },
  gravityX: { label: 'Gravity X', units: VERTICAL_SENSES },
  gravityY: { label: 'Gravity Y', units: VERTICAL_SENSES },
  gravityZ: { label: 'Gravity Z', units: VERTICAL_SENSES },
  accelerationX: { label: 'Acceleration X', units: VERTICAL_SENSES },
  accelerationY: { label: 'Acceleration Y', units: VERTICAL_SENSES },
  accelerationZ: { label: 'Acceleration Z', units: VERTICAL_SENSES },
  rateX: { label: 'Gyro X', units: RATE_UNITS },
  rateY: { label: 'Gyro Y', units: RATE_UNITS },
  rateZ: { label: 'Gyro Z, or the yaw rate', units: RATE_UNITS },
  roll: { label: 'Roll', units: TILT_UNITS },
  pitch: { label: 'Pitch', units: TILT_UNITS },
  quaternionW: { label: 'Attitude quaternion W', units: WORLD_FRAMES },
  quaternionX: { label: 'Attitude quaternion X', units: WORLD_FRAMES },
  quaternionY: { label: 'Attitude quaternion Y', units: WORLD_FRAMES },
  quaternionZ: { label: 'Attitude quaternion Z', units: WORLD_FRAMES },
  waterSpeed: { label: 'Speed through the water', units: SPEED_UNITS },
  airSpeed: { label: 'Airspeed', units: SPEED_UNITS },
  apparentWindSpeed: { label: 'Apparent wind speed', units: SPEED_UNITS },
  apparentWindAngle: { label: 'Apparent wind angle', units: ANGLE_UNITS },
  windSpeed: { label: 'True wind speed', units: SPEED_UNITS },
  windAngle: { label: 'True wind angle', units: ANGLE_UNITS },
  windDirection: { label: 'True wind direction', units: ANGLE_UNITS },
  heel: { label: 'Heel, or the vehicle’s roll', units: ANGLE_UNITS },
  sentence: { label: 'Device sentences', units: [] },
} as const satisfies Record<string, { label: string; units: readonly string[] }>;

export type Quantity = keyof typeof QUANTITIES;
export const QUANTITY_NAMES = Object.keys(QUANTITIES) as Quantity[];

export const ECEF_POSITION = ['ecefX', 'ecefY', 'ecefZ'] as const;
export const ECEF_VELOCITY = ['velocityX', 'velocityY', 'velocityZ'] as const;
export const FIELD = ['fieldX', 'fieldY', 'fieldZ'] as const;
export const GRAVITY = ['gravityX', 'gravityY', 'gravityZ'] as const;
export const ACCELERATION = ['accelerationX', 'accelerationY', 'accelerationZ'] as const;
export const RATE = ['rateX', 'rateY', 'rateZ'] as const;
export const QUATERNION = ['quaternionW', 'quaternionX', 'quaternionY', 'quaternionZ'] as const;
/** Those that must be mapped whole, or not at all. */
export const GROUPS: (readonly Quantity[])[] = [
  ['latitude', 'longitude'],
  ['velocityEast', 'velocityNorth'],
  ['fieldX', 'fieldY'],
  ['roll', 'pitch'],
  ['year', 'month', 'day'],
  ['hour', 'minute'],
  ...[ECEF_POSITION, ECEF_VELOCITY, GRAVITY, ACCELERATION, QUATERNION],
];
/** What tells a sensor's tilt, from the most direct to the least. */
export const TILTS = ['gravityX', 'quaternionW', 'roll', 'accelerationX'] as const;

export const READINGS = {
  ...{ waterSpeed: 'waterSpeedMps', airSpeed: 'airSpeedMps', heel: 'rollDeg' },
  ...{ apparentWindSpeed: 'apparentWindMps', apparentWindAngle: 'apparentWindAngleDeg' },
  ...{ windSpeed: 'windMps', windAngle: 'trueWindAngleDeg', windDirection: 'windFromDeg' },
} as const satisfies Partial<Record<Quantity, Reading>>;
export const READING_QUANTITIES = Object.keys(READINGS) as (keyof typeof READINGS)[];
