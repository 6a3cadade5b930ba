import { describe, expect, test } from 'vitest';
import { sentence } from '../../../support/device-log.ts';
import { driveOfFiles, largestError, RAD, tableOf, windingDrive } from '../../../support/logged-drive.ts';

const POINTS = windingDrive();
const KNOT = 1852 / 3600;
const truth = (key) => POINTS.map((point) => point[key]);
const signed = (deg) => ((deg + 540) % 360) - 180;
const round = Math.round;
const [day, clock] = [(p) => p.iso.slice(0, 10), (p) => p.iso.slice(11, 23)];
/** Of a level sensor that has turned anticlockwise by this, the scalar first. */
const turned = (deg) => [Math.cos((signed(deg) * RAD) / 2), 0, 0, Math.sin((signed(deg) * RAD) / 2)];

function expectSound({ tracks: { receiver }, compass }, north = 'magnetic') {
  expect(largestError([...receiver.latDeg, ...receiver.lonDeg], [...truth('lat'), ...truth('lon')])).toBeLessThan(1e-6);
  expect(largestError(receiver.speedMps, truth('speed'))).toBeLessThan(0.02);
  expect(largestError(receiver.azimuthDeg, truth('course'), 360)).toBeLessThan(0.2);
  expect(largestError(compass.samples.headingDeg, truth('heading'), 360)).toBeLessThan(0.2);
  expect(largestError(compass.samples.timeS, [...receiver.timeS])).toBeLessThan(0.01);
  expect(
    largestError(
      receiver.timeS.map((timeS) => timeS - receiver.timeS[0]),
      truth('t'),
    ),
  ).toBeLessThan(0.01);
  expect(compass.source.headingReference).toBe(north);
}
const read = (header, row, options?) => driveOfFiles({ 'log.csv': tableOf(header, row, options) });

describe('a blackbox log', () => {
  const gpsHeader = 'GPS_numSat, GPS_coord[0], GPS_coord[1], GPS_altitude, GPS_speed (m/s), GPS_ground_course';
  const gps = (p) => [14, p.lat, p.lon, 80, p.speed, p.course.toFixed(1)];
  const start = (p) => [p.t * 1000, 93e6 + p.t * 1e6];

  test('of an INAV plane, with its GPS in a file of its own', async () => {
    const drive = await driveOfFiles({
      'LOG1.01.csv': tableOf(
        'loopIteration, time (us), AirSpeed, attitude[0], attitude[1], attitude[2], motor[0], navVel[0], navVel[1], navTgtHdg',
        (p) => [...start(p), 1500, 123, -20, round(p.heading * 10), 1500, 3, 4, 9000],
      ),
      'LOG1.01.gps.csv': tableOf(`time (us), ${gpsHeader}`, (p) => [start(p)[1], ...gps(p)]),
    });
    expectSound(drive, 'true');
    expect([drive.platform, drive.readings.airSpeedMps.value[0], drive.readings.rollDeg.value[0]]).toEqual([
      'plane',
      15,
      12.3,
    ]);
  });

  test('of a Betaflight quad, whose quaternion lacks its w', async () => {
    const drive = await read(
      `loopIteration, time (us), imuQuaternion[0], imuQuaternion[1], imuQuaternion[2], motor[0], motor[1], motor[2], motor[3], ${gpsHeader}`,
      (p) => [...start(p), 0, 0, turned(-p.heading)[3] * 32767, 1, 1, 1, 1, ...gps(p)],
    );
    expectSound(drive, 'true');
    expect(drive.platform).toBe('multirotor');
  });

  test('from Blackbox Explorer, in the units of the log', async () => {
    const header =
      '"loopIteration","time","heading[0]","heading[1]","heading[2]","GPS_coord[0]","GPS_coord[1]","GPS_speed","GPS_ground_course"';
    const row = (p) => [
      ...start(p),
      0.1,
      0,
      p.heading * RAD,
      round(p.lat * 1e7),
      round(p.lon * 1e7),
      round(p.speed * 100),
      round(p.course * 10),
    ];
    expectSound(await read(`"Product","Blackbox flight data recorder"\n"looptime",125\n${header}`, row), 'true');
  });
});

