import { describe, expect, test } from 'vitest';
import { driveOfFiles, largestError, START_S, tableOf, windingDrive } from '../../../support/logged-drive.ts';

const POINTS = windingDrive(400, 0.5);
const parts = ({ iso }) => iso.slice(0, 19).split(/\D/).map(Number);
const clock = ({ iso }) => iso.slice(11, 23);
const digits = (p, decimals) =>
  Number(
    clock(p)
      .replace(/\D/g, '')
      .slice(0, 6 + decimals),
  );
const ms = ({ utc }) => Math.round(utc * 1000) % 1000;
const ddmmyy = ({ iso }) => `${iso.slice(8, 10)}0324`;
const text = (timeS) => new Date(timeS * 1000).toISOString().slice(0, 23).replace('T', ' ');
const gpsS = ({ utc }) => utc - 315_964_800 + 18;
const table = (timeHeader, timeCells) =>
  tableOf(
    `${timeHeader},lat,lon,speed,course,compass`,
    (p, i) => [...[timeCells(p, i)].flat(), p.lat, p.lon, p.speed * 3.6, p.course, p.heading],
    { points: POINTS },
  );
const stamped = (stampOf, headerStamp = stampOf(POINTS[0])) =>
  tableOf(
    `${headerStamp}lat,lon,speed,course,compass`,
    (p) => [`${stampOf(p)}${p.lat}`, p.lon, p.speed * 3.6, p.course, p.heading],
    { points: POINTS },
  );

const DATED = {
  'seven columns': table('year,month,day,hour,minute,second,millisecond', (p) => [...parts(p), ms(p)]),
  'prefixed parts, day first, with hundredths': table(
    'gps_day,gps_month,gps_year,gps_hr,gps_min,gps_sec,gps_centisecond',
    (p) => {
      const [year, month, day, ...rest] = parts(p);
      return [day, month, year - 2000, ...rest, ms(p) / 10];
    },
  ),
  'parts by their letters': table('YYYY,MM,DD,hh,mm,ss', (p) => [...parts(p).slice(0, 5), p.utc % 60]),
  'a date in parts beside a clock': table('Year,Month,Day,Time', (p) => [...parts(p).slice(0, 3), clock(p)]),
  'a date beside a clock in parts': table('date,hours,minutes,seconds', (p) => [
    p.iso.slice(0, 10),
    ...parts(p).slice(3, 5),
    p.utc % 60,
  ]),
  'parts beside millis': table('millis,year,month,day,hour,min,sec', (p) => [
    5000 + p.t * 1000,
    ...parts(p).slice(0, 5),
    p.utc % 60,
  ]),
  hhmmsscc: table('date,time', (p) => [ddmmyy(p), digits(p, 2)]),
  'hhmmss with milliseconds run on': table('gpsdate,gpstime', (p) => [ddmmyy(p), digits(p, 3)]),
  'a prefixed date and time beside the logger’s': table('rtcDate,rtcTime,gps_Date,gps_Time', (p) => [
    ...text(p.utc - 86_400 * 400 + 7).split(' '),
    ...text(p.utc).split(' '),
  ]),
  'a clock under a banner with the date': `StartTime: 2024-03-15 23:58:29.000\n${table('time', clock)}`,
  'Java’s date': table('GPS Time', (p) => `Fri Mar ${p.iso.slice(8, 10)} ${clock(p)} GMT+00:00 2024`),
  'a week and its seconds': table('GPS Week,Seconds of week', (p) => [
    Math.floor(gpsS(p) / 604_800),
    gpsS(p) % 604_800,
  ]),
  'GPS-scale text beside a local clock': table('pc_time,gps_time', (p) => [text(p.utc + 7200.1), text(p.utc + 18)]),
  'GPS-scale text beside a time of week': table('gps_time,tow', (p) => [text(p.utc + 18), gpsS(p) % 604_800]),
  'a GPS time that is UTC': table('pc_time,gps_time', (p) => [text(p.utc + 0.1), text(p.utc)]),
  'seconds since the GPS epoch': table('unix_time,gps_time', (p) => [p.utc + 0.2, gpsS(p)]),
  'Unix milliseconds on the GPS scale': table('system_time_ms,gps_time_ms', (p) => [p.utc * 1000, (p.utc + 18) * 1000]),
  'a week in ten bits with its cycle': table('GpsCycle,GpsWeek,GpsTow', (p) => [
    2,
    Math.floor(gpsS(p) / 604_800) - 2048,
    gpsS(p) % 604_800,
  ]),
  '.NET ticks': table('Ticks', (p) => BigInt(p.utc * 1000) * 10_000n + 621_355_968_000_000_000n),
  'a Windows file time': table('time', (p) => BigInt(p.utc * 1000) * 10_000n + 116_444_736_000_000_000n),
  'Tera Term’s stamp': stamped((p) => `[${text(p.utc)}] `),
  'a stamp on all lines but the header': stamped((p) => `[${text(p.utc)}] `, ''),
  'a stamp and a space': stamped((p) => `${text(p.utc)} `),
  'whole seconds at 2 Hz': table('time', (p) => `${p.iso.slice(0, 19)}Z`),
  'whole minutes': table('time', (p) => p.iso.slice(0, 16).replace('T', ' ')).replace('speed', 'speed_kmh'),
};
const UNDATED = {
  'Arduino’s stamp': stamped((p) => `${clock(p)} -> `),
  'minutes and seconds across the hour': table('time', (p) => clock(p).slice(3, 10)),
  'ticks of 10 kHz': table('ticks', (p) => 77 + p.t * 1e4),
  'ticks of 100 Hz': table('timestamp', (p) => 77 + p.t * 100),
  'microseconds that overflow': table('micros', (p) => (2 ** 32 - 2e7 + p.t * 1e6) % 2 ** 32),
  'hhmmsscc alone': table('time', (p) => digits(p, 2)),
};

