import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FIX_QUALITY } from '../../../../shared/model/sink.ts';
import { driveOf, NOON_UTC_S, rmc } from '../../../support/device-log.ts';
import { findCorpus } from '../../../support/prerequisites.ts';
import { asciiLog, decodeAll, NOON, novatelLog } from './wire.ts';

const corpus = findCorpus();
const position = (status = 'SOL_COMPUTED', type = 'NARROW_INT') =>
  `${status},${type},48.1,11.5,500.0,47.5,WGS84,0.03,0.04,0.06,"0",1.0,0.0,20,18,18,18,00,01,30,33`;
const velocity = (status = 'SOL_COMPUTED', latency = '0.000') =>
  `${status},DOPPLER_VELOCITY,${latency},0.000,12.5,271.25,0.2`;
const heading = (status, type) => `${status},${type},1.2,123.4,-0.5,0.0,0.2,0.4,"R1","B1",20,18,18,16,04,01,00,33`;
const pva = (status) => `${NOON.week},${NOON.towS}.0,48.1,11.5,547.5,3.0,4.0,0.1,1.0,2.0,51.5,${status}`;
const unicore = (name, body, system = 'GPS', time = `${NOON.week},${NOON.towS * 1000}`) =>
  asciiLog(`#${name}A,90,${system},FINE,${time},0,0,18,12;${body}`);

test.each([1, 1000])('BESTPOS and BESTVEL make one fix, on UTC and the ellipsoid (chunks of %i)', (chunkBytes) => {
  const sink = decodeAll([novatelLog('BESTPOS', position()), novatelLog('BESTVEL', `${velocity()},0.0`)], chunkBytes);
  expect(sink.fixes).toMatchObject([
    { timeS: NOON_UTC_S, latDeg: 48.1, heightM: 547.5, speedMps: 12.5, courseDeg: 271.25, satellites: 18 },
  ]);
  expect([sink.fixes[0].quality, sink.tally().skipped]).toEqual([FIX_QUALITY.rtkFixed, {}]);
});

test('each status governs its own quantity', () => {
  const { fixes } = decodeAll([
    novatelLog('BESTPOS', position('INSUFFICIENT_OBS', 'NONE'), 0),
    novatelLog('BESTPOS', position('SOL_COMPUTED', 'SINGLE'), 1),
    novatelLog('BESTVEL', velocity('INSUFFICIENT_OBS'), 1),
  ]);
  expect(fixes).toMatchObject([{ quality: FIX_QUALITY.none }, { quality: FIX_QUALITY.single, speedMps: Number.NaN }]);
});

test("a velocity's stated age is told", () => {
  expect([...decodeAll(novatelLog('BESTVEL', velocity('SOL_COMPUTED', '0.250'))).warnings]).toEqual([
    expect.stringContaining('0.25 s older'),
  ]);
});

test.each([
  ['GPS', undefined],
  ['BDS', `${NOON.week - 1356},${(NOON.towS - 14) * 1000}`],
])("Unicore's header counts milliseconds of %s time", (system, time) => {
  const { fixes, samples } = decodeAll([
    unicore('BESTNAV', `${position()},${velocity()},0.09,0.03`, system, time),
    unicore('UNIHEADING', heading('SOL_COMPUTED', 'NARROW_INT'), system, time),
  ]);
  expect(fixes).toMatchObject([{ timeS: NOON_UTC_S, courseDeg: 271.25, sigmaVelocityMps: 0.03 }]);
  expect(samples).toMatchObject([{ headingDeg: 123.4, utcS: NOON_UTC_S, source: { name: 'Unicore UNIHEADING' } }]);
});

test('a heading from two antennas needs a solution with fixed ambiguities', () => {
  const states = ['SOL_COMPUTED,NARROW_INT', 'SOL_COMPUTED,NARROW_FLOAT', 'INSUFFICIENT_OBS,NONE'];
  const { samples, warnings } = decodeAll(states.map((state) => novatelLog('HEADING2', heading(...state.split(',')))));
  expect(samples).toMatchObject([{ headingDeg: 123.4, source: { headingReference: 'true', kind: 'dual-antenna' } }]);
  expect([...warnings]).toEqual([expect.stringContaining('float ambiguities')]);
});

test('the inertial solution and each heading keep their own names, and count only once aligned', () => {
  const epoch = (second, status) => [
    rmc(second),
    asciiLog(`%INSPVASA,${NOON.week},${NOON.towS + second}.000;${pva(status)}`),
    novatelLog('DUALANTENNAHEADING', heading('SOL_COMPUTED', 'NARROW_INT'), second),
  ];
  const log = [0, 1, 2, 3].flatMap((second) => epoch(second, second ? 'INS_SOLUTION_GOOD' : 'INS_ALIGNING'));
  const { sources, tracks } = driveOf(log, { receiver: 'INS' });
  expect(sources.receivers.toSorted()).toEqual(['GNSS', 'INS']);
  expect(sources.compasses.toSorted()).toEqual(['NovAtel DUALANTENNAHEADING', 'NovAtel INSPVAS']);
  expect([...tracks.receiver.azimuthDeg]).toEqual(Array(3).fill(expect.closeTo(53.13, 2)));
});

