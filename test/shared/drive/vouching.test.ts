import { describe, expect, test } from 'vitest';
import { sentence } from '../../support/device-log.ts';
import { driveOfFiles, largestError, RAD, tableOf, windingDrive } from '../../support/logged-drive.ts';

const POINTS = windingDrive();
const KNOT = 1852 / 3600;
const truth = (key, points = POINTS) => points.map((point) => point[key]);
const wrap = (deg) => ((deg % 360) + 360) % 360;
const signed = (deg) => wrap(deg + 180) - 180;
const HEADER = 'time,lat,lon,speed_mps,course,compass';
const soundRow = (p) => [p.iso, p.lat, p.lon, p.speed, p.course, p.heading];

/** The sound table, with some of each point's values written otherwise. */
function driveWith(change, points = POINTS, header = HEADER) {
  return driveOfFiles({ 'log.csv': tableOf(header, (p, i) => soundRow({ ...p, ...change(p, i) }), { points }) });
}
function besideSound(header, cells) {
  return driveOfFiles({ 'log.csv': tableOf(`${header},${HEADER}`, (p, i) => [...cells(p, i), ...soundRow(p)]) });
}
function expectSound({ tracks: { receiver }, compass }, points = POINTS, withinDeg = 0.02) {
  expect(largestError(receiver.latDeg, truth('lat', points))).toBeLessThan(1e-6);
  expect(largestError(receiver.lonDeg, truth('lon', points))).toBeLessThan(1e-6);
  expect(largestError(receiver.speedMps, truth('speed', points))).toBeLessThan(0.01);
  expect(largestError(receiver.azimuthDeg, truth('course', points), 360)).toBeLessThan(withinDeg);
  expect(largestError(compass.samples.headingDeg, truth('heading', points), 360)).toBeLessThan(withinDeg);
  expect(largestError(compass.samples.timeS, [...receiver.timeS])).toBeLessThan(1e-3);
}
function nmeaOf(points, { talker = 'GP', dated = true, digits = 5 } = {}) {
  const minutes = (deg, width) =>
    `${Math.trunc(deg)}`.padStart(width, '0') + ((deg % 1) * 60).toFixed(digits).padStart(digits + 3, '0');
  return points.map(({ iso, lat, lon, speed, course }) => {
    const date = dated ? iso.slice(2, 10).split('-').reverse().join('') : '';
    const place = `${minutes(-lat, 2)},S,${minutes(lon, 3)},E`;
    const velocity = `${(speed / KNOT).toFixed(3)},${course.toFixed(2)}`;
    return sentence(`${talker}RMC,${iso.slice(11, 22).replaceAll(':', '')},A,${place},${velocity},${date},,,A`).trim();
  });
}
const hdm = ({ heading }) => sentence(`HCHDM,${heading.toFixed(2)},M`).trim();

describe('a name only proposes', () => {
  test.each([
    ['a speed of the same mean', 'speed', (p) => [12 + 4 * Math.cos(p.t / 7)]],
    ['a speed that is never measured', 'gps_speed', () => [0]],
    ['a bearing to a mark', 'bearing', (p) => [wrap(40 + p.t / 9)]],
    ['a steered course', 'cog', (p) => [30 * Math.round(p.course / 30)]],
    ['a compass’s name on something else', 'kompass', (p) => [wrap(200 + 3 * p.t) + 0.5]],
    ['the start of the log', 'utc', () => [POINTS[0].iso]],
    ['a countdown', 'gps_time', (p) => [5000 - p.t]],
    ['a time that is seldom set', 'gps_timestamp', (_, i) => [POINTS[i - (i % 100)].iso]],
    ['the pilot’s position', 'latitude,longitude', (p) => [-33.9 + p.t * 1e-5, 18.4]],
  ])('%s gives way to the column that agrees', async (_, header, cells) => {
    expectSound(await besideSound(header, cells));
  });

  test('a lone speed that does not follow the positions is not read', async () => {
    const { tracks, warnings } = await driveWith((p) => ({ speed: 12 + 4 * Math.cos(p.t / 7) }));
    expect([tracks.receiver.speedMps[9], tracks.position.speedMps[9]]).toEqual([
      NaN,
      expect.closeTo(POINTS[9].speed, 0),
    ]);
    expect(warnings.join()).toContain('not read as the speed');
  });

  test('a poor compass is still the one that is judged', async () => {
    const poor = (p) => wrap(p.heading + 25 * Math.sin(p.heading * RAD));
    const text = tableOf(`${HEADER},yaw`, (p) => [...soundRow({ ...p, heading: poor(p) }), p.heading]);
    const { compass } = await driveOfFiles({ 'log.csv': text });
    expect(largestError(compass.samples.headingDeg, POINTS.map(poor), 360)).toBeLessThan(1e-9);
  });

  test('a start beside a count dates it', async () => {
    const text = tableOf('timestamp,fly_time_s,lat,lon', (p) => [POINTS[0].iso, p.t, p.lat, p.lon]);
    expect([...(await driveOfFiles({ 'log.csv': text })).tracks.receiver.timeS]).toEqual(truth('utc'));
  });

  test.each([
    ['has no date', { dated: false }, (i) => POINTS[i - 1]],
    ['is late', {}, (i) => POINTS[i - 2]],
    ['stamps old fixes anew', {}, (i) => ({ ...POINTS[i - 2], iso: POINTS[i].iso })],
    ['has few digits', { digits: 2 }, (i) => POINTS[i]],
  ])('a repeater that %s loses to the receiver, though it speaks more often', async (_, style, repeated) => {
    const lines = POINTS.flatMap((p, i) => [
      hdm(p),
      ...(i % 2 ? [] : nmeaOf([p])),
      ...(i < 2 ? [] : nmeaOf([repeated(i)], { talker: 'II', ...style })),
    ]);
    expect((await driveOfFiles({ 'boat.nmea': `${lines.join('\n')}\n` })).receiver).toBe('GNSS');
  });
});

