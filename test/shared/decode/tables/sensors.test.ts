import { describe, expect, test } from 'vitest';
import { openRowTables } from '../../../../shared/decode/tables/open-rows.ts';
import { buildDrive } from '../../../../shared/drive/build-drive.ts';
import { SeededRandom } from '../../../../shared/math/statistics/random.ts';
import { driveOfFiles, largestError, RAD, tableOf, windingDrive } from '../../../support/logged-drive.ts';

const POINTS = windingDrive();
const truth = (key) => POINTS.map((point) => point[key]);
const signed = (deg) => ((((deg + 180) % 360) + 360) % 360) - 180;
const GNSS = 'time,lat,lon,speed_mps,course_deg';
const gnssOf = (p) => [p.utc, p.lat, p.lon, p.speed, p.course];
const beside = (header, cells) => tableOf(`${GNSS},${header}`, (p, i) => [...gnssOf(p), ...[cells(p, i)].flat()]);
const apart = (header, cells) => ({
  gnss: tableOf(GNSS, gnssOf),
  imu: tableOf(`time,${header}`, (p, i) => [p.utc, ...[cells(p, i)].flat()]),
});
const headingErrorDeg = ({ compass }) => largestError(compass.samples.headingDeg, truth('heading'), 360);

describe('which column is the compass', () => {
  test.each([
    ['compass_ok,compass,yaw', (p, i) => [1, i % 50 ? 1 : 0, p.heading]],
    ['mag_heading_status,heading', (p) => [3, p.heading]],
    ['heading,yaw', (p) => [p.course, p.heading]],
    ['prn,elevation,azimuth,snr,yaw', (p) => [7, 45, 200 + p.t / 100, 40, p.heading]],
    ['sat_azimuth,hdg', (p) => [200 + p.t / 100, p.heading]],
    ['YawPitchRoll_Yaw,YawPitchRoll_Pitch,YawPitchRoll_Roll', (p) => [signed(p.heading), 0.5, 0.2]],
    ['euler_x,euler_y,euler_z', (p) => [p.heading, 1.5, -2.25]],
    ['Headding', (p) => p.heading],
  ])('%s', async (header, cells) => {
    expect(headingErrorDeg(await driveOfFiles({ log: beside(header, cells) }))).toBeLessThan(1e-9);
  });

  test.each([
    ['a flag', beside('GpsCompass', (_, i) => i % 2)],
    ['a satellite’s azimuth', beside('svid,elevation,azimuth', (p) => [7, 45, 200 + p.t / 100])],
    [
      'u-blox’s heading beside its velocity',
      tableOf('time,lat,lon,velN,velE,heading', (p) => [
        p.utc,
        p.lat,
        p.lon,
        p.vn.toFixed(2),
        p.ve.toFixed(2),
        p.course,
      ]),
    ],
    ['a gimbal’s yaw', beside('gimbal_yaw', (p) => p.heading)],
    ['a course called heading', tableOf('time,lat,lon,heading', (p) => [p.utc, p.lat, p.lon, p.course])],
  ])('%s is none', async (_, log) => {
    expect((await driveOfFiles({ log })).compass).toBeNull();
  });

  test('a noisy course called heading is the course, and is asked about', async () => {
    const random = new SeededRandom(3);
    const log = tableOf('time,lat,lon,speed,heading', (p) => [
      p.utc,
      p.lat,
      p.lon,
      p.speed,
      p.course + 9 * random.gaussian(),
    ]);
    const { compass, warnings } = await driveOfFiles({ log });
    expect(compass).toBeNull();
    expect(warnings.join()).toContain('Assumed: GNSS course');
  });

  test('a dead compass stays one, so that it can be diagnosed', async () => {
    expect((await driveOfFiles({ log: beside('compass_heading', () => 0) })).compass.samples.length).toBe(200);
  });
});