test.each([
  ['a space', 'Hdg(°)', (p) => [`${p.lat} ${p.lon}`], 1],
  ['a quoted comma', 'Hdg(°)', (p) => [`"${p.lat}, ${p.lon}"`], 1],
  ['two cells', 'Hdg(@)', (p) => [p.lat, p.lon], 10],
  ['letters', 'Hdg(@)', (p) => [`${p.lon}E ${-p.lat}S`], 10],
])('a radio’s telemetry, with a position parted by %s', async (_, course, position, degPerUnit) => {
  const header = `Date,Time,1RSS(dB),VSpd(m/s),GPS,GSpd(kmh),${course},Alt(m),Sats,Ptch(rad),Roll(rad),Yaw(rad),FM,Rud,Ele,Thr,Ail,CH1(us),TxBat(V)`;
  const before = (p) => [day(p), clock(p), -60, 0.4];
  const after = (p) => [60, 14, 0, 0.1, signed(p.heading) * RAD, '"ACRO"', 0, 512, 0, 0, 1500, 7.9];
  const drive = await read(header, (p) => [
    ...before(p),
    ...position(p),
    p.speed * 3.6,
    p.course / degPerUnit,
    ...after(p),
  ]);
  expectSound(drive);
  expect(drive.tracks.receiver.heightM[0]).toBe(60);
});

test('rows that have a cell more than the header, and no position there, are refused', async () => {
  await expect(read('time,rpm,speed,heading', (p) => [p.iso, 1, 2, p.speed, p.heading])).rejects.toThrow('more cells');
});

describe('a DJI flight record', () => {
  test('from the flight log viewer', async () => {
    const header =
      'sep=,\nCUSTOM.date [local],CUSTOM.updateTime [local],OSD.flyTime,OSD.flyTime [s],OSD.latitude,OSD.longitude,OSD.height [ft],OSD.hSpeed [MPH],OSD.hSpeedMax [MPH],OSD.xSpeed [MPH],OSD.ySpeed [MPH],OSD.zSpeed [MPH],OSD.pitch,OSD.roll,OSD.yaw,OSD.yaw [360],OSD.gpsNum,GIMBAL.yaw,HOME.latitude,HOME.longitude,APPGPS.latitude,APPGPS.longitude';
    const drive = await read(header, (p) => {
      const [date, time] = new Date(p.iso).toLocaleString('en-US', { timeZone: 'UTC' }).split(', ');
      const speeds = [p.speed, 16, p.vn, p.ve, 0].map((mps) => mps / 0.44704);
      return [
        date,
        time.replace(/\s/, '.00 '),
        `0m ${p.t}s`,
        p.t,
        p.lat,
        p.lon,
        99,
        ...speeds,
        -5,
        2,
        signed(p.heading),
        p.heading,
        17,
        20,
        -33.9,
        18.4,
        -33.9,
        18.4,
      ];
    });
    expectSound(drive);
    expect([drive.platform, drive.tracks.receiver.timeS[0]]).toEqual(['multirotor', POINTS[0].utc]);
  });

  test('from Airdata', async () => {
    const header =
      'time(millisecond),datetime(utc),latitude,longitude,height_above_takeoff(feet),speed(mph),satellites,max_speed(mph), xSpeed(mph), ySpeed(mph), zSpeed(mph), compass_heading(degrees), pitch(degrees), roll(degrees),rc_elevator,gimbal_heading(degrees)';
    const drive = await read(header, (p) => {
      const [speed, north, east] = [p.speed, p.vn, p.ve].map((mps) => mps / 0.44704);
      return [
        p.t * 1000,
        `${day(p)} ${p.iso.slice(11, 19)}`,
        p.lat,
        p.lon,
        99,
        speed,
        17,
        40,
        north,
        east,
        0,
        p.heading,
        -5,
        2,
        1024,
        20,
      ];
    });
    expectSound(drive);
    expect(drive.platform).toBe('multirotor');
  });
});

describe('Expedition', () => {
  const headers = (ids) =>
    `!Boat,Utc,BSP,AWA,AWS,Course,HDG,Heel,Lat,Lon,COG,SOG,GPS time,Port lat,Port lon\n!boat,0,${ids}\n!v12.9.2\n!log=v3`;
  const logOf = (time, headingOf) => {
    const rows = POINTS.flatMap((p, i) => {
      const [hdg, cog] = i < 100 ? [13, 50] : [14, 52];
      const own = [
        0,
        time(p),
        1,
        10,
        2,
        -40,
        9,
        77,
        hdg,
        headingOf(p),
        18,
        -12,
        48,
        p.lat,
        49,
        p.lon,
        cog,
        p.course,
        51,
        p.speed / KNOT,
      ];
      const again = i % 100 ? [] : [headers(`1,2,3,9,${hdg},18,48,49,${cog},51,146,163,164`)];
      return [...again, own.join(), `3,${time(p)},48,-33.5,49,18.1`];
    });
    return driveOfFiles({ 'log.csv': `${rows.join('\n')}\n` });
  };

  test.each([
    ['days', (p) => p.utc / 86_400 + 25_569],
    ['ticks', (p) => `${p.utc + 11_644_473_600}0000000`],
  ])('gives the own boat’s channels, under headers that change, with its time in %s', async (_, time) => {
    const drive = await logOf(time, (p) => p.heading);
    expectSound(drive);
    const { waterSpeedMps, apparentWindAngleDeg, rollDeg } = drive.readings;
    expect([drive.platform, waterSpeedMps.value[5], apparentWindAngleDeg.value[5], rollDeg.value[5]]).toEqual([
      'boat',
      10 * KNOT,
      320,
      -12,
    ]);
  });

  test('has a true heading where it lies near a true course, and asks', async () => {
    const { compass, warnings } = await logOf(
      (p) => p.utc / 86_400 + 25_569,
      (p) => (p.course + 3) % 360,
    );
    expect([compass.source.headingReference, warnings.join()]).toEqual([
      'true',
      expect.stringContaining('true north?'),
    ]);
  });
});

