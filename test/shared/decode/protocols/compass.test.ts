import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { chooseHeading, trueHeadingsDeg } from '../../../../shared/compass/heading.ts';
import { decode, driveOf, NOON_UTC_S, rmc, sentence } from '../../../support/device-log.ts';
import { findCorpus } from '../../../support/prerequisites.ts';
import { decodeAll } from './wire.ts';

const corpus = findCorpus();
const headingsOf = (...args: Parameters<typeof decode>) => decode(...args).samples.map(({ headingDeg }) => headingDeg);
const near = (values: number[], digits = 6) => values.map((value) => expect.closeTo(value, digits));

function witMotion(type: number, values: number[]) {
  const frame = Buffer.alloc(11);
  frame.set([0x55, type]);
  for (const [i, value] of values.entries()) frame.writeInt16LE(value, 2 + 2 * i);
  frame[10] = frame.reduce((sum, byte) => sum + byte);
  return frame;
}

test('HDG has its deviation applied and its variation only stated', () => {
  expect(decode('$HCHDG,2.0,3.0,W,4.5,W*42\r\n$HCHDG,358.0,,,4.5,E*26\r\n').samples).toMatchObject([
    { headingDeg: 359, variationDeg: -4.5, source: { headingReference: 'magnetic' } },
    { headingDeg: 358, variationDeg: 4.5 },
  ]);
});

test('HDT and THS are true, HDM is magnetic, and an empty or void heading is none', () => {
  const log = ['HEHDT,10.5,T', 'GNTHS,20.5,A', 'APHDM,360.0,M', 'GPHDT,,T', 'GNTHS,30,V'].map(sentence);
  expect(decode(log).samples.map(({ headingDeg, source }) => [headingDeg, source.headingReference])).toEqual([
    [10.5, 'true'],
    [20.5, 'true'],
    [0, 'magnetic'],
  ]);
});

test('the HMR3000 is read in degrees or mils, and not during an alarm', () => {
  const log = ['PTNTHPR,85.9,N,-0.9,N,0.8,N', 'PTNTHPR,1600,N,29,N,15,N', 'PTNTHPR,,P,,N,,N'].map(sentence);
  expect(headingsOf(log)).toEqual([85.9, 90]);
});

test("VectorNav's down comes from its attitude, and not from an accelerometer in a turn", () => {
  const [sample] = decode(sentence('VNYMR,-090.0,+030.0,+000.0,+0.2,-0.1,+0.4,+0.0,+5.0,-9.8,0,0,0.5')).samples;
  expect([sample.headingDeg, sample.fieldX, sample.fieldY, sample.fieldZ]).toEqual(near([270, 20, -10, 40]));
  expect([sample.downX, sample.downY, sample.downZ]).toEqual(near([-0.5, 0, Math.sqrt(0.75)]));
});

test.each([1, 7, 1000])('WitMotion yaw runs anticlockwise, also with 0x55 in the data (chunks of %i)', (chunkBytes) => {
  const cycle = [witMotion(0x51, [0x5555, 0x5355, 0]), witMotion(0x53, [0, 0, 16384]), witMotion(0x54, [85, -2, 3])];
  const { samples } = decode([Uint8Array.of(0x55, 0x53, 1), ...cycle, ...cycle], chunkBytes);
  expect(samples).toMatchObject(Array(2).fill({ headingDeg: 270, fieldX: 85, fieldY: -2, fieldZ: 3, downZ: -1 }));
});

test('WitMotion angles are read without field frames', () => {
  expect(headingsOf([-8192, 0, 8192].map((yaw) => witMotion(0x53, [0, 0, yaw])))).toEqual([45, 0, 315]);
});

test('GY-26 replies are read even when their sum is a line end, and plain lines are not mistaken for them', () => {
  const replies = decode(['\r\n123.4\x0f', '\r\n100.7\x0d', '\r\n100.4\x0a'], 1).samples;
  expect(replies.map(({ headingDeg, source }) => `${source.name} ${headingDeg}`)).toEqual(
    [123.4, 100.7, 100.4].map((headingDeg) => `GY-26 ${headingDeg}`),
  );
  const lines = decode('123.4\r\n100.7\r\n100.4\r\n').samples;
  expect(lines.map(({ source }) => source.name)).toEqual(Array(3).fill('plain text'));
});

