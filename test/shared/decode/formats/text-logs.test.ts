import { describe, expect, test } from 'vitest';
import { expandCompactRinex } from '../../../../shared/decode/formats/hatanaka/expand.ts';
import { pack, START_S } from '../../../support/logs/packing.ts';
import { readLog } from '../../../support/logs/read-log.ts';

const near = (value: number) => expect.closeTo(value, 2);

describe('NMEA 2000', () => {
  const hex = (bytes: Buffer, gap: string) => bytes.toString('hex').replace(/(..)(?!$)/g, `$1${gap}`);
  const radians = (angleDeg: number) => (angleDeg * Math.PI * 1e4) / 180;
  const solution = (second: number) =>
    pack('BHIqqqBBBhhiB', 0, 19675, (80000 + second) * 1e4, 423n * 10n ** 15n, -711n * 10n ** 15n, 1e7, 0x40, 0, 9, 80);
  /** Each second a full solution, a magnetic course of 100°, and a heading of 90° with 2° of deviation and 14° west. */
  const messages = [0, 1, 2].flatMap((second): [number, number, Buffer][] => [
    [second, 129029, solution(second)],
    [second, 129026, pack('BBHHH', 0, 0xfd, radians(100), 500, 0xffff)],
    [second, 127250, pack('BHhhB', 0, radians(90), radians(2), radians(-14), 0xfd)],
  ]);
  const frames = messages.flatMap(([second, pgn, data]) => {
    const id = ((2 << 26) | (pgn << 8) | 35).toString(16).padStart(8, '0');
    if (data.length === 8) return [{ second, id, data }];
    const stream = Buffer.concat([pack('B', data.length), data, Buffer.alloc(7, 0xff)]);
    return Array.from({ length: 7 }, (_, i) => ({
      second,
      id,
      data: Buffer.concat([pack('B', (second << 5) | i), stream.subarray(7 * i, 7 * i + 7)]),
    }));
  });
  const candump = frames.map(({ second, id, data }) => `(${START_S + second}.000000) can0 ${id}#${hex(data, '')}`);

  test.each([
    [
      'CANboat',
      messages.map(([s, pgn, data]) => `2023-11-14-22:13:2${s}.000,2,${pgn},35,255,${data.length},${hex(data, ',')}`),
    ],
    ['candump -l', candump],
    [
      'candump -ta',
      frames.map(({ second, id, data }) => ` (${START_S + second}.0)  can0  ${id}   [8]  ${hex(data, ' ')}`),
    ],
    [
      'Yacht Devices, across midnight by its own clock',
      frames.map(
        ({ second, id, data }) => `${['23:59:59', '00:00:00', '00:00:01'][second]}.000 R ${id} ${hex(data, ' ')}`,
      ),
    ],
    ['Actisense', messages.map(([s, pgn, data]) => `A22132${s}.000 23FF2 ${pgn.toString(16)} ${hex(data, '')}`)],
  ])('as %s writes it', async (_, lines) => {
    const { fixes, compasses, warnings } = await readLog(`${lines.join('\r\n')}\r\n`);
    expect(warnings).toBe('');
    expect(fixes['N2K 35'].map(({ timeS }) => timeS - START_S)).toEqual([0, 1, 2]);
    expect(fixes['N2K 35'][1]).toMatchObject({ latDeg: near(42.3), lonDeg: near(-71.1), quality: 5, satellites: 9 });
    expect(fixes['N2K 35'][1]).toMatchObject({ speedMps: near(5), courseDeg: near(86) });
    expect(compasses['N2K 35'][0]).toMatchObject({ headingDeg: near(92), variationDeg: near(-14) });
  });

  test('a heading that states no north is taken as magnetic, and that is said', async () => {
    const { compasses, warnings } = await readLog(candump.join('\n').replace(/(9f11223#\w+)fd$/gm, '$1ff'));
    expect(compasses['N2K 35'][0]).toMatchObject({ headingDeg: near(92), source: { headingReference: 'magnetic' } });
    expect(warnings).toContain('magnetic or true');
  });

  test('a message that has lost a frame is dropped', async () => {
    expect((await readLog(candump.toSpliced(2, 1).join('\n'))).fixes['N2K 35']).toHaveLength(2);
  });

  test('without stamps, the times on the bus are the clock', async () => {
    const { fixes, warnings } = await readLog(
      frames.map(({ id, data }) => `  can0  ${id}   [8]  ${hex(data, ' ')}\n`).join(''),
    );
    expect(fixes['N2K 35'].map(({ timeS }) => timeS - START_S)).toEqual([0, 1, 2]);
    expect(warnings).toMatch(/no time stamps/);
  });
});

describe('GnssLogger', () => {
  const OLD =
    '# Version: 1.4.0.0, Platform: N\n# Fix,Provider,Latitude,Longitude,Altitude,Speed,Accuracy,(UTC)TimeInMs\n';

  test('version 1 has other names and no bearing', async () => {
    const { fixes } = await readLog(
      `${OLD}Fix,gps,37.4,-122.1,-33,2.5,3,1467321969000\nFix,network,37,-122,0,0,900,1467321969500\n`,
    );
    expect(fixes).toMatchObject({ GPS: [{ timeS: 1467321969, latDeg: 37.4, speedMps: 2.5, courseDeg: Number.NaN }] });
    expect(Object.keys(fixes)).toEqual(['GPS']);
  });

  test('semicolons and decimal commas are read, and a cell that is no number is told', async () => {
    const { fixes, warnings } = await readLog(
      `${OLD}Fix;gps;37,4;-122,1;0;2;3;1467321969000\nFix;gps;37,4;x;0;2;3;1467321970000\n`,
    );
    expect(fixes.GPS).toMatchObject([{ latDeg: 37.4, lonDeg: -122.1 }]);
    expect(warnings).toMatch(/damaged/);
  });

  test('the sentences serve where the receiver has no Fix rows', async () => {
    const sentence = '$GPRMC,092000.00,A,4442.00000,N,06336.00000,W,19.438,20.00,140524,,,A*72';
    const { fixes } = await readLog(`${OLD}NMEA,${sentence},1715678400000\n`);
    expect(Object.values(fixes)).toMatchObject([[{ timeS: 1715678400, courseDeg: 20 }]]);
  });

  test("sensors keep step with the fixes by the time since boot, though the phone's clock is 40 s wrong", async () => {
    const { fixes, compasses } =
      await readLog(`# Fix,Provider,LatitudeDegrees,LongitudeDegrees,UnixTimeMillis,elapsedRealtimeNanos
OrientationDeg,1700000040000,5000000000,90,0,0
Fix,GPS,42.3,-71.1,1700000000500,5500000000
`);
    expect(fixes.GPS[0].hostS - compasses.OrientationDeg[0].hostS).toBeCloseTo(0.5, 6);
  });
});

test('a VBOX file has its own speed unit, flags in its count of satellites, and may pass midnight', async () => {
  const { fixes, compasses } = await readLog(`File created on 14/11/2023 at 23:59:50
[header]\nsatellites\ntime\nlatitude\nlongitude\nvelocity knots\nheading\nTrue Heading
[column names]\nsats time lat long velocity heading True_Heading
[data]
137 235959.90 -2040.00000 -09060.00000 010.000 321.85 +3.200000E+02
073 000000.00 -2040.00000 -09060.00000 010.000 321.85 +3.200000E+02
000 000000.10 +0000.00000 +00000.00000 000.000 000.00 +0.000000E+00
`);
  expect(fixes.VBOX).toMatchObject([
    { latDeg: -34, lonDeg: 151, speedMps: near(5.144), satellites: 9, quality: 3 },
    { timeS: Date.parse('2023-11-15T00:00:00Z') / 1000, satellites: 9, quality: 2 },
  ]);
  expect(compasses['VBOX true heading'].map(({ headingDeg }) => headingDeg)).toEqual([320, 320]);
});

test('an Inertial Explorer profile may have a date, GPS time of day, km/h, and less than a degree south', async () => {
  const { fixes } = await readLog(`Project:     bridge
      Date     GPSTime       Longitude        Latitude Q   VEast  VNorth     VUp
     (DMY)       (HMS)      (+/-D M S)      (+/-D M S)    (km/h)  (km/h)  (km/h)
02/11/2023 12:00:18.00  -78 30 00.0000   -0 15 00.0000 1  36.000   0.000   3.600
`);
  const timeS = Date.parse('2023-11-02T12:00:00Z') / 1000;
  expect(fixes['Inertial Explorer']).toMatchObject([
    { timeS, latDeg: -0.25, lonDeg: -78.5, speedMps: 10, courseDeg: 90, vuMps: 1 },
  ]);
});

describe('Hatanaka version 1', () => {
  const labelled = (text: string, label: string) => `${text.padEnd(60)}${label}\n`;
  const header =
    labelled('     2.11           OBSERVATION DATA    G (GPS)', 'RINEX VERSION / TYPE') +
    labelled('     2    C1    L1', '# / TYPES OF OBSERV') +
    labelled('', 'END OF HEADER');
  const compact = `${labelled('1.0                 COMPACT RINEX FORMAT', 'CRINEX VERS   / TYPE')}${labelled('', 'CRINEX PROG / DATE')}${header}\
&23 11 14 22 13 20.0000000  0  1G07
2&-123456
3&20000000000 3&-500   17
                 1
10
1000 200   &
                 2

5
`;
  const expand = (text: string) => {
    let losses = 0;
    return [[...expandCompactRinex([Buffer.from(text)], () => losses++)].join(''), losses];
  };

  test('sums the differences, and keeps the flags and the clock', () => {
    expect(expand(compact)).toEqual([
      `${header} 23 11 14 22 13 20.0000000  0  1G07                                  -.000123456
  20000000.000           -.50017
 23 11 14 22 13 21.0000000  0  1G07                                  -.000123446
  20000001.000           -.300 7
 23 11 14 22 13 22.0000000  0  1G07
  20000002.005
`,
      0,
    ]);
  });

  test('gives nothing that builds on a damaged epoch', async () => {
    const { epochs, warnings } = await readLog(compact.replace('1000 200', '10x0 200'));
    expect(epochs).toHaveLength(1);
    expect(warnings).toMatch(/cut off or damaged/);
  });
});

test.each([
  ['from the 20th second, as the step shows', false, (i: number) => (i < 20 ? 0 : 90)],
  ['until the 20th second, as the field shows', true, (i: number) => (i < 20 ? 270 : 0)],
  ['throughout', true, () => 90],
])("GnssLogger's yaw is that of the phone's top, with the screen in landscape %s", async (_, hasField, screenDeg) => {
  const rows = Array.from({ length: 40 }, (_, i) => {
    const [times, yawRad] = [`${1700000000000 + i * 1000},${5e9 + i * 1e9}`, (i * 5 * Math.PI) / 180];
    const field = `Mag,${times},${-20 * Math.sin(yawRad)},${20 * Math.cos(yawRad)},-40\n`;
    return `${hasField ? field : ''}OrientationDeg,${times},${(i * 5 + screenDeg(i)) % 360},0,0\n`;
  });
  const { compasses, warnings } = await readLog(`# Fix,Provider,LatitudeDegrees\n${rows.join('')}`);
  expect(compasses.OrientationDeg.map(({ headingDeg }) => headingDeg)).toEqual(rows.map((_, i) => i * 5));
  expect(warnings).toContain('landscape');
});