describe.each(['course', 'heading'])('a %s', (key) => {
  const int16 = (stepDeg) => (deg) => ((Math.round(deg / stepDeg) << 16) >> 16) * stepDeg;
  const uint16 = (stepDeg) => (deg) => (Math.round(signed(deg) / stepDeg) & 0xffff) * stepDeg;
  test.each([
    ['hundredths of a degree, read as signed', int16(0.01)],
    ['ten-thousandths of a radian, read as signed', int16(1e-4 / RAD)],
    ['hundredths of a degree, read as unsigned', uint16(0.01)],
    ['ten-thousandths of a radian, read as unsigned', uint16(1e-4 / RAD)],
  ])('in 16 bits of %s is repaired', async (_, overflow) => {
    const drive = await driveWith((p) => ({ [key]: overflow(p[key]) }));
    expectSound(drive);
    expect(drive.warnings).toEqual([expect.stringContaining('overflowed a 16-bit number')]);
  });

  test.each([-2048, 2048, 4096])('that is sometimes %i° off is left out there', async (offDeg) => {
    const drive = await driveWith((p, i) => (i % 9 < 2 ? { [key]: p[key] + offDeg } : {}));
    const read = key === 'course' ? drive.tracks.receiver.azimuthDeg : drive.compass.samples.headingDeg;
    expect([...read]).toEqual(POINTS.map((p, i) => (i % 9 < 2 ? NaN : expect.closeTo(p[key], 6))));
    expect(drive.warnings).toEqual([expect.stringContaining('46 of the 200')]);
  });

  test.each([
    ['from 0° to 360°', wrap, 5],
    ['from −180° to 180°', signed, 5],
    ['from 0° to 360°', wrap, 2],
  ])('that was interpolated %s is repaired', async (_, range, rows) => {
    const points = windingDrive(1001, 0.2);
    const drive = await driveWith((_p, i) => {
      const [from, to] = [0, rows].map((ahead) => range(points[Math.min(1000, i - (i % rows) + ahead)][key]));
      return { [key]: from + ((to - from) * (i % rows)) / rows };
    }, points);
    expectSound(drive, points, 0.5);
    expect(drive.warnings).toEqual([expect.stringContaining('interpolated')]);
  });

  test('that is signed, or counts whole turns, is left alone', async () => {
    let total = 720;
    const counted = (p, i) => (total += i ? signed(p[key] - POINTS[i - 1][key]) : signed(p[key]) - 360);
    for (const written of [(p) => signed(p[key]), (p) => signed(p[key] - 6) + 6, counted]) {
      const drive = await driveWith((p, i) => ({ [key]: written(p, i) }));
      expectSound(drive);
      expect(drive.warnings).toEqual([]);
    }
  });
});

