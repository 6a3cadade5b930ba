import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeMappings } from '../../../../shared/decode/tables/mapping/mapping.ts';
import { openTable } from '../../../../shared/decode/tables/open-table.ts';
import { readTable } from '../../../../shared/decode/tables/read-table.ts';
import { KeepingSink, sentence } from '../../../support/device-log.ts';
import { driveOfFiles, largestError, RAD, START_S, tableOf, windingDrive } from '../../../support/logged-drive.ts';

function read(text, mapping = undefined, chunkBytes = 1 << 20) {
  const bytes = Buffer.from(text);
  const chunks = () =>
    Array.from({ length: Math.ceil(bytes.length / chunkBytes) }, (_, i) =>
      bytes.subarray(i * chunkBytes, (i + 1) * chunkBytes),
    );
  const table = openTable('log.csv', chunks, mapping);
  const sink = new KeepingSink();
  if (table && !table.plan.problem) readTable(table, sink);
  return {
    plan: table?.plan,
    fixes: sink.fixes,
    samples: sink.samples,
    warnings: [...sink.warnings].join('\n'),
    skipped: sink.tally().skipped,
  };
}

test('a speed with nothing to check it against is asked, and the answer is obeyed', () => {
  const text = 'time,speed,course\n1,10,90\n2,10,91\n';
  const { plan, warnings } = read(text);
  expect(warnings).toContain(
    'What is the unit of "speed"? Assumed: m/s. If it is km/h, correct the mapping (--map speed=speed:km/h)',
  );
  const knots = plan.questions[0].answers.find(({ label }) => label === 'knots');
  const answered = read(text, mergeMappings(plan.mapping, knots.mapping));
  expect(answered.fixes[0].speedMps).toBeCloseTo(5.1444, 4);
  expect(answered.warnings).toBe('');
});

test('a unit is settled by the drive that follows hours at rest, and is named', () => {
  const parked = Array.from({ length: 60_000 }, (_, i) => `${START_S - 60_000 + i},-33.9,18.4,0`).join('\n');
  const points = windingDrive(3000);
  const { fixes, warnings } = read(
    tableOf(`t,lat,lon,speed\n${parked}`, (p) => [p.utc, p.lat, p.lon, p.speed * 3.6], { points }),
  );
  expect(fixes.at(-1).speedMps).toBeCloseTo(points.at(-1).speed, 9);
  expect(warnings).toContain('"speed": km/h, which agrees with the positions');
});

test('a header whose unit the positions contradict is overruled aloud, unless the user gave the unit', () => {
  const text = tableOf('t,lat,lon,speed_mps', (p) => [p.utc, p.lat, p.lon, p.speed * 3.6]);
  const { warnings, fixes } = read(text);
  expect(warnings).toContain('The header says m/s, but the positions show km/h');
  expect(fixes[0].speedMps).toBeCloseTo(12, 9);
  expect(read(text, { columns: { speed: { column: 'speed_mps', unit: 'm/s' } } }).fixes[0].speedMps).toBeCloseTo(
    43.2,
    9,
  );
});

test('small angles are asked about, unless the track shows that they are degrees', () => {
  expect(read('t,heading\n1,2.51\n2,2.52\n').warnings).toMatch(/What is the unit of "heading"/);
  const north = Array.from({ length: 30 }, (_, t) => `${t},${48 + t * 1e-4},${11 + t * 5e-6},1.9`).join('\n');
  expect(read(`t,lat,lon,course\n${north}\n`).fixes[0].courseDeg).toBe(1.9);
});

test('day or month first is asked, unless a day above 12 or midnight settles it', () => {
  const firstDay = (dates, mapping) => {
    const { samples, warnings } = read(`time,heading\n${dates.map((date) => `${date},90`).join('\n')}\n`, mapping);
    return [new Date(samples[0].hostS * 1000).toISOString().slice(0, 10), /day or the month/.test(warnings)];
  };
  expect(firstDay(['01/02/2024 10:00:00'])).toEqual(['2024-02-01', true]);
  expect(firstDay(['01/02/2024 10:00:00'], { dateOrder: 'month-first' })).toEqual(['2024-01-02', false]);
  expect(firstDay(['01/13/2024 10:00:00'])).toEqual(['2024-01-13', false]);
  expect(firstDay(['01/02/2024 23:59:59', '01/03/2024 00:00:00'])).toEqual(['2024-01-02', false]);
});

