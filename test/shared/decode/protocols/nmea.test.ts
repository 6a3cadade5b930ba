import { expect, test } from 'vitest';
import { StreamDecoder } from '../../../../shared/decode/protocols/stream/stream-decoder.ts';
import { FIX_QUALITY } from '../../../../shared/model/sink.ts';
import { decode, driveOf, KeepingSink, NOON_UTC_S, rmc, sentence } from '../../../support/device-log.ts';

const MOVING = '$GNRMC,120000.00,A,4807.0380,N,01131.0000,E,20.0,90.0,150324,,,A*4B';
const gga = (time: string) => sentence(`GPGGA,${time},4807.0380,N,01131.0000,E,4,12,0.8,500.0,M,47.0,M,,`);

test('a parked fix with an empty course stays, and has no course', () => {
  const { fixes } = decode('$GNRMC,120000.00,A,4807.0380,N,01131.0000,E,0.012,,150324,,,A,V*17\r\n');
  expect(fixes).toMatchObject([{ timeS: NOON_UTC_S, quality: FIX_QUALITY.single, courseDeg: Number.NaN }]);
  expect(fixes[0].latDeg).toBeCloseTo(48.1173, 9);
});

test('the same fix from two talkers is one epoch of one receiver', () => {
  const drive = driveOf(`${MOVING}\r\n$GPRMC,120000.00,A,4807.0380,N,01131.0000,E,20.0,90.0,150324,,,A*55\r\n`);
  expect(drive.tracks.receiver?.length).toBe(1);
  expect(drive.tracks.receiver?.speedMps[0]).toBeCloseTo(10.289, 3);
  expect(drive.tracks.receiver?.azimuthDeg[0]).toBe(90);
  expect(drive.warnings).toEqual([]);
});

test('epochs across the new year are a second apart when GGA comes ahead of RMC', () => {
  const stamps = [
    ['235958', '311224'],
    ['235959', '311224'],
    ['000000', '010125'],
  ];
  const log = stamps.flatMap(([time, date]) => [
    gga(time),
    sentence(`GPRMC,${time},A,4807.0380,N,01131.0000,E,5,10,${date},,`),
  ]);
  const midnightS = Date.UTC(2025, 0, 1) / 1000;
  const { receiver } = driveOf([gga('235957'), ...log, gga('000001')]).tracks;
  expect([...(receiver?.timeS ?? [])]).toEqual([-3, -2, -1, 0, 1].map((offsetS) => midnightS + offsetS));
});

test('ten epochs a second stay ten, however the tenths are written or repeated', () => {
  const log = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((tenth) => [
    gga(`120000.${tenth}`),
    sentence(`GPRMC,120000.${tenth}0,A,4807.0380,N,01131.0000,E,5,10,150324,,`),
    gga(`120000.${tenth}00`),
  ]);
  const offsetsS = decode(log).fixes.map(({ timeS }) => Math.round((timeS - NOON_UTC_S) * 1000));
  expect(offsetsS).toEqual([0, 100, 200, 300, 400, 500, 600, 700, 800, 900]);
});

test.each([
  'GPRMC,120000,A,4807,0380,N,01131,0000,E,20,0,90,0,150324,,',
  'GPRMC,120000,A,4807.0380,N,01131.0000,E,20,5,90,150324,,',
  'GPGGA,120000,4807,0380,N,01131,0000,E,1,08,0,9,545,4,M,46,9,M,,',
  'GPGGA,120000,4807.0380,N,01131.0000,E,1,08,0,9,545.4,M,46.9,M,,',
  'GPVTG,90,5,T,,M,20,0,N,37,0,K',
  'HCHDG,123,4,,,,',
  'HCHDT,123,4,T',
])('decimal commas are rejected and counted: %s', (body) => {
  const sink = decode(sentence(body));
  expect([...sink.fixes, ...sink.samples]).toEqual([]);
  expect(sink.tally().skipped['malformed message'].count).toBe(1);
});