test.each([
  '123.4',
  'Heading: 123.4',
  'Heading: 123,4',
  'Heading (degrees): 123.4',
  'heading=123.4°',
  ' Heading = 2.15 Degress = 123.4',
  'Heading: 2.15 Radians   123.4 Degrees',
  'Raw: 10 20 30 Heading: 2.15 rad, 123.4 deg',
  'X: 12 Y: -3 Z: 40 Azimuth: 123.4 Bearing name: ESE',
  '{"t":5,"heading":123.4,"temp":21}',
  '14:02:11.250 -> 123.4',
])('an Arduino line gives its heading: %s', (line) => {
  expect(headingsOf(`HMC5883L ready at 9600 baud\r\n${line}\r\n${line}\r\n`)).toEqual([123.4, 123.4]);
});

test.each([
  '12,-3.5,40',
  '12\t-3.5\t40',
  'X: 12 Y: -3.5 Z: 40 uT',
  'Acc: 1,2,3 Mag: 12,-3.5,40',
  'ax=1 ay=2 az=3 mx=12 my=-3.5 mz=40',
])('an Arduino line gives its field: %s', (line) => {
  expect(decode(`${line}\n${line}\n`).samples).toMatchObject(Array(2).fill({ fieldX: 12, fieldY: -3.5, fieldZ: 40 }));
});

test('the heading can be picked from a line of bare numbers', () => {
  expect(headingsOf('1,2,3,123.4\n1,2,3,125.0\n')).toEqual([]);
  expect(headingsOf('1,2,3,123.4\n1,2,3,125.0\n', 5, { headingField: 3 })).toEqual([123.4, 125]);
});

test('half a line at either end is not a heading', () => {
  expect(headingsOf('3.4\nHeading: 123.4\nHeading: 123.5\nHeading: 12')).toEqual([123.4, 123.5]);
});

describe.skipIf(!corpus)("the manuals' examples", () => {
  const examples = (name: string) => readFileSync(`${corpus}/compass/wire-formats/${name}-manual-examples.txt`);

  test('HMR3000', () => {
    expect(headingsOf(examples('hmr3000'))).toEqual(near([85.8, 271.2, 281.8, 10.7, 86.2, 271.1, 0.9]));
  });

  test("OS5000, whose down is opposite to the example's accelerometer", () => {
    const { samples, inertials } = decodeAll(examples('os5000'));
    expect(samples).toMatchObject([{ headingDeg: 320.5 }, { headingDeg: 212.4, fieldX: 107977.9, fieldY: -79422 }]);
    const upG = [inertials[0].accelerationX, inertials[0].accelerationY, inertials[0].accelerationZ].map(
      (a) => a / 9.81,
    );
    expect(upG).toEqual(near([-samples[1].downX, -samples[1].downY, -samples[1].downZ], 1.7));
  });
});

test("the OS5000's field, tilt and axes give the heading that it states beside them", () => {
  const { compass } = driveOf(sentence('C271.3P15.2R1.5T30.6Mx44.89My-85.35Mz168.94'));
  const model = chooseHeading(compass, analysisSettings({ headingFrom: 'field' }));
  expect(trueHeadingsDeg(compass.samples, model, 0)[0]).toBeCloseTo(271.3, 0);
});

test('VectorNav rates are in radians, and its accelerations only count where they hold gravity', () => {
  const log = ['VNYMR,10,0,0,0.2,0,0.4,0.5,2,-9.8,0,0.1,-0.5', 'VNYBA,10,0,0,0.5,2,0,0,0.1,-0.5', 'VNYPR,10,0,0'];
  const { samples, inertials } = decodeAll(log.map(sentence));
  expect(samples.map(({ headingDeg }) => headingDeg)).toEqual([10, 10, 10]);
  expect(inertials).toMatchObject([
    { source: { name: 'VectorNav' }, rateZ: expect.closeTo(-28.648, 3), accelerationY: 2, accelerationZ: -9.8 },
    { rateY: expect.closeTo(5.73, 2), accelerationY: Number.NaN },
  ]);
});

test('ROT is a rate to starboard in degrees a minute, unless it is void', () => {
  const { inertials, samples } = decodeAll(['TIROT,-90.0,A', 'TIROT,30.0,V', 'HEROT,,A'].map(sentence));
  expect([inertials.map(({ rateZ }) => rateZ), samples]).toEqual([[-1.5], []]);
});