test.each([
  ['2024-03-15T12:00:01.5Z', 1.5],
  ['2024-03-15 17:30:01,5+05:30', 1.5],
  ['2024/03/15 07:00:01 -0500', 1],
  ['2024-03-15 13:00:01.250 UTC+01:00', 1.25],
  ['15 Mar 2024 12:00:01', 1],
  ['"March 15, 2024 12:00:01 PM"', 1],
  ['15-Mar-24 12:00:01:050', 1.05],
  ['20240315T120001Z', 1],
  ['20240315_120001', 1],
  ['1710504001500', 1.5],
])('%s is read as a time', (time, afterNoonS) => {
  expect(read(`time;heading\n${time};90\n`).samples[0].hostS).toBeCloseTo(
    Date.UTC(2024, 2, 15, 12) / 1000 + afterNoonS,
    5,
  );
});

test('a time with no zone is said to be taken as UTC, and can be given one', () => {
  const text = 'time,heading\n2024-03-15 14:00:00,90\n';
  expect(read(text).warnings).toContain('names no time zone');
  expect(read(text, { utcOffsetH: 2 }).samples[0].hostS).toBe(Date.UTC(2024, 2, 15, 12) / 1000);
});

test('empty cells, −1 and a position of zero are unknown, never north or a place', () => {
  const { fixes, samples, skipped } = read(
    't,lat,lon,speed_mps,course,compass\n1,0,0,-1,-1,\n2,48.1,11.1,0,,NaN\n3,48.1,11.1,-1,-1,#REF!\n4,48.1,11.1,5,90,45\n',
  );
  expect(fixes.map(({ timeS, speedMps, courseDeg }) => [timeS, speedMps, courseDeg])).toEqual([
    [2, 0, NaN],
    [3, NaN, NaN],
    [4, 5, 90],
  ]);
  expect(samples.map(({ headingDeg }) => headingDeg)).toEqual([45]);
  expect(skipped['cell that is not a number'].count).toBe(1);
});

test('a fix that is repeated beside a faster compass counts once', () => {
  const points = windingDrive(50, 0.1);
  const held = (i) => points[i - (i % 10)];
  const { fixes, samples } = read(
    tableOf(
      't,lat,lon,speed_mps,course,compass',
      (p, i) => [p.utc, held(i).lat, held(i).lon, held(i).speed, held(i).course, p.heading],
      { points },
    ),
  );
  expect([fixes.length, samples.length]).toEqual([5, 50]);
});

test('a sample that is both a sentence and columns counts once', () => {
  const { samples } = read(tableOf('t,heading,raw', (p) => [p.utc, 45, `"${sentence('HCHDM,45.0,M')}"`]));
  expect(samples.map(({ hostS }) => hostS)).toEqual(windingDrive().map(({ utc }) => utc));
});

test('a stray quote, a broken row and a cut-off last row cost only themselves', () => {
  const lines = tableOf('t,note,heading', (p) => [p.t, 'ok', p.heading.toFixed(3)]).split('\n');
  lines[10] = '9,"half,1.000';
  lines[20] = '19,ok20,ok,1.000';
  const { samples, skipped } = read(lines.join('\n').slice(0, -3));
  expect(samples).toHaveLength(197);
  expect(Object.keys(skipped).sort()).toEqual([
    'cut-off last row',
    'overlong row or stray quote',
    'wrong number of cells',
  ]);
});