test.each([
  [`2024-03-15T12:00:00.250Z ${MOVING}`, 0.25],
  [`[2024-03-15 13:00:00,250+01:00] ${MOVING}`, 0.25],
  [`\\s:r1,c:1710504001*00\\${MOVING}`, 1],
  [`NMEA,${MOVING},1710504000250`, 0.25],
  [`1710504000.250,"${MOVING}"`, 0.25],
  [`12:00:00.250 -> ${MOVING}`, 43200.25 - NOON_UTC_S],
])("a logger's stamp leaves the fix as it is and gives its arrival: %s", (line, delayS) => {
  const [fix] = decode(`${line}\n`).fixes;
  expect({ ...fix, hostS: Number.NaN }).toEqual(decode(`${MOVING}\n`).fixes[0]);
  expect(fix.hostS - NOON_UTC_S).toBeCloseTo(delayS, 5);
});

test('VTG, GNS, GLL, GST, GSA and ZDA merge into one epoch', () => {
  const [fix] = decode(
    [
      'GNGNS,120000.00,4807.0380,S,01131.0000,W,RRN,14,,500.0,47.0,,',
      'GNVTG,45.5,T,,M,,N,36.0,K,D',
      'GNGLL,4807.04,S,01131.00,W,120000.00,A,D',
      'GNGSA,A,3,01,02,,,,,,,,,,,1.9,1.1,1.5',
      'GNGST,120000.00,1.0,2.0,1.0,30,0.5,0.5,3.0',
      'GNZDA,120000.00,15,03,2024,00,00',
    ].map(sentence),
  ).fixes;
  expect(fix).toMatchObject({ timeS: NOON_UTC_S, dated: true, courseDeg: 45.5, heightM: 547, satellites: 14 });
  expect(fix).toMatchObject({ hdop: 1.1, quality: FIX_QUALITY.rtkFixed });
  expect([fix.latDeg, fix.lonDeg, fix.speedMps, fix.sigmaPositionM]).toEqual(
    [-48.1173, -11.516667, 10, 0.5].map((value) => expect.closeTo(value, 6)),
  );
});

test('a void fix gives no position, whatever its fields hold', () => {
  const { fixes } = decode(sentence('GPRMC,120000,V,4807.0380,N,01131.0000,E,20,90,150324,,'));
  expect(fixes).toMatchObject([{ quality: FIX_QUALITY.none, latDeg: Number.NaN, speedMps: Number.NaN }]);
});

test('the sky joins the systems and marks the satellites in use', () => {
  const log = [
    'GNGSA,A,3,05,70,,,,,,,,,,,1.9,1.1,1.5',
    'GPGSV,1,1,02,05,40,083,46,07,10,300,',
    'GLGSV,1,1,01,70,55,010,38',
  ];
  expect(decode(log.map(sentence)).satellites).toEqual([
    { satellite: 'G05', elevationDeg: 40, azimuthDeg: 83, cn0DbHz: 46, used: true },
    { satellite: 'G07', elevationDeg: 10, azimuthDeg: 300, cn0DbHz: Number.NaN, used: false },
    { satellite: 'R06', elevationDeg: 55, azimuthDeg: 10, cn0DbHz: 38, used: true },
  ]);
});

test('a wrong checksum and a cut line are counted; a lower-case or absent checksum is read', () => {
  const sink = decode([
    `${MOVING.replace('4B', '4b')}\n`,
    rmc(1).replace(/\*../, ''),
    rmc(2).replace('20.0', '21.0'),
    rmc(3),
    rmc(4).slice(0, 52),
  ]);
  expect(sink.fixes.map(({ timeS }) => timeS - NOON_UTC_S)).toEqual([0, 1, 3]);
  expect(sink.tally().skipped).toMatchObject({ 'bad checksum': { count: 1 }, 'cut short': { count: 1 } });
});

test('arrival times show when VTG comes ahead of its GGA', () => {
  const sink = new KeepingSink();
  const decoder = new StreamDecoder(sink);
  for (const second of [0, 1, 2, 3]) {
    decoder.push(Buffer.from(sentence(`GPVTG,${10 * second},T,,M,9,N,,K`)), second);
    decoder.push(Buffer.from(gga(`12000${second}`)), second + 0.04);
  }
  decoder.finish();
  expect(sink.fixes.slice(1).map(({ courseDeg }) => courseDeg)).toEqual([10, 20, 30]);
});

