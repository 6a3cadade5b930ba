/** One line of a .msg file, as in the ROS 2 manual's "Interfaces". ROS 1 has the same lines. */
export interface Field {
  type: string;
  name: string;
  /** Of an array: its fixed length, or `sequence` if each message states it. */
  length?: number | 'sequence';
}

/** By the type's name without its package, since a definition may leave that out. */
export type Definitions = Map<string, Field[]>;

const FIELD = /^\s*([\w/]+)(?:<=\d+)?(?:\[(<=)?(\d*)\])?\s+(\w+)\s*(=?)/;

/** ROS 2 bags before Iron hold no definitions. Of these types, only the fields up to the last that we use are listed. */
const STANDARD: Record<string, string> = {
  Time: 'int32 sec; uint32 nanosec',
  Header: 'Time stamp; string frame_id',
  String: 'string data',
  Float32: 'float32 data',
  Float64: 'float64 data',
  Vector3: 'float64 x; float64 y; float64 z',
  Point: 'float64 x; float64 y; float64 z',
  Quaternion: 'float64 x; float64 y; float64 z; float64 w',
  Twist: 'Vector3 linear; Vector3 angular',
  TwistWithCovariance: 'Twist twist; float64[36] covariance',
  TwistStamped: 'Header header; Twist twist',
  TwistWithCovarianceStamped: 'Header header; TwistWithCovariance twist',
  Vector3Stamped: 'Header header; Vector3 vector',
  Sentence: 'Header header; string sentence',
  NavSatStatus: 'int8 status; uint16 service',
  NavSatFix: `Header header; NavSatStatus status; float64 latitude; float64 longitude; float64 altitude;
    float64[9] position_covariance; uint8 position_covariance_type`,
  Imu: `Header header; Quaternion orientation; float64[9] orientation_covariance; Vector3 angular_velocity;
    float64[9] angular_velocity_covariance; Vector3 linear_acceleration; float64[9] linear_acceleration_covariance`,
  MagneticField: 'Header header; Vector3 magnetic_field; float64[9] magnetic_field_covariance',
  GPSStatus: `Header header; uint16 satellites_used; int32[] used; uint16 satellites_visible; int32[] visible;
    int32[] elevations; int32[] azimuths; int32[] strengths; int16 status; uint16 motion_source;
    uint16 orientation_source; uint16 position_source`,
  GPSFix: `Header header; GPSStatus status; float64 latitude; float64 longitude; float64 altitude; float64 track;
    float64 speed; float64 climb`,
};
const STANDARD_PACKAGES = /^(std|geometry|sensor|nmea|gps)_msgs\//;

export function shortName(type: string): string {
  return type.slice(type.lastIndexOf('/') + 1);
}

function parseFields(lines: string[]): Field[] {
  return lines.flatMap((line): Field[] => {
    const [, type, bounded, length, name, constant] = FIELD.exec(line) ?? [];
    const count = bounded || !length ? 'sequence' : Number(length);
    return type && !constant ? [{ type, name, length: length === undefined ? undefined : count }] : [];
  });
}

/**
 * A bag's text has the type's own lines, and then each type that it uses under a line `MSG: name`. The user's .msg files
 * and the standard types stand in for a text that is missing. Definitions are only ever data: no code is made of them.
 */
export function gatherDefinitions(type: string, text: string | undefined, given: Record<string, string>): Definitions {
  const definitions: Definitions = new Map();
  const add = (name: string, lines: string[]): Definitions => definitions.set(name, parseFields(lines));
  if (text?.trim()) {
    const [own, ...rest] = text.split(/^MSG: *(\S+)/m);
    for (let i = 0; i < rest.length; i += 2) {
      for (const name of [shortName(rest[i]), rest[i].replace('/msg/', '/')]) add(name, rest[i + 1].split('\n'));
    }
    if (!definitions.has('Time')) add('Time', STANDARD.Time.split(';'));
    return add('', own.split('\n'));
  }
  for (const [name, lines] of Object.entries(STANDARD)) add(name, lines.split(';'));
  for (const [name, lines] of Object.entries(given)) add(name, lines.split(/[\r\n]/));
  const own = definitions.get(shortName(type));
  if (own && (STANDARD_PACKAGES.test(type) || Object.hasOwn(given, shortName(type)))) definitions.set('', own);
  return definitions;
}