test('columns with no header can be mapped by number, and others turned off', () => {
  const text = tableOf('', (p) => [p.utc, p.lat, p.lon, p.heading]).trimStart();
  const columns = {
    time: { column: '#1' },
    latitude: { column: '#2' },
    longitude: { column: '#3' },
    heading: { column: '#4' },
  };
  expect(read(text).plan.problem).toMatch(/none of its columns \(#1, #2, #3, #4\)/);
  expect(read(text, { columns }).fixes).toHaveLength(200);
  expect(read(`t,lat,lon,heading\n${text}`, { columns: { heading: null } }).samples).toEqual([]);
  expect(read(text, { columns: { latitude: columns.latitude } }).plan.problem).toMatch(/no column for longitude/);
});

test('the tilt comes from an attitude row by row, but from acceleration only as its mean', async () => {
  const pitchRad = (p) => 0.2 * Math.sin(p.t);
  const attitude = read(
    tableOf('t,mx,my,mz,roll_deg,pitch_deg', (p) => [p.t, ...p.field, 0, pitchRad(p) / RAD]),
  ).samples;
  expect(
    largestError(
      attitude.map(({ downX }) => downX),
      windingDrive().map((p) => -Math.sin(pitchRad(p))),
    ),
  ).toBeLessThan(1e-9);
  const { compass } = await driveOfFiles({
    field: tableOf('t,mx,my,mz', (p) => [p.t, ...p.field]),
    imu: tableOf('t,ax,ay,az', (p, i) => [p.t, 0, i % 2 ? 3 : -3, -9.81]),
  });
  expect(new Set(compass.samples.downZ)).toEqual(new Set([1]));
});

const SOUND = tableOf(
  'time,lat,lon,speed,course,note,heading',
  (p) => [p.iso, p.lat, p.lon, p.speed, p.course, '"é, ""so""\r\non"', p.heading.toFixed(2)],
  { points: windingDrive(40) },
);

test('the complete mapping that was guessed reads the same, with nothing left to guess', () => {
  const first = read(SOUND);
  expect(read(SOUND, first.plan.mapping)).toMatchObject({ fixes: first.fixes, samples: first.samples, warnings: '' });
});

test('any chunk size gives the same', () => {
  const { fixes, samples } = read(SOUND);
  expect(fixes).toHaveLength(40);
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 300 }),
      (size) => void expect(read(SOUND, undefined, size)).toMatchObject({ fixes, samples }),
    ),
    { numRuns: 20 },
  );
});

test('after a splice of any bytes, the rows that follow are read', () => {
  const bytes = Buffer.from(tableOf('time,lat,lon,speed_mps,course', (p) => [p.iso, p.lat, p.lon, p.speed, p.course]));
  const damage = fc.tuple(
    fc.integer({ min: 3000, max: 8000 }),
    fc.integer({ min: 0, max: 500 }),
    fc.uint8Array({ maxLength: 300, size: 'max' }),
  );
  fc.assert(
    fc.property(damage, ([at, lost, noise]) => {
      const { fixes } = read(Buffer.concat([bytes.subarray(0, at), noise, bytes.subarray(at + lost)]));
      expect(fixes.length).toBeGreaterThan(190);
      expect(fixes.at(-1).timeS).toBe(START_S + 199);
    }),
  );
});

test('no cells under known headers make it crash', () => {
  const header = fc.constantFrom(
    'time',
    'date',
    'utc',
    'week',
    'tow',
    'lat',
    'lon',
    'speed',
    'heading',
    'yaw',
    'vx',
    'vy',
    'vz',
    'x',
    'y',
    'z',
    'mx',
    'my',
    'fix_type',
    'roll',
    'pitch',
    'qw',
    'qx',
    'qy',
    'qz',
    '',
  );
  const cell = fc.oneof(
    fc.double().map(String),
    fc.integer().map(String),
    fc.string(),
    fc.constantFrom('', '1:2:3', '31/02/24', '$GPGGA,1*00', '1e308'),
  );
  fc.assert(
    fc.property(
      fc.array(header, { minLength: 1, maxLength: 12 }),
      fc.array(cell, { maxLength: 90, size: 'max' }),
      (headers, cells) => {
        const body = cells.map((text, i) => text + ((i + 1) % headers.length ? ';' : '\n')).join('');
        const { fixes } = read(`${headers.join(';')}\n${body}`);
        expect(fixes.every(({ timeS, latDeg }) => Number.isFinite(timeS) && !(Math.abs(latDeg) > 90))).toBe(true);
      },
    ),
    { numRuns: 300 },
  );
});