describe.each([
  [true, DATED],
  [false, UNDATED],
])('dated: %s', (dated, tables) => {
  test.each(Object.entries(tables))('%s', async (_, log) => {
    const drive = await driveOfFiles({ log });
    const { timeS, speedMps } = drive.tracks.receiver;
    const timesS = POINTS.map(({ t }) => (dated ? START_S : timeS[0]) + t);
    expect(drive.dated).toBe(dated);
    expect(largestError(timeS, timesS)).toBeLessThan(0.001);
    expect(largestError(drive.compass.samples.timeS, timesS)).toBeLessThan(0.001);
    expect(speedMps[0]).toBeCloseTo(12, 6);
  });
});

test.each([
  ['its own', (p) => p.utc, 'headingTimestamp'],
  ['the row’s, in local time', (p) => text(p.utc - 3 * 3600), 'loggingTime'],
])('a phone’s fix has its own time, and its compass %s', async (_, timeOf, header) => {
  const points = windingDrive(400, 0.25);
  const shown = (i) => points[Math.max(0, i - 3 - ((i + 1) % 4))];
  const log = tableOf(
    `${header},locationTimestamp,latitude,longitude,magneticHeading`,
    (p, i) => [timeOf(p), shown(i).utc, shown(i).lat, shown(i).lon, p.heading],
    { points },
  );
  const { tracks, compass } = await driveOfFiles({ log });
  expect([...tracks.receiver.timeS]).toEqual(Array.from({ length: 100 }, (_, t) => START_S + t));
  expect(
    largestError(
      compass.samples.timeS,
      points.map(({ utc }) => utc),
    ),
  ).toBeLessThan(0.001);
});

test.each([2, 18])('each row keeps its heading when the receiver’s time steps back by %i s', async (stepS) => {
  const log = table('time', (p, i) => new Date((p.utc + (i < 150 ? stepS : 0)) * 1000).toISOString());
  const { tracks, compass, timeSteps } = await driveOfFiles({ log });
  expect(timeSteps).toMatchObject([{ stepS: -stepS, followed: true }]);
  expect([...tracks.receiver.timeS]).toEqual(POINTS.map(({ utc }) => utc));
  expect(compass.samples.timeS).toEqual(tracks.receiver.timeS);
  expect([...compass.samples.headingDeg]).toEqual(POINTS.map(({ heading }) => heading));
});

test('no row is dropped uncounted', async () => {
  const lines = table('time', (p, i) => (i % 10 === 3 ? 'INVALID' : i === 8 ? POINTS[7].iso : p.iso));
  const { tracks, tally, warnings } = await driveOfFiles({ log: lines });
  expect(tracks.receiver.length).toBe(359);
  expect(tally.skipped).toMatchObject({
    'row without a readable time': { count: 40 },
    'fix that repeats a time': { count: 1 },
  });
  expect(warnings.join()).toContain('40 of 400 rows have no time');
});

test.each(['gps_time', 'gps_seconds'])(
  '%s that could count from 1970 or 1980 is asked, even beside a speed',
  async (header) => {
    const { warnings } = await driveOfFiles({ log: table(header, gpsS) });
    expect(warnings.join()).toContain(`--map time=${header}:gps-s`);
  },
);

test('a time that a spreadsheet cut to six digits is named as the cause', async () => {
  const { warnings } = await driveOfFiles({ log: table('time', () => '1.71055E+12') });
  expect(warnings.join()).toMatch(/"time" has lost its digits.*--map time=none/);
});
