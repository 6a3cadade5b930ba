import { describe, expect, test } from 'vitest';
import { chooseHeading, compassHeadingsDeg } from '../../../../shared/compass/heading.ts';
import { driveOfFiles, largestError, RAD, START_S, tableOf, windingDrive } from '../../../support/logged-drive.ts';

const POINTS = windingDrive();
const KNOT = 1852 / 3600;
const truth = (key) => POINTS.map((point) => point[key]);
const gps = ({ utc }) => utc - 315_964_800 + 18;
const week = (point) => Math.floor(gps(point) / 604_800);
const tow = (point) => gps(point) % 604_800;
const clock = ({ iso }) => iso.slice(11, 19);
const comma = (value) => String(value).replace('.', ',');
const signed = (deg) => ((deg + 540) % 360) - 180;
const nmea = (deg) => (Math.trunc(Math.abs(deg)) * 100 + (Math.abs(deg) % 1) * 60).toFixed(5);
const dms = (deg, letter) => {
  const size = Math.abs(deg);
  return `${Math.floor(size)}°${Math.floor((size * 60) % 60)}'${((size * 3600) % 60).toFixed(4)}" ${letter}`;
};
/** A phone lying flat with its top forward has x right, y forward and z up. */
const phoneField = ({ field: [forward, right, down] }) => [right, forward, -down];
const PHONE_AXES = { forward: '+y', down: '-z' };

function ecef({ lat, lon, ve, vn }) {
  const [sinLat, cosLat, sinLon, cosLon] = [
    Math.sin(lat * RAD),
    Math.cos(lat * RAD),
    Math.sin(lon * RAD),
    Math.cos(lon * RAD),
  ];
  const radius = 6_378_137 / Math.sqrt(1 - 0.00669437999 * sinLat ** 2);
  return [
    ...[radius * cosLat * cosLon, radius * cosLat * sinLon, radius * (1 - 0.00669437999) * sinLat],
    ...[-sinLon * ve - sinLat * cosLon * vn, cosLon * ve - sinLat * sinLon * vn, cosLat * vn],
  ];
}