describe.each([
  ['north-west-up', (p) => turned(-p.heading)],
  ['east-north-up', (p) => turned(90 - p.heading)],
  ['north-east-down', (p) => turned(p.heading)],
])('a quaternion against %s', (frame, quaternion) => {
  const fix = (p) => [p.iso, p.lat, p.lon, p.speed, p.course];
  test.each(['qw,qx,qy,qz', 'q0,q1,q2,q3'])('is told by the track, as %s', async (names) => {
    const together = await read(`time,lat,lon,speed_mps,course,${names}`, (p) => [...fix(p), ...quaternion(p)]);
    expectSound(together);
    expect(together.warnings.join()).toContain(frame);
    const apart = await driveOfFiles({
      'gps.csv': tableOf('time,lat,lon,speed_mps,course', fix),
      'imu.csv': tableOf(`time,${names}`, (p) => [p.iso, ...quaternion(p)]),
    });
    expectSound(apart);
    expect(apart.warnings.join()).not.toContain('Assumed');
  });
});

describe('NMEA that a spreadsheet split into cells', () => {
  const minutes = (deg, width) =>
    `${Math.trunc(deg)}`.padStart(width, '0') + ((deg % 1) * 60).toFixed(5).padStart(8, '0');
  const rows = POINTS.flatMap((p) => [
    `HCHDM,${p.heading.toFixed(2)},M`,
    `GPRMC,${clock(p).replaceAll(':', '')},A,${minutes(-p.lat, 2)},S,${minutes(p.lon, 3)},E,${(p.speed / KNOT).toFixed(3)},${p.course.toFixed(2)},${p.iso.slice(8, 10)}0324,,,A`,
  ]).map((body) => sentence(body).trim().split(','));
  const padded = (cells) => [...cells, ...Array(13 - cells.length).fill('')];
  const asNumbers = (cells) => padded(cells).map((cell) => (/^[\d.]+$/.test(cell) ? `${Number(cell)}` : cell));

  test.each([
    ['tabs', (cells) => padded(cells).join('\t'), false],
    ['quotes', (cells) => cells.map((cell) => `"${cell}"`).join(';'), false],
    ['numbers that lost their zeros', (cells) => asNumbers(cells).join(), true],
    ['decimal commas', (cells) => asNumbers(cells).join(';').replaceAll('.', ','), true],
  ])('is joined again: %s', async (_, save, unchecked) => {
    const drive = await driveOfFiles({ 'log.csv': `${rows.map(save).join('\r\n')}\r\n` });
    expectSound(drive);
    expect(drive.warnings.map((warning) => warning.includes('checksums'))).toEqual([unchecked]);
  });
});

describe('a .vbo', () => {
  const time = (p) => clock(p).replaceAll(':', '');
  const vbo = (names, row) =>
    driveOfFiles({
      'run.vbo': tableOf(`File created on 15/03/2024 @ 23:58\n[header]\ntime\n[column names]\n${names}\n[data]`, row, {
        separator: ' ',
      }),
    });

  test.each([
    ['minutes, west positive', 60, -60],
    ['minutes, east positive', 60, 60],
    ['degrees, east positive', 1, 1],
    ['degrees, west positive', 1, -1],
  ])('is read in any order, with positions in %s', async (_, north, east) => {
    const row = (p) => [p.heading, p.speed * 3.6, p.lon * east, p.lat * north, p.course, time(p), 12];
    expectSound(await vbo('True_Head velocity kmh lng lat heading time sats', row), 'true');
  });

  test('has no fix at solution type 0, whatever its satellites', async () => {
    const { tracks } = await vbo('sats time lat long Solution_Type', (p, i) => [
      9,
      time(p),
      p.lat * 60,
      p.lon * -60,
      i < 30 ? 0 : 1,
    ]);
    expect(tracks.receiver.length).toBe(170);
  });
});
