import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { openInputs } from '../../../../electron/import/open-inputs.ts';
import { chooseHeading, compassHeadingsDeg } from '../../../../shared/compass/heading.ts';
import { buildDrive } from '../../../../shared/drive/build-drive.ts';
import { driveOfFiles, largestError, RAD, START_S, tableOf, windingDrive } from '../../../support/logged-drive.ts';
import { findCorpus } from '../../../support/prerequisites.ts';

const corpus = findCorpus();
const POINTS = windingDrive();
const truth = (key) => POINTS.map((point) => point[key]);
const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])));
/** Of a phone that lies flat with its top forward. */
const headingsOf = ({ compass }) =>
  compassHeadingsDeg(
    compass.samples,
    chooseHeading(compass, { heading: 'auto', axes: { forward: '+y', down: '-z' }, profile: null }),
  );

test.each([
  ['android', 'false', 1],
  ['ios', 'false', -1],
  ['ios', 'true', 1],
])('a Sensor Logger export from %s, standardised: %s', async (platform, standardised, sign) => {
  const sensor = (zyx) => tableOf('time,seconds_elapsed,z,y,x', (p) => [`${p.utc}000000000`, p.t, ...zyx(p)]);
  const drive = await driveOfFiles({
    'trip.zip': zipOf({
      'Metadata.csv': `version,device name,platform,sensors,standardisation\n3,"A, phone",${platform},Gravity|Location,${standardised}`,
      'Location.csv': tableOf('time,seconds_elapsed,speed,bearing,longitude,latitude', (p) => [
        `${p.utc}000000000`,
        p.t,
        p.speed,
        p.course,
        p.lon,
        p.lat,
      ]),
      'Magnetometer.csv': sensor(({ field: [forward, right, down] }) => [-down, forward, right]),
      'MagnetometerUncalibrated.csv': sensor(() => [300.5, 1, 2]),
      'Gravity.csv': sensor(() => [sign * 9.81, 0, 0]),
      'AccelerometerUncalibrated.csv': sensor(() => [sign, 0, 0]),
      'Gyroscope.csv': sensor(() => [10 * RAD, 0, 0]),
      'Orientation.csv': tableOf('time,seconds_elapsed,yaw,pitch,roll', (p) => [`${p.utc}000000000`, p.t, 1.5, 0, 0]),
    }),
  });
  expect(drive.sources.compasses).toEqual(['Magnetometer.csv']);
  expect(largestError(headingsOf(drive), truth('heading'), 360)).toBeLessThan(1e-6);
  const [{ source, samples }] = drive.inertial;
  expect(source.name).toBe('Magnetometer.csv');
  expect([samples.rateZ.find(Boolean), samples.accelerationZ.find(Boolean)]).toEqual([expect.closeTo(10, 9), 9.80665]);
});

test('a phyphox export has its date from meta/time.csv', async () => {
  const semicolons = (header, row) => tableOf(header, row, { separator: ';' }).replace(/(\d)\.(\d)/g, '$1,$2');
  const drive = await driveOfFiles({
    'walk.zip': zipOf({
      'walk/meta/time.csv': `"event";"experiment time";"system time"\n"START";0,0E0;${START_S},000\n"PAUSE";2,0E2;${START_S + 200},000\n`,
      'walk/Location.csv': semicolons('"Time (s)";"Latitude (°)";"Longitude (°)"', (p) => [p.t, p.lat, p.lon]),
      'walk/Magnetometer.csv': semicolons('"Time (s)";"X (µT)";"Y (µT)";"Z (µT)"', (p) => [
        p.t,
        p.field[1],
        p.field[0],
        -p.field[2],
      ]),
    }),
  });
  expect([drive.dated, drive.tracks.receiver.timeS[5], drive.compass.samples.timeS[5]]).toEqual([
    true,
    START_S + 5,
    START_S + 5,
  ]);
  expect(largestError(headingsOf(drive), truth('heading'), 360)).toBeLessThan(1e-6);
});

test.skipIf(!corpus).each(['sensorlogger-zurich', 'phyphox-walk'])(
  '%s gives what an independent reader found',
  async (set) => {
    const expected = JSON.parse(readFileSync(`${corpus}/logs/${set}/expected.json`, 'utf8'));
    const drive = buildDrive(await openInputs([`${corpus}/logs/${set}/${expected.file}`]));
    const { receiver } = drive.tracks;
    expect([receiver.length, receiver.latDeg[0]]).toEqual([expected.fixes, expected.firstFix.latDeg]);
    expect([drive.compass.samples.length, drive.inertial[0].source.rateUnit]).toEqual([
      expected.magnetometer.samples,
      'deg/s',
    ]);
    const { fieldX, fieldY, fieldZ } = drive.compass.samples;
    expect([fieldX[0], fieldY[0], fieldZ[0]]).toEqual(expected.magnetometer.first.map((ut) => expect.closeTo(ut, 3)));
  },
);