/** `has` lists what must come back: t for UTC, p for position, v for velocity, h for heading. */
const LOGGERS = {
  'a phone that gives its compass through the location service': {
    has: 'tpvh',
    a: tableOf(
      'loggingTime(txt),locationLatitude(WGS84),locationLongitude(WGS84),locationSpeed_ft_per_s,locationCourse(°),locationTrueHeading(°),locationMagneticHeading(°)',
      (p) => [p.iso, p.lat, p.lon, p.speed / 0.3048, p.course, p.heading + 3, p.heading],
    ),
  },
  GPSLogger: {
    has: 'tpv',
    a: tableOf(
      'time,lat,lon,elevation,accuracy,bearing,speed,satellites,provider,hdop,geoidheight,battery,timestamp_ms,time_offset,starttimestamp_ms',
      (p) => [
        p.iso,
        p.lat,
        p.lon,
        30,
        4,
        p.course,
        p.speed,
        9,
        'gps',
        0.8,
        '',
        77,
        p.utc * 1000,
        p.iso,
        START_S * 1000,
      ],
    ),
  },
  'Sensor Logger, a file for each sensor': {
    has: 'tpvh',
    axes: PHONE_AXES,
    'Location.csv': tableOf(
      'time,seconds_elapsed,bearingAccuracy,speedAccuracy,verticalAccuracy,horizontalAccuracy,speed,bearing,altitude,longitude,latitude',
      (p) => [`${p.utc}000000000`, p.t, 5, 0.3, 3, 4, p.speed, p.course, 30, p.lon, p.lat],
    ),
    'Magnetometer.csv': tableOf('time,seconds_elapsed,z,y,x', (p) => [
      `${p.utc}000000000`,
      p.t,
      ...phoneField(p).reverse(),
    ]),
    'Gravity.csv': tableOf('time,seconds_elapsed,z,y,x', (p) => [`${p.utc}000000000`, p.t, 9.81, 0, 0]),
  },
  'phyphox, with tabs and decimal commas': {
    has: 'pvh',
    axes: PHONE_AXES,
    a: tableOf(
      '"Time (s)"\t"Latitude (°)"\t"Longitude (°)"\t"Height (m)"\t"Velocity (m/s)"\t"Direction (°)"\t"Horizontal Accuracy (m)"',
      (p) => [p.t, p.lat, p.lon, 30, p.speed, p.course, 4].map((value) => comma(value.toExponential(9).toUpperCase())),
      { separator: '\t' },
    ),
    b: tableOf(
      '"Time (s)","Magnetic field x (µT)","Magnetic field y (µT)","Magnetic field z (µT)","Absolute field (µT)"',
      (p) => [p.t, ...phoneField(p), 32.5],
    ),
  },
  AndroSensor: {
    has: 'tpvh',
    a: `sep=;\n${tableOf(
      'GRAVITY X (m/s²);GRAVITY Y (m/s²);GRAVITY Z (m/s²);MAGNETIC FIELD X (μT);MAGNETIC FIELD Y (μT);MAGNETIC FIELD Z (μT);' +
        'ORIENTATION Z (azimuth °);ORIENTATION X (pitch °);ORIENTATION Y (roll °);LOCATION Latitude : ;LOCATION Longitude : ;' +
        'LOCATION Speed ( Kmh);LOCATION Accuracy ( m);LOCATION ORIENTATION (°);Satellites in range;Time since start in ms ;YYYY-MO-DD HH-MI-SS_SSS',
      (p) => [
        0,
        0,
        9.81,
        ...phoneField(p),
        p.heading,
        0,
        0,
        p.lat,
        p.lon,
        p.speed * 3.6,
        4,
        p.course,
        '9 / 12',
        p.t * 1000,
        `${p.iso.slice(0, 10)} ${clock(p)}:000`,
      ],
      { separator: ';' },
    )}`,
  },
  'ROS 1 NavSatFix and MagneticField': {
    has: 'tph',
    axes: { forward: '+x', down: '-z' },
    a: tableOf(
      '%time,field.header.seq,field.header.stamp,field.header.frame_id,field.status.status,field.status.service,field.latitude,field.longitude,field.altitude,field.position_covariance0,field.position_covariance_type',
      (p, i) => [`${p.utc}020000000`, i, `${p.utc}000000000`, 'gps', 0, 1, p.lat, p.lon, 30, 4, 1],
    ),
    b: tableOf(
      '%time,field.header.seq,field.header.stamp,field.magnetic_field.x,field.magnetic_field.y,field.magnetic_field.z,field.magnetic_field_covariance0',
      (p, i) => [
        `${p.utc}010000000`,
        i,
        `${p.utc}000000000`,
        p.field[0] * 1e-6,
        p.field[1] * -1e-6,
        p.field[2] * -1e-6,
        0,
      ],
    ),
  },
  'ROS 2 NavSatFix and Imu': {
    has: 'tph',
    a: tableOf('header.stamp.sec,header.stamp.nanosec,status.status,latitude,longitude', (p) => [
      p.utc - 1,
      999_999_999,
      2,
      p.lat,
      p.lon,
    ]),
    b: tableOf(
      'header.stamp.sec,header.stamp.nanosec,orientation.x,orientation.y,orientation.z,orientation.w,angular_velocity.x,angular_velocity.y,angular_velocity.z,linear_acceleration.x,linear_acceleration.y,linear_acceleration.z',
      (p) => [
        p.utc - 1,
        999_999_999,
        0,
        0,
        Math.sin(((90 - p.heading) * RAD) / 2),
        Math.cos(((90 - p.heading) * RAD) / 2),
        0,
        0,
        0.1,
        0,
        0,
        9.8,
      ],
    ),
  },
  PX4: {
    has: 'tpvh',
    a: tableOf(
      'timestamp,time_utc_usec,lat,lon,alt,s_variance_m_s,c_variance_rad,eph,hdop,vel_m_s,vel_n_m_s,vel_e_m_s,vel_d_m_s,cog_rad,timestamp_time_relative,heading,fix_type,satellites_used',
      (p) => [
        (p.t + 90) * 1e6,
        p.utc * 1e6,
        Math.round(p.lat * 1e7),
        Math.round(p.lon * 1e7),
        3000,
        0.3,
        0.1,
        1,
        0.8,
        p.speed,
        p.vn,
        p.ve,
        0,
        signed(p.course) * RAD,
        0,
        'nan',
        3,
        12,
      ],
    ),
    b: tableOf('timestamp,magnetometer_ga[0],magnetometer_ga[1],magnetometer_ga[2]', (p) => [
      (p.t + 90) * 1e6,
      ...p.field.map((ut) => ut / 100),
    ]),
  },
  ArduPilot: {
    has: 'tpvh',
    a: tableOf('TimeUS,I,Status,GMS,GWk,NSats,HDop,Lat,Lng,Alt,Spd,GCrs,VZ,Yaw,U', (p) => [
      (p.t + 90) * 1e6,
      0,
      3,
      tow(p) * 1000,
      week(p),
      12,
      0.8,
      p.lat,
      p.lon,
      30,
      p.speed,
      p.course,
      0,
      0,
      1,
    ]),
    b: tableOf('TimeUS,I,MagX,MagY,MagZ,OfsX,OfsY,OfsZ,Health', (p) => [
      (p.t + 90) * 1e6,
      0,
      ...p.field.map((ut) => ut * 10),
      1,
      2,
      3,
      1,
    ]),
  },
  VBOX: {
    has: 'tpv',
    a: `File created on 15/03/2024 at 23:58:30\n\n[header]\nsatellites\ntime\nvelocity kmh\n\n[column names]\n${tableOf(
      'sats time lat long velocity heading height lat_g\n\n[data]',
      (p) => [
        '008',
        `${clock(p).replaceAll(':', '')}.00`,
        (p.lat * 60).toFixed(5),
        (-p.lon * 60).toFixed(5),
        p.speed * 3.6,
        p.course,
        '+0045.00',
        '+0.12',
      ],
      { separator: ' ' },
    )}`,
  },
  RaceChrono: {
    has: 'tpv',
    a: `This file is created using RaceChrono Pro.\nFormat,3\nSession title,"A lap, wet"\nCreated,15/03/2024,23:58\n\n${tableOf(
      'timestamp,lap_number,elapsed_time,bearing,fix_type,lateral_acc,latitude,longitude,speed,speed\nunix time,,s,deg,,G,deg,deg,m/s,m/s\n,,,100: gps,100: gps,calc,100: gps,100: gps,100: gps,200: obd',
      (p) => [p.utc, 1, p.t, p.course, '2.0', 0.3, p.lat, p.lon, p.speed, 0],
    )}`,
  },
  'a sheet with Excel dates, knots and radians, and no units': {
    has: 'tpvh',
    a: tableOf('Date,Lat,Long,SOG,COG,HDG', (p) => [
      p.utc / 86400 + 25569,
      p.lat,
      p.lon,
      p.speed / KNOT,
      p.course * RAD,
      p.heading * RAD,
    ]),
  },
  'an American sheet with separate date and time': {
    has: 'tpvh',
    a: tableOf('Date,Time,Latitude,Longitude,Speed,Track,Compass', (p) => [
      new Date(p.iso).toLocaleDateString('en-US', { timeZone: 'UTC' }),
      new Date(p.iso).toLocaleTimeString('en-US', { timeZone: 'UTC' }),
      ...[dms(p.lat, 'S'), dms(p.lon, 'E'), p.speed / 0.44704, p.course, p.heading],
    ]),
  },
  'a German sheet': {
    has: 'tpvh',
    a: tableOf(
      'Datum;Uhrzeit;Breite;Länge;Geschwindigkeit [km/h];Kurs [°];Kompass [°]',
      (p) => [
        p.iso.slice(0, 10).split('-').reverse().join('.'),
        clock(p),
        ...[p.lat, p.lon, p.speed * 3.6, p.course, p.heading].map(comma),
      ],
      { separator: ';' },
    ),
  },
  'NMEA fields as columns': {
    has: 'tpv',
    a: tableOf('utc,lat,ns,lon,ew,sog_kn,cog,date', (p) => [
      clock(p).replaceAll(':', ''),
      nmea(p.lat),
      'S',
      nmea(p.lon),
      'E',
      p.speed / KNOT,
      p.course,
      `${p.iso.slice(8, 10)}0324`,
    ]),
  },
  'GPS week and seconds, NED velocity and nT': {
    has: 'tvh',
    a: tableOf('GPS Week,GPS Time (s),velN (cm/s),velE (cm/s),velD (cm/s),Bx,By,Bz', (p) => [
      week(p),
      tow(p),
      p.vn * 100,
      p.ve * 100,
      0,
      ...p.field.map((ut) => ut * 1000),
    ]),
  },
  'Earth-fixed position and velocity': {
    has: 'tpv',
    a: tableOf('week,tow,x,y,z,vx,vy,vz', (p) => [week(p), tow(p), ...ecef(p)]),
  },
  'vx and vy that mean north and east': {
    has: 'tpv',
    a: tableOf('t,lat,lon,vx,vy,vz', (p) => [p.utc, p.lat, p.lon, p.vn, p.ve, 0]),
  },
  'a yaw that turns anticlockwise from east': {
    has: 'tvh',
    a: tableOf('unix_ms,speed_mps,course_deg,yaw', (p) => [
      p.utc * 1000,
      p.speed,
      p.course,
      signed(90 - p.heading) * RAD,
    ]),
  },
  'a compass called heading beside speed and position': {
    has: 'tph',
    a: tableOf('timestamp,lat,lon,speed,heading', (p) => [p.iso, p.lat, p.lon, p.speed, p.heading]),
  },
  'groups above repeated headers': {
    has: 'tvh',
    a: tableOf(',GPS,,Magnetometer,,,Gyro,,\ntime,speed_mps,course,x,y,z,x,y,z', (p) => [
      p.iso,
      p.speed,
      p.course,
      ...p.field,
      0,
      0,
      0.1,
    ]),
  },
  'columns in white space under a comment': {
    has: 'tpvh',
    a: tableOf(
      '# made by a script\n# epoch lat lon v_east v_north mag_heading',
      (p) => ['', p.utc, p.lat, p.lon, p.ve, p.vn, p.heading],
      { separator: '   ' },
    ),
  },
};