describe.each([
  ['beside the course', (header, cells) => ({ log: beside(header, cells) })],
  ['in a file of its own', apart],
])('a heading %s', (_, files) => {
  test.each([
    ['yaw', (p) => signed(p.heading)],
    ['yaw', (p) => signed(-p.heading)],
    ['yaw_deg', (p) => (450 - p.heading) % 360],
    ['euler_z', (p) => signed(-p.heading) * RAD],
    ['AngleZ(deg)', (p) => signed(-p.heading)],
  ])('has its sense found from the turns: %s', async (header, cells) => {
    const drive = await driveOfFiles(files(header, cells));
    expect(headingErrorDeg(drive)).toBeLessThan(1e-9);
    expect(drive.warnings.join()).not.toContain('Assumed');
  });

  test('is not turned round when its header or the user states its sense', async () => {
    const mirrored = (p) => (360 - p.heading) % 360;
    const mapping = { columns: { heading: { column: 'yaw', unit: 'deg' } } };
    for (const drive of [
      await driveOfFiles(files('heading', mirrored)),
      await driveOfFiles(files('yaw', mirrored), { mapping }),
    ])
      expect(largestError(drive.compass.samples.headingDeg, POINTS.map(mirrored), 360)).toBeLessThan(1e-9);
  });

  test('is asked about when it agrees with the true course, unless it says that it is magnetic', async () => {
    const asked = async (header) => (await driveOfFiles(files(header, (p) => p.course + 0.3))).warnings.join();
    expect(await asked('heading')).toContain('(--heading-reference true)');
    expect(await asked('mag_heading')).not.toContain('--heading-reference');
  });
});

test('a yaw with no track to settle it is asked about', async () => {
  const { warnings } = await driveOfFiles({ imu: apart('yaw', (p) => p.heading).imu });
  expect(warnings).toEqual([expect.stringContaining('(--map heading=yaw:enu-deg)')]);
});

test.each([0, -999, 9999, 999.9, 361, 511, 65535])(
  '%f among headings is unknown, and is counted',
  async (placeholder) => {
    const { compass, tally } = await driveOfFiles({
      log: beside('compass', (p, i) => (i % 10 ? p.heading : placeholder)),
    });
    expect([...compass.samples.headingDeg]).toEqual(truth('heading').filter((_, i) => i % 10));
    expect(tally.skipped['placeholder value'].count).toBe(20);
  },
);

test('placeholders in any column are unknown, even in most rows, but a height of 999 m is a height', async () => {
  const log = tableOf('time,lat,lon,alt,speed_mps,course', (p, i) => [
    p.utc,
    p.lat,
    p.lon,
    900 + i,
    ...(i < 150 ? [-9999, -9999] : [p.speed, p.course]),
  ]);
  const { heightM, azimuthDeg } = (await driveOfFiles({ log })).tracks.receiver;
  expect([heightM[99], azimuthDeg[149], azimuthDeg[150]]).toEqual([999, Number.NaN, POINTS[150].course]);
});

test.each(['Lattitude,Longtitude', 'Latitiude,Longitute', 'latitute,logitude'])('%s are a position', async (header) => {
  const { tracks } = await driveOfFiles({ log: tableOf(`time,${header}`, (p) => [p.utc, p.lat, p.lon]) });
  expect(largestError(tracks.receiver.lonDeg, truth('lon'))).toBe(0);
});

test('three numbers with no header are angles or a field, by how they turn', async () => {
  const angles = await driveOfFiles({
    log: tableOf('', (p) => [p.utc * 1000, p.heading.toFixed(2), 1.5, -2.5]).trimStart(),
  });
  expect(headingErrorDeg(angles)).toBeLessThan(0.01);
  const field = await driveOfFiles({ log: tableOf('', (p) => p.field.map((ut) => ut.toFixed(2))).trimStart() });
  expect(field.compass.samples.fieldZ[0]).toBe(-24);
});

