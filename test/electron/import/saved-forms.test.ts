import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { simulateDrive } from '../../../shared/simulation/simulate-drive.ts';
import { logBytes } from '../../../shared/simulation/simulation-files.ts';
import { rmc, sentence } from '../../support/device-log.ts';
import { driveOfFiles, tableOf, windingDrive } from '../../support/logged-drive.ts';

const POINTS = windingDrive(60);
const CLEAN = {
  log: POINTS.map((p) => sentence(`HCHDM,${p.heading.toFixed(1)},M`) + rmc(p.t, { course: p.course.toFixed(1) }))
    .join('')
    .replaceAll('\r', ''),
  table: tableOf(
    'time,lat,lon,speed (km/h),course (°),Bx (µT),By (µT),Bz (µT),heading (rad)',
    (p) => [
      p.iso,
      p.lat.toFixed(7),
      p.lon.toFixed(7),
      ...[p.speed * 3.6, p.course, ...p.field, p.heading / 57.3].map((value) => value.toFixed(3)),
    ],
    { points: POINTS },
  ),
  gpx: `<?xml version="1.0"?>\n<gpx version="1.0"><trk><name>Tür</name><trkseg>\n${POINTS.map(
    (p) =>
      `<trkpt lat="${p.lat}" lon="${p.lon}"><time>${p.iso}</time><course>${p.course}</course><speed>${p.speed}</speed></trkpt>\n`,
  ).join('')}</trkseg></trk></gpx>\n`,
  pos: `%  UTC  latitude(deg) longitude(deg)  height(m)   Q  ns\n${POINTS.map(
    (p) =>
      `${p.iso.slice(0, 23).replaceAll('-', '/').replace('T', ' ')} ${p.lat.toFixed(9)} ${p.lon.toFixed(9)} 30.0000 5 9\n`,
  ).join('')}`,
};

const eachLine = (change) => (text) => text.replace(/.+/g, change);
const ANY_TEXT = {
  'a UTF-8 byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16 with its mark': (text) => iconv.encode(text, 'utf16le', { addBOM: true }),
  'big-endian UTF-16 with no mark': (text) => iconv.encode(text, 'utf16be'),
  'UTF-32': (text) => iconv.encode(text, 'utf32le', { addBOM: true }),
  'a Windows code page': (text) => iconv.encode(text, 'windows-1252'),
  'CR LF': (text) => text.replaceAll('\n', '\r\n'),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'CR CR LF': (text) => text.replaceAll('\n', '\r\r\n'),
  'no last line end': (text) => text.trimEnd(),
  'blank rows': (text) => text.replaceAll('\n', '\n\n  \n'),
  'zeros after a power cut': (text) => text + '\0'.repeat(4000),
  gzip: (text) => gzipSync(text),
  'gzip in two members': (text) => Buffer.concat([gzipSync(text.slice(0, 999)), gzipSync(text.slice(999))]),
  'gzip of UTF-16': (text) => gzipSync(iconv.encode(text, 'utf16le', { addBOM: true })),
};
const BANNER = '=~=~=~=~=~=~=~=~=~=~=~= PuTTY log 2024.03.15 12:00:00 =~=~=~=~=~=~=~=~=~=~=~=\n';
const cutOffRecord = (text) => text + text.trimEnd().split('\n').at(-1).slice(0, 30);
const FORMS = {
  log: {
    'a terminal banner': (text) => BANNER + text,
    'a time stamp before each line': (text) => {
      let line = 0;
      return eachLine((content) => `${new Date(Date.UTC(2024, 2, 15, 12, 0, line++ >> 1)).toISOString()} ${content}`)(
        text,
      );
    },
    'quoted lines': eachLine('"$&"'),
    'lower-case checksums': (text) => text.replace(/\*\w\w/g, (sum) => sum.toLowerCase()),
    'no checksums': (text) => text.replace(/\*\w\w/g, ''),
    'a cut-off last record': cutOffRecord,
  },
  table: {
    'a terminal banner': (text) => BANNER + text,
    'title rows': (text) => `Test drive,,,,,,,,\nDate,2024-03-15\nSpeed limit,50\n,,,,,,,,\n${text}`,
    'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replaceAll('.', ','),
    'quoted decimal commas': (text) => text.replace(/(?<=,)(-?\d+)\.(\d+)/g, '"$1,$2"'),
    tabs: (text) => text.replaceAll(',', '\t'),
    'quoted cells after spaces': eachLine((line) => `"${line.replaceAll(',', '", "')}"`),
    'quoted lines': eachLine('"$&"'),
    'a separator at the end of each row': eachLine('$&,'),
    'units in a row of their own': (text) =>
      text.replace(/.+/, 'time,lat,lon,speed,course,Bx,By,Bz,heading\n,deg,deg,km/h,deg,µT,µT,µT,rad'),
    'headers in capitals': (text) =>
      text.replace(/.+/, (header) => header.replace(/[a-z]/g, (letter) => letter.toUpperCase())),
    'typographic minus signs': (text) => text.replaceAll(',-', ',−'),
    'a row of totals': (text) => `${text}Total,1,2,3,4,5,6,7,8\n`,
    'the header again halfway': (text) => text.split('\n').toSpliced(30, 0, text.split('\n')[0]).join('\n'),
    'the newest row first': (text) =>
      [text.split('\n')[0], ...text.trimEnd().split('\n').slice(1).reverse(), ''].join('\n'),
    'Russian headers in their code page': (text) =>
      iconv.encode(text.replace('time,lat,lon,speed', 'время,широта,долгота,скорость'), 'windows-1251'),
    'Chinese headers in their code page': (text) =>
      iconv.encode(text.replace('time,lat,lon,speed', '时间,纬度,经度,速度').replaceAll('µ', 'u'), 'gbk'),
    'a cut-off last record': cutOffRecord,
  },
  gpx: {
    'a cut-off last record': (text) =>
      text.replace(/<\/trkseg>.*\n/, '<trkpt lat="-33.9" lon="18.4"><time>2024-03-16T00:'),
  },
  pos: { 'a cut-off last record': cutOffRecord },
};

const figures = ({ tracks, compass }) => ({ tracks, samples: compass?.samples });

describe.each(Object.entries(CLEAN))('a %s', (kind, clean) => {
  test.each(Object.entries({ ...ANY_TEXT, ...FORMS[kind] }))(
    'saved with %s gives the same figures',
    async (_, save) => {
      const expected = figures(await driveOfFiles({ clean }));
      expect(expected.tracks.receiver.length).toBe(60);
      expect(figures(await driveOfFiles({ saved: save(clean) }))).toEqual(expected);
    },
  );
});

test('a binary log that begins like a byte-order mark is not decoded as text', async () => {
  const options = { scenario: 'town', restS: 1, durationS: 10, gnssFormat: 'ubx', compassFormat: 'witmotion' } as const;
  const log = Buffer.concat([...logBytes(simulateDrive(options))]);
  const expected = figures(await driveOfFiles({ log }));
  expect(expected.samples.length).toBeGreaterThan(90);
  for (const mark of ['fffe', 'feff', 'efbbbf']) {
    const marked = Buffer.concat([Buffer.from(mark, 'hex'), log]);
    expect(figures(await driveOfFiles({ marked }, { encoding: 'windows-1251' }))).toEqual(expected);
  }
});