/** The parts that ECMA-376 asks of a workbook. A cell is text, a number, or a number in a list to be styled as a date. */
function workbookOf(sheets: Record<string, unknown[][]>) {
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const cell = (value, at) => {
    if (typeof value === 'string') return `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
    return `<c r="${at}"${Array.isArray(value) ? ' s="1"' : ''}><v>${value}</v></c>`;
  };
  const row = (cells, r) =>
    `<row r="${r + 1}">${cells.map((value, c) => cell(value, `${'ABCDEFGH'[c]}${r + 1}`)).join('')}</row>`;
  const names = Object.keys(sheets);
  return zipOf({
    '[Content_Types].xml': '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>',
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relations}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Type="${relations}/worksheet" Target="worksheets/sheet${i}.xml"/>`).join('')}<Relationship Id="s" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${main}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/sheet${i}.xml`,
        `<worksheet ${main}><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`,
      ]),
    ),
  });
}

describe('a workbook', () => {
  const days = ({ utc }) => utc / 86_400 + 25_569;

  test('is read from its sheets, under a title, with dates and times as a spreadsheet keeps them', async () => {
    const drive = await driveOfFiles({
      'trip.xlsx': workbookOf({
        Notes: [['Driver', 'A']],
        GNSS: [
          ['Test of 15 March'],
          [],
          ['Date', 'Time', 'Lat', 'Lon', 'Speed', 'Course'],
          ...POINTS.map((p) => [[Math.floor(days(p))], [days(p) % 1], p.lat, p.lon, p.speed * 3.6, p.course]),
        ],
        Compass: [['Timestamp', 'Heading'], ...POINTS.map((p) => [[days(p)], p.heading])],
      }),
    });
    expect([...drive.tracks.receiver.timeS]).toEqual(truth('utc'));
    expect(largestError(drive.tracks.receiver.speedMps, truth('speed'))).toBeLessThan(1e-9);
    expect([[...drive.compass.samples.timeS], [...drive.compass.samples.headingDeg]]).toEqual([
      truth('utc'),
      truth('heading'),
    ]);
  });

  test('with unknown columns asks for a mapping, and obeys it', async () => {
    const files = { 'a.xlsx': workbookOf({ Sheet1: [['t', 'hdng_b'], ...POINTS.map((p) => [p.t, p.heading])] }) };
    await expect(driveOfFiles(files)).rejects.toThrow(/none of its columns \(t, hdng_b\)/);
    const { compass } = await driveOfFiles(files, { mapping: { columns: { heading: { column: 'hdng_b' } } } });
    expect([...compass.samples.headingDeg]).toEqual(truth('heading'));
  });

  test('that is cut off says so', async () => {
    const whole = workbookOf({ Sheet1: [['t', 'heading'], ...POINTS.map((p) => [p.t, p.heading])] });
    await expect(driveOfFiles({ 'a.xlsx': whole.subarray(0, 1500) })).rejects.toThrow(/a.xlsx is a damaged workbook/);
  });
});

describe('a compass in a GPX extension', () => {
  const gpxOf = (extensions) =>
    `<gpx version="1.1"><trk><trkseg>${POINTS.map((p) => `<trkpt lat="${p.lat}" lon="${p.lon}"><time>${p.iso}</time><extensions>${extensions(p)}</extensions></trkpt>`).join('\n')}</trkseg></trk></gpx>`;

  test.each([
    (p) => `<compass>${p.heading}</compass><compass_accuracy>3</compass_accuracy>`,
    (p) => `<osmand:speed>${p.speed}</osmand:speed><osmand:heading>${p.heading}</osmand:heading>`,
    (p) => `<speed>${p.speed}</speed><bearing>${p.course}</bearing><heading>${p.heading}</heading>`,
  ])('is read with its point’s time', async (extensions) => {
    const { samples } = (await driveOfFiles({ 'a.gpx': gpxOf(extensions) })).compass;
    expect([[...samples.timeS], [...samples.headingDeg]]).toEqual([truth('utc'), truth('heading')]);
  });

  test('is not a heading that may be the course', async () => {
    expect((await driveOfFiles({ 'a.gpx': gpxOf((p) => `<heading>${p.course}</heading>`) })).compass).toBeNull();
  });
});
