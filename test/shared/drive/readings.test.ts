import { expect, test } from 'vitest';
import { openInputs } from '../../../electron/import/open-inputs.ts';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { driveOf, NOON_UTC_S, rmc, sentence } from '../../support/device-log.ts';
import { saveFiles } from '../../support/logged-drive.ts';

const KNOT_MPS = 1852 / 3600;
const near = (value: number) => expect.closeTo(value, 2);
const firstValues = ({ readings = {} }) =>
  Object.fromEntries(Object.entries<{ value: Float64Array }>(readings).map(([name, { value }]) => [name, value[0]]));
const sailed = (...bodies: string[]) => driveOf([0, 1, 2].flatMap((second) => [...bodies.map(sentence), rmc(second)]));

test.each([
  ['IIVHW,,T,,M,6.0,N,11.1,K', { waterSpeedMps: near(6 * KNOT_MPS) }],
  ['VWVHW,,,,,,N,18.0,K', { waterSpeedMps: near(5) }],
  ['VDVBW,6.0,0.2,A,7.0,0.1,A', { waterSpeedMps: near(6 * KNOT_MPS) }],
  ['VDVBW,6.0,0.2,V,7.0,0.1,A', {}],
  ['WIMWD,200.0,T,180.0,M,10.0,N,5.1,M', { windFromDeg: 200, windMps: near(10 * KNOT_MPS) }],
  ['WIMWV,320.0,R,18.0,K,A', { apparentWindAngleDeg: 320, apparentWindMps: near(5) }],
  ['WIMWV,45.0,T,7.0,M,A', { trueWindAngleDeg: 45, windMps: 7 }],
  ['WIMWV,45.0,T,7.0,M,V', {}],
  ['IIVWR,40,L,,N,6.0,M,,K', { apparentWindAngleDeg: 320, apparentWindMps: 6 }],
  ['IIVWT,40,R,10.0,N,,,,', { trueWindAngleDeg: 40, windMps: near(10 * KNOT_MPS) }],
  ['WIMDA,30.1,I,1.019,B,20.0,C,,,,,,,250.0,T,230.0,M,,N,4.0,M', { windFromDeg: 250, windMps: 4 }],
  ['YXXDR,A,2.5,D,PTCH,A,-12.0,D,ROLL', { rollDeg: -12 }],
  ['IIXDR,A,5.0,D,RUDDER', {}],
])('%s gives its readings', (body, values) => {
  expect(firstValues(sailed(body))).toEqual(values);
});

test('in a plain log, readings are timed by the fixes around them, and the fullest source is kept', () => {
  const { readings } = sailed('VWVHW,,,,,1.0,N,,', 'IIVHW,,,,,,,9.0,K', 'IIVHW,,,,,,,9.0,K');
  expect([...readings.waterSpeedMps.timeS].map((timeS) => timeS - NOON_UTC_S)).toEqual([-0.5, 0, 0.5, 1, 1.5, 2]);
  expect(new Set(readings.waterSpeedMps.value)).toEqual(new Set([2.5]));
});

test('a depth sounder shows a boat, and a compass alone shows nothing', () => {
  expect(sailed('SDDPT,4.2,0.0').platform).toBe('boat');
  expect(sailed('HCHDG,10.0,,,,').platform).toBeUndefined();
});

test('NMEA 2000 gives water speed, wind and roll', async () => {
  const lines = [0, 1, 2].flatMap((second) =>
    [
      '129025,1,255,8,00,a3,e1,11,00,c2,eb,0b',
      '128259,2,255,8,00,2c,01,ff,ff,00,ff,ff',
      '130306,3,255,8,00,20,03,5c,3d,fa,ff,ff',
      '127257,4,255,8,00,ff,7f,00,00,2f,f9,ff',
    ].map((message) => `2024-05-14T12:00:0${second}.000Z,2,${message}\n`),
  );
  const drive = buildDrive(await openInputs(saveFiles({ 'bus.log': lines.join('') })));
  expect(drive.platform).toBe('boat');
  expect(firstValues(drive)).toEqual({
    waterSpeedMps: 3,
    apparentWindMps: 8,
    apparentWindAngleDeg: near(90),
    rollDeg: near(-10),
  });
});