test('a prompt decoder hands over an epoch with its last sentence', () => {
  const sink = new KeepingSink();
  const decoder = new StreamDecoder(sink, { prompt: true });
  for (const second of [0, 1, 2]) decoder.push(Buffer.from(rmc(second) + gga(`12000${second}`)), second);
  expect(sink.fixes.map(({ heightM, courseDeg }) => [heightM, courseDeg])).toEqual(Array(3).fill([547, 90]));
});

test.each([
  [
    'GPRMC,120000.00,A,4807.0380,N,01131.0000,E,20.0,90.0,150324,999.9,E,A',
    { courseDeg: 90, variationDeg: Number.NaN },
  ],
  ['GPRMC,120000.00,A,4807.0380,N,01131.0000,E,20.0,90.0,150324,3.1,X,A', { courseDeg: 90, variationDeg: Number.NaN }],
  ['GPRMC,120000.00,A,4807.0380,N,01131.0000,E,20.0,999.9,150324,,,A', { courseDeg: Number.NaN }],
  ['GPRMC,120000.00,A,4807.0380,N,01131.0000,E,999.9,nan,150324,,,A', { speedMps: Number.NaN }],
  ['GPRMC,120000.00,A,4807.0380,N,01131.0000,E,20.0,90.0,150324,,,A,V,7', { courseDeg: 90 }],
  ['GPGGA,120000.00,4807.0380,N,01131.0000,E,1,08,inf,545.4,M,nan,M,,', { hdop: Number.NaN, heightM: 545.4 }],
  ['GPGGA,120000.00,4807.0380,N,01131.0000,E,1,-1,99.99,1789.0,f,,,,', { satellites: Number.NaN, heightM: Number.NaN }],
  ['GPGGA,120000.00,4807.0380,N,-01131.0000,E,1,08,0.9,545.4,M,,,,', { lonDeg: expect.closeTo(-11.5167, 4) }],
])('one odd field costs only itself: %s', (body, expected) => {
  const sink = decode(sentence(body));
  expect(sink.fixes).toMatchObject([{ latDeg: expect.closeTo(48.1173, 4), ...expected }]);
  expect(sink.tally().skipped).toEqual({});
});

test('a GSA of 20 slots gives its HDOP, and GSV the mean strength', () => {
  const { fixes } = decode([
    rmc(0),
    sentence('GNGSA,A,3,3,7,9,14,16,21,27,30,31,205,209,214,66,71,80,,,,,,1.3,0.7,1.1'),
    sentence('GPGSV,1,1,03,03,40,083,46,07,17,308,41,09,07,344,'),
  ]);
  expect(fixes).toMatchObject([{ hdop: 0.7, cn0DbHz: 43.5 }]);
});

test('one fix whose GGA lacks the fraction of the second is one epoch, but a 5 Hz receiver at rest has five', () => {
  const gga = (time: string) => sentence(`GPGGA,${time},4807.00000,N,01131.00000,E,1,08,0.9,545.4,M,,,,`);
  expect(decode([gga('120000'), rmc(0.2), gga('120001'), rmc(1.2)]).fixes.map(({ timeS }) => timeS % 60)).toEqual(
    [0.2, 1.2].map((timeS) => expect.closeTo(timeS, 3)),
  );
  const fifths = [0, 0.2, 0.4, 0.6, 0.8];
  expect(
    decode(fifths.flatMap((second) => [gga(`12000${second.toFixed(2)}`), rmc(second + 0.001)])).fixes,
  ).toHaveLength(5);
});

test('VHW is the compass only when no other sentence is', () => {
  const vhw = sentence('IIVHW,50.0,T,33.8,M,5.1,N,,K');
  expect([...driveOf([vhw, rmc(0), vhw, rmc(1)]).compass.samples.headingDeg]).toEqual([33.8, 33.8]);
  const both = driveOf([vhw, sentence('HCHDM,34.2,M'), vhw, rmc(0), vhw, rmc(1)]);
  expect([both.compass.source.name, both.sources.compasses, both.warnings]).toEqual(['HCHDM', ['IIVHW', 'HCHDM'], []]);
});