describe.each(Object.entries(LOGGERS))('%s', (_, { has, axes = { forward: '+x', down: '+z' }, ...files }) => {
  test('gives the drive that was logged, with no mapping', async () => {
    const { tracks, compass, dated, tally } = await driveOfFiles(files);
    const track = tracks.receiver;
    const startS = has.includes('t') ? START_S : track.timeS[0];
    expect(dated).toBe(has.includes('t'));
    expect(tally.skipped).toEqual({});
    const timesS = POINTS.map(({ t }) => startS + t);
    expect(largestError(track.timeS, timesS)).toBeLessThan(0.001);
    if (has.includes('p')) {
      expect(largestError(track.latDeg, truth('lat'))).toBeLessThan(1e-6);
      expect(largestError(track.lonDeg, truth('lon'))).toBeLessThan(1e-6);
    }
    if (has.includes('v')) {
      expect(largestError(track.speedMps, truth('speed'))).toBeLessThan(1e-6);
      expect(largestError(track.azimuthDeg, truth('course'), 360)).toBeLessThan(1e-5);
    }
    expect(compass !== null).toBe(has.includes('h'));
    if (!compass) return;
    const headingsDeg = compassHeadingsDeg(
      compass.samples,
      chooseHeading(compass, { heading: 'auto', axes, profile: null }),
    );
    expect(largestError(headingsDeg, truth('heading'), 360)).toBeLessThan(1e-5);
    expect(largestError(compass.samples.timeS, timesS)).toBeLessThan(0.001);
    if (!Number.isNaN(compass.samples.fieldX[0])) {
      const { fieldX, fieldY, fieldZ } = compass.samples;
      expect(Math.hypot(fieldX[0], fieldY[0], fieldZ[0])).toBeCloseTo(Math.hypot(22, 24), 6);
    }
  });
});