test.each([
  ['gyro_x,gyro_y,gyro_z,acc_x,acc_y,acc_z', [0.01, 0, 20 * RAD, 0, 0, 9.8]],
  ['wx(deg/s),wy(deg/s),wz(deg/s),ax(g),ay(g),az(g)', [0, 0, 20, 0, 0, 9.8 / 9.80665]],
  ['Gyr_X,Gyr_Y,Gyr_Z,Acc_X,Acc_Y,Acc_Z', [0.5, 0, 20, 0, 0, 9800 / 9.80665]],
  [
    'angular_velocity.x,angular_velocity.y,angular_velocity.z,linear_acceleration.x,linear_acceleration.y,linear_acceleration.z',
    [0, 0, 20 * RAD, 0, 0, 9.8],
  ],
  ['gX,gY,gZ,aX,aY,aZ', [0.5, 0, 20, 0, 0, 9800 / 9.80665]],
  ['ax,ay,az,gFx,gFy,gFz,wx,wy,wz', [0.1, 0, 0.2, 0, 0, 9.8 / 9.80665, 0, 0, 20 * RAD]],
  ['gravityX,gravityY,gravityZ,accX,accY,accZ,gyroX,gyroY,gyroZ', [0, 0, -1, 0, 0, -9.8 / 9.80665, 0, 0, 20 * RAD]],
  ['Yaw rate (°/s),gyro_bias_z,aX,aY,aZ', [20, 0.3, 0, 0, 9.8]],
])('%s are a gyro and an accelerometer', async (header, cells) => {
  const { inertial, compass } = await driveOfFiles({ log: beside(`compass,${header}`, (p) => [p.heading, ...cells]) });
  const [{ source, samples }] = inertial;
  expect(source).toMatchObject({ name: compass.source.name, rateUnit: 'deg/s', accelerationUnit: 'm/s2' });
  expect([samples.rateZ[7], samples.accelerationZ[7]]).toEqual([expect.closeTo(20, 6), expect.closeTo(9.8, 6)]);
  expect(largestError(samples.timeS, truth('utc'))).toBeLessThan(1e-6);
});

test('a receiver’s positions and its velocities by their directions, in a table each, are one track', async () => {
  const { tracks } = await driveOfFiles({
    position: tableOf('time,lat,lon', (p) => [p.utc, p.lat, p.lon]),
    velocity: tableOf('time,north(m/s),east(m/s),down(m/s)', (p) => [p.utc, p.vn, p.ve, 0]),
  });
  expect(largestError(tracks.receiver.azimuthDeg, truth('course'), 360)).toBeLessThan(1e-9);
  expect(largestError(tracks.receiver.latDeg, truth('lat'))).toBe(0);
});

test('tables in memory are guessed as files are, and those of no use are named', () => {
  const { read, passedOver, role } = openRowTables([
    {
      name: '/gps',
      headers: ['%time', 'data.Latitude', 'data.Longitude'],
      rows: () => POINTS.map((p) => [BigInt(p.utc) * 10n ** 9n, p.lat, p.lon]),
    },
    { name: '/imu', headers: ['%time', 'ok', 'compass'], rows: () => POINTS.map((p) => [p.utc, true, p.heading]) },
    { name: '/battery', headers: ['%time', 'voltage'], rows: () => POINTS.map((p) => [p.utc, 12.1]) },
  ]);
  const drive = buildDrive([{ name: 'bag', read }]);
  expect([passedOver, role, headingErrorDeg(drive)]).toEqual([['/battery'], 'both', 0]);
  expect(largestError(drive.tracks.receiver.latDeg, truth('lat'))).toBe(0);
  expect(largestError(drive.compass.samples.timeS, truth('utc'))).toBeLessThan(1e-6);
});

test('a table that is too wide is refused with the limit', async () => {
  const row = (cell) => Array.from({ length: 10_000 }, (_, i) => cell(i)).join(',');
  const wide = `${row((i) => `c${i}`)}\n${row(() => 1)}\n${row(() => 2)}\n`;
  await expect(driveOfFiles({ wide })).rejects.toThrow(/has 10000 columns, and the limit is 2000/);
});