test('a slow sweep is repaired, and a real spin or a mirrored compass is not', async () => {
  const straight = POINTS.map((p) => ({ ...p, lat: -33.9 + (p.t * 10) / 110_920, lon: 18.4, speed: 10, course: 0.1 }));
  const read = async (headingAt, points = straight) =>
    (await driveWith((p) => ({ heading: headingAt(p) }), points)).compass.samples.headingDeg;
  const share = ({ t }) => Math.min(1, Math.max(0, (t - 50) / 10));
  expect((await read((p) => 355 - 350 * share(p)))[57]).toBeCloseTo(2, 9);
  expect((await read((p) => 355 - 175 * (1 - Math.cos(Math.PI * share(p)))))[55]).toBeCloseTo(180, 9);
  expect(
    largestError(
      await read((p) => wrap(-p.heading), POINTS),
      POINTS.map((p) => -p.heading),
      360,
    ),
  ).toBeLessThan(1e-9);
});

test('milliseconds in 16 bits run on', async () => {
  const { tracks } = await driveWith((p) => ({ iso: (p.t * 1000) & 0xffff }), POINTS, HEADER.replace('time', 'millis'));
  expect(largestError(tracks.receiver.timeS, truth('t'))).toBeLessThan(1e-9);
});

test('estimated fixes are left out, unless there are no others', async () => {
  const withQuality = (quality) =>
    driveOfFiles({ 'log.csv': tableOf(`${HEADER},fix`, (p, i) => [...soundRow(p), quality(i)]) });
  const some = await withQuality((i) => (i >= 50 && i < 80 ? 6 : 1));
  expect([some.tracks.receiver.length, some.warnings]).toEqual([170, [expect.stringContaining('30 of the 200')]]);
  const all = await withQuality(() => 'estimated');
  expect([all.tracks.receiver.length, all.warnings]).toEqual([200, [expect.stringContaining('They were used')]]);
});

describe('positions', () => {
  /** The drive, moved east or west. */
  const around = (lon) => POINTS.map((p) => ({ ...p, lon: p.lon - POINTS[100].lon + lon }));
  const asMinutes = (deg) => Math.trunc(deg) + (deg % 1) * 0.6;
  test.each([
    ['sign of the longitude', around(-71), (p) => ({ lon: -p.lon })],
    ['sign of the longitude', around(0), (p) => ({ lon: Math.abs(p.lon) })],
    ['sign of the longitude', around(-1), (p) => ({ lon: p.lon > -1 ? -p.lon : p.lon })],
    ['sign of the latitude', POINTS, (p) => ({ lat: -p.lat })],
    ['sign of the latitude and the longitude', around(-58), (p) => ({ lat: -p.lat, lon: -p.lon })],
    ['swapped', POINTS, (p) => ({ lat: p.lon, lon: p.lat })],
    ['swapped', around(151), (p) => ({ lat: p.lon, lon: p.lat })],
    ['minutes after the point', POINTS, (p) => ({ lat: asMinutes(p.lat), lon: asMinutes(p.lon) })],
  ])('give way to speed, course and compass: %s (%#)', async (said, points, change) => {
    const drive = await driveWith(change, points);
    const { latDeg, lonDeg, azimuthDeg } = drive.tracks.receiver;
    // Within one stride of the meridian, either sign may be the right one.
    expect(largestError([...latDeg, ...lonDeg], [...truth('lat'), ...truth('lon', points)])).toBeLessThan(2e-4);
    expect(largestError(azimuthDeg, truth('course'), 360)).toBeLessThan(1e-9);
    expect(drive.warnings).toEqual([expect.stringContaining(said)]);
  });

  test('win where the compass is on their side', async () => {
    expectSound(await driveWith((p) => ({ course: wrap(-p.course) })));
    const { tracks, warnings } = await driveWith((p) => ({ course: wrap(7.3 * p.t) }));
    expect([tracks.position.length > 190, warnings[0]]).toEqual([true, expect.stringContaining('course was left out')]);
  });

  test.each([[[0]], [[99, 100, 101]], [[20, 100, 199]]])('that are wild are unknown: %j', async (rows) => {
    const { tracks } = await driveWith((p, i) => (rows.includes(i) ? { lon: p.lon - 40 - i / 99 } : {}));
    expect([...tracks.receiver.lonDeg]).toEqual(POINTS.map((p, i) => (rows.includes(i) ? NaN : p.lon)));
  });
});