test('INSPVAX states its sigmas, and a heading that is still far from north is left out', () => {
  const log = [0.5, 25].map((sigmaDeg, second) =>
    novatelLog(
      'INSPVAX',
      `INS_ALIGNMENT_COMPLETE,INS_RTKFLOAT,48.1,11.5,500,47.5,3,4,0,1,2,51.5,1,1,2,0.02,0.02,0.05,0.1,0.1,${sigmaDeg},0,0`,
      second,
    ),
  );
  const { fixes, samples } = decodeAll(log);
  expect(fixes[0]).toMatchObject({
    speedMps: 5,
    sigmaVelocityMps: expect.closeTo(0.02, 9),
    quality: FIX_QUALITY.rtkFloat,
  });
  expect(samples).toMatchObject([{ headingDeg: 51.5 }]);
});

test('the raw IMU log runs z, −y, x, on a scale that it does not state', () => {
  const { inertials } = decodeAll(novatelLog('RAWIMU', `${NOON.week},${NOON.towS},00000077,600,20,10,-3,2,1`));
  expect(inertials).toMatchObject([
    { rateX: 1, rateY: -2, rateZ: -3, accelerationY: -20, accelerationZ: 600, source: { rateUnit: 'unknown' } },
  ]);
});

test.each([1, 1000])('the abbreviated form is read too (chunks of %i)', (chunkBytes) => {
  const header = `<HEADING2 COM1 0 70.5 FINESTEERING ${NOON.week} ${NOON.towS}.000 02000000 cdba 16248`;
  const log = `${header}\r\n<     ${heading('SOL_COMPUTED', 'NARROW_INT').replaceAll(',', ' ')}\r\n`;
  expect(decodeAll(log, chunkBytes).samples).toMatchObject([{ headingDeg: 123.4, utcS: NOON_UTC_S }]);
});

test('a damaged log is counted, and never read as a line of plain text', () => {
  const good = novatelLog('HEADING2', heading('SOL_COMPUTED', 'NARROW_INT'));
  const sink = decodeAll([
    `12:00:00 ${good.replace('123.4', '128.4')}`,
    good.slice(0, 120),
    rmc(0),
    good.slice(0, 130),
  ]);
  expect([sink.samples, sink.fixes.length]).toEqual([[], 1]);
  expect(sink.tally().skipped).toMatchObject({ 'bad checksum': { count: 1 }, 'cut short': { count: 2 } });
});

test("a logger's stamp before a log is its arrival time", () => {
  const sink = decodeAll(`[2024-03-15 12:00:00.25] ${novatelLog('BESTPOS', position())}`);
  expect([sink.fixes[0].hostS, sink.tally().skipped]).toEqual([NOON_UTC_S + 0.25, {}]);
});

test('VERSION names the receiver', () => {
  const novatel = novatelLog(
    'VERSION',
    '1,GPSCARD,"FFN","BM123","OEM7720-1.0","OM7MR08","OM7BR01","2022/Jan/01","12:00:00"',
  );
  expect(decodeAll(novatel).identity).toMatchObject({
    model: 'OEM7720-1.0 FFN',
    serialNumber: 'BM123',
    firmware: 'OM7MR08',
  });
  const { identity } = decodeAll(unicore('VERSION', '"UM982","R4.10","HRPT00","123-LR1","ff27","2024/08/08"'));
  expect(identity).toMatchObject({ model: 'UM982', serialNumber: '123-LR1', firmware: 'R4.10' });
});

describe.skipIf(!corpus)('a real receiver', () => {
  test('BESTXYZ agrees with an independent reader', () => {
    const folder = `${corpus}/logs/novatel-bestxyz`;
    const expected = JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8'));
    const sink = decodeAll(readFileSync(`${folder}/${expected.file}`), 4096);
    const { time, latDeg, lonDeg } = expected.firstFix;
    expect(sink.fixes).toHaveLength(expected.fixes);
    expect(sink.fixes[0]).toMatchObject({
      timeS: Date.parse(time) / 1000,
      latDeg: expect.closeTo(latDeg, 7),
      lonDeg: expect.closeTo(lonDeg, 7),
    });
    expect(Math.max(...sink.fixes.map(({ speedMps }) => speedMps))).toBeLessThan(expected.maxSpeedMps + 0.005);
    expect(sink.tally().ignored).toEqual({ 'NovAtel GPSEPHEM': 13, 'NovAtel RANGECMP': 429 });
  });
});