test("Unicore's HPR counts only with fixed ambiguities", () => {
  const log = [4, 5, 0].map((quality) => sentence(`GNHPR,101500.00,12${quality}.5,-1.2,000.0,${quality},30,0.00,0999`));
  expect(decode(log).samples).toMatchObject([{ headingDeg: 124.5, source: { headingReference: 'true' } }]);
});

test('WitMotion accelerations span 16 g and its rates 2000°/s', () => {
  const { inertials } = decodeAll([witMotion(0x51, [0, 1024, 2048]), witMotion(0x52, [0, 0, -4096])]);
  expect(inertials).toMatchObject([{ accelerationY: 4.9, accelerationZ: expect.closeTo(9.8, 9), rateZ: -250 }]);
});

describe.each([1, 1000])("WitMotion's combined frame, in chunks of %i", (chunkBytes) => {
  const combined = (yaw: number) =>
    Buffer.from(Int16Array.of(0x6155, 0, 0, 2048, 0, 0, 164, 0, 0, (yaw * 32768) / 180).buffer);

  test('is read without a time', () => {
    const { samples, inertials } = decodeAll([combined(45), combined(90), rmc(0), combined(-45)], chunkBytes);
    expect(samples.map(({ headingDeg }) => headingDeg)).toEqual([315, 270, 45]);
    expect(inertials.map(({ rateZ }) => rateZ)).toEqual(near([10, 10, 10], 1));
  });

  test("takes the memory card's time", () => {
    const log = [0, 1].flatMap((tenth) => [combined(45), Uint8Array.of(24, 3, 15, 12, 0, 0, 100 * tenth, 0)]);
    expect(decode(log, chunkBytes).samples.map(({ hostS }) => hostS)).toEqual([NOON_UTC_S, NOON_UTC_S + 0.1]);
  });
});

describe('survey receivers', () => {
  test.each([
    ['$PASHR,163029.000,158.09,T,-0.30,+0.31,+0.01,0.029,0.029,0.059,1,1*3B\r\n', 'PASHR', 158.09],
    [sentence('PSAT,HPR,000002.00,184.19,,-1.73,N'), 'PSAT,HPR', 184.19],
    ['$PTNL,AVR,212604.30,+52.1800,Yaw,,,-0.0807,Roll,12.579,3,1.4,16*21\r\n', 'PTNL,AVR', 52.18],
    ['$PASHR,ATT,88536.0000,345.9640,0.0390,-0.9052,0.0024,0.0144,0*0E\r\n', 'PASHR,ATT', 345.964],
  ])('%s is a true heading', (line, name, headingDeg) => {
    const other = sentence(`${line.slice(1).split(',')[0]},GGK,1,2`);
    const sink = decode([other, line, other]);
    expect(sink.samples).toMatchObject([{ headingDeg, source: { name, headingReference: 'true' } }]);
    expect(sink.tally().skipped).toEqual({});
  });

  test.each([
    'PASHR,163029.000,158.09,T,-0.30,+0.31,+0.01,0.029,0.029,0.059,1,0',
    'PASHR,163029.000,158.09,T,-0.30,+0.31,+0.01,0.029,0.029,45.0,1,1',
    'PSAT,HPR,000002.00,184.19,,-1.73,G',
    'PTNL,AVR,212604.30,+52.1800,Yaw,,,-0.0807,Roll,12.579,2,1.4,16',
  ])('%s is left out, and counted', (body) => {
    const sink = decode(sentence(body));
    expect(sink.samples).toEqual([]);
    expect(Object.keys(sink.tally().skipped)).toEqual(['heading that its device flags as unsound']);
  });

  test.each([
    ['its own time', 0, 'utc-stamps', 0.25],
    ['the order of the lines, if its time is that of GPS', 18, 'line-order', 1],
  ])('a heading is placed by %s', (_, aheadS, alignment, firstS) => {
    const heading = (second: number) => sentence(`PSAT,HPR,${120000.25 + second + aheadS},90.0,,,N`);
    const drive = driveOf([0, 1, 2, 3].flatMap((second) => [rmc(second), heading(second)]));
    expect([drive.alignment, drive.compass.samples.timeS[0] - NOON_UTC_S]).toEqual([alignment, firstS]);
  });
});
