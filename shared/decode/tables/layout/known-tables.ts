import type { PlatformKind } from '../../../model/platform.ts';
import type { TableMapping } from '../mapping/mapping.ts';
import type { Meaning } from './header-rules.ts';

/** A program whose headers do not say what they hold. Its columns, too, only propose: the data must agree. */
export interface KnownTable {
  /** Each matches one of its headers. */
  marks: RegExp[];
  /** The unit holds where the header states none. One in steps, such as `ddeg`, holds for whole numbers only. */
  columns: [header: RegExp, meaning: Meaning, unit?: string][];
  /** Which of the other headers may be guessed. */
  guessed: RegExp;
  settings?: Pick<TableMapping, 'headingReference' | 'axes'>;
  /** Heading and course are both true, or both magnetic. */
  sharesNorth?: boolean;
  platform?(headers: string[]): PlatformKind | undefined;
}

const indexed = (name: string, meanings: Meaning[], unit?: string): KnownTable['columns'] =>
  meanings.map((meaning, i) => [new RegExp(`^${name}\\[${i}\\]`, 'i'), meaning, unit]);

const KNOWN_TABLES: KnownTable[] = [
  // blackbox_decode and Blackbox Explorer, by the fields in blackbox.c of INAV and Betaflight.
  {
    marks: [/^(loopIteration|GPS_coord\[0\])/i, /^time\b/i],
    columns: [
      [/^time\b/i, 'time', 'us'],
      [/^GPS_ground_course/i, 'course', 'ddeg'],
      ...indexed('GPS_coord', ['latitude', 'longitude']),
      ...indexed('attitude', ['roll', 'pitch', 'compassHeading'], 'ddeg'),
      ...indexed('imuQuaternion', ['quaternionX', 'quaternionY', 'quaternionZ', 'quaternionW'], 'nwu'),
      ...indexed('magADC', ['fieldX', 'fieldY', 'fieldZ'], 'counts'),
      ...indexed('gyroADC', ['rateX', 'rateY', 'rateZ'], 'deg/s'),
      [/^heading\[2\]/i, 'heading', 'rad'],
      [/^AirSpeed/i, 'airSpeed', 'cm/s'],
    ],
    guessed: /^(GPS_(speed|numSat|fixType|altitude)|dateTime|heading$|accSmooth)/i,
    settings: { headingReference: 'true', axes: { forward: '+x', down: '-z' } },
    platform: (headers) => {
      const motors = headers.filter((header) => /^motor\[/i.test(header)).length;
      return motors > 2 ? 'multirotor' : motors > 0 ? 'plane' : undefined;
    },
  },
  // EdgeTX and OpenTX log the sticks too, and `Ele` is the elevator.
  {
    marks: [/^Date$/i, /^(GSpd\(|Ail$)/i],
    columns: [[/^Ptch\b/i, 'pitch']],
    guessed: /^(?!(Ele|VSpd|Tmr)\b)/i,
  },
  // A DJI flight record holds the home point, the remote control and the gimbal beside the aircraft's `OSD`.
  {
    marks: [/^OSD\.latitude/i],
    columns: [
      [/^OSD\.gpsNum/i, 'satellites'],
      [/^OSD\.yaw/i, 'compassHeading', 'deg'],
    ],
    guessed: /^(CUSTOM|OSD|DETAILS(?=\.time))\./i,
    platform: () => 'multirotor',
  },
  {
    marks: [/^compass_heading\(/i, /^(gimbal_heading\(|flycState)/i],
    columns: [],
    guessed: /^(?!rc_)/i,
    platform: () => 'multirotor',
  },
  // Expedition writes all directions from the north that its user chose.
  {
    marks: [/^!?Boat$/i, /^Utc$/i, /^BSP$/i],
    columns: [
      [/^SOG$/i, 'speed', 'knots'],
      [/^HDG$/i, 'compassHeading', 'deg'],
    ],
    guessed: /^(Utc|BSP|[AT]W[AS]|Heel|Lat|Lon|COG)$/i,
    sharesNorth: true,
  },
  // MAVLink's GPS_RAW_INT, by common.xml. Its `eph` is a dilution, and a yaw of 0 is unknown.
  {
    marks: [/\bfix_type$/i, /\bcog$/i, /\bsatellites_visible$/i],
    columns: [
      [/\bcog$/i, 'course', 'cdeg'],
      [/\byaw$/i, 'compassHeading', 'cdeg'],
    ],
    guessed: /\b(time\w*|fix_type|lat|lon|alt|vel)$/i,
    settings: { headingReference: 'true' },
  },
];

/** People replace the underscores of a header with spaces. */
export function asWritten(header: string): string {
  return header.replace(/(?<=\w) (?=\w)/g, '_');
}

export function findKnownTable(headers: string[]): KnownTable | undefined {
  return KNOWN_TABLES.find(({ marks }) =>
    marks.every((mark) => headers.some((header) => mark.test(asWritten(header)))),
  );
}