describe('files that continue each other', () => {
  const parts = (name, header, row, cuts) =>
    Object.fromEntries(
      cuts.map((cut, i) => [`${name}${i}.csv`, tableOf(header, row, { points: POINTS.slice(...cut) })]),
    );
  const gps = { 'gps.csv': tableOf('time,lat,lon,speed_mps,course', (p) => soundRow(p).slice(0, 5)) };
  const imu = (cuts) => parts('imu', 'time,compass,gyro_z_dps', (p) => [p.iso, p.heading, p.t], cuts);

  test.each([
    ['in order', '0-70 70-150 150-200'],
    ['in any order', '150-200 0-70 70-150'],
    ['overlapping', '0-120 80-200'],
    ['one within the other', '0-200 50-90'],
  ])('are one source, %s', async (_, text) => {
    const cuts = text.split(' ').map((cut) => cut.split('-').map(Number));
    expectSound(await driveOfFiles(parts('log', HEADER, soundRow, cuts)));
    const drive = await driveOfFiles({ ...gps, ...imu(cuts) }, {}, { compass: 'imu1.csv' });
    expectSound(drive);
    expect([drive.sources.compasses, drive.inertial.map(({ samples }) => samples.length)]).toEqual([
      ['imu0.csv'],
      [200],
    ]);
    const logs = cuts.map((cut, i) => [
      `${i}.nmea`,
      `${POINTS.slice(...cut)
        .flatMap((p) => [hdm(p), ...nmeaOf([p])])
        .join('\n')}\n`,
    ]);
    const logged = await driveOfFiles(Object.fromEntries(logs));
    expectSound(logged);
    expect(logged.timeSteps).toEqual([]);
  });

  test('are not two compasses that were logged at once', async () => {
    const other = tableOf('time,compass,gyro_z_dps', (p) => [p.iso, wrap(p.heading + 2), 0.5]);
    expect((await driveOfFiles({ ...gps, ...imu([[0, 200]]), 'b.csv': other })).sources.compasses).toHaveLength(2);
  });

  const reset = (p) => (p.t < 120 ? p : { ...p, iso: new Date(Date.UTC(2000, 0, 1, 0, 0, p.t - 118)).toISOString() });
  test('lose what a compass logged after its clock alone restarted', async () => {
    const imu = tableOf('time,compass', (p) => [reset(p).iso, p.heading]);
    const { compass, warnings } = await driveOfFiles({ ...gps, 'imu.csv': imu });
    expect([[...compass.samples.timeS], warnings]).toEqual([
      truth('utc').slice(0, 120),
      [expect.stringContaining('restarts')],
    ]);
  });

  const counted = (p) => [(p.t % 70) + 3, ...soundRow(p).slice(1)];
  test.each([
    ['at the start of a year', { 'log.csv': tableOf(HEADER, (p) => soundRow(reset(p))) }],
    [
      'beside the receiver’s time',
      { 'log.csv': tableOf(`clock_s,gps_${HEADER}`, (p) => [counted(p)[0], ...soundRow(p)]) },
    ],
    ['in one file', { 'log.csv': tableOf(HEADER, counted) }],
    [
      'with each file',
      parts('log', HEADER, counted, [
        [0, 70],
        [70, 140],
        [140, 200],
      ]),
    ],
    [
      'in the receiver’s file and the compass’s',
      {
        'gps.csv': tableOf('time,lat,lon,speed_mps,course', (p) => counted(p).slice(0, 5)),
        'imu.csv': tableOf('time,compass', (p) => [counted(p)[0], p.heading]),
      },
    ],
  ])('may have a clock that restarts %s', async (_, files) => {
    const drive = await driveOfFiles(files);
    expectSound(drive);
    expect([drive.timeSteps, drive.warnings.join()]).toEqual([[], expect.stringContaining('restarts')]);
  });

  test.each([
    ['at one o’clock', 13, true],
    ['at one o’clock, with no date', 13, false],
    ['at one in the night', 1, true],
    ['at midnight', 24, true],
    ['all afternoon', 16, true],
  ])('may have a clock of twelve hours: %s', async (_, hour, dated) => {
    const points = POINTS.map((p) => ({ ...p, iso: new Date(Date.UTC(2024, 2, 15, hour, 0, p.t - 90)).toISOString() }));
    const clock = ({ iso }) =>
      `${dated ? `${iso.slice(0, 10)} ` : ''}${iso.slice(11, 13) % 12 || 12}${iso.slice(13, 19)}`;
    const drive = await driveOfFiles({
      'gps.nmea': `${nmeaOf(points).join('\n')}\n`,
      'compass.csv': tableOf('time,compass', (p) => [clock(p), p.heading], { points }),
    });
    expectSound(drive);
    expect(drive.warnings.join()).toContain('twelve-hour');
  });
});
