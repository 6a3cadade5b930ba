import { expect, test } from 'vitest';
import { wrap180Deg } from '../../../../shared/math/series/angles.ts';
import { dataFlash, tlog, ulog } from '../../../support/logs/autopilots.ts';
import { onCircle, START_S } from '../../../support/logs/packing.ts';
import { readLog } from '../../../support/logs/read-log.ts';

test.each([
  ['ULog', ulog(10), 'sensor_gps', 'vehicle_attitude', 'sensor_gps heading'],
  ['DataFlash', dataFlash(10), 'GPS', 'ATT', 'GPS yaw'],
  ['telemetry', tlog(10), 'GPS_RAW_INT', 'ATTITUDE', 'GPS_RAW_INT yaw'],
])("current firmware's %s gives the fixes, and each heading apart", async (_, file, receiver, estimator, antennas) => {
  const { fixes, compasses, warnings } = await readLog(file);
  expect(warnings).toBe('');
  expect(Object.keys(fixes)).toEqual([receiver]);
  expect(fixes[receiver]).toHaveLength(50);
  for (const [i, fix] of fixes[receiver].entries()) {
    const { latDeg, courseDeg } = onCircle(i / 5);
    expect(fix).toMatchObject({ dated: true, quality: 5, latDeg: expect.closeTo(latDeg, 6) });
    expect([fix.timeS - START_S, fix.speedMps, fix.courseDeg]).toEqual(
      [i / 5, 10, courseDeg].map((v) => expect.closeTo(v, 3)),
    );
    expect(compasses[estimator][i].hostS).toBeCloseTo(fix.hostS, 4);
    expect(wrap180Deg(compasses[estimator][i].headingDeg - courseDeg)).toBeCloseTo(0, 3);
    expect(wrap180Deg(compasses[antennas][i].headingDeg - courseDeg)).toBeCloseTo(1, 3);
  }
  expect(compasses[antennas][0].source).toMatchObject({ headingReference: 'true', kind: 'dual-antenna' });
});

test('a quadcopter is said to move sideways, and a rover is not', async () => {
  expect((await readLog(ulog(2, 2))).compasses.vehicle_attitude[0].source).toMatchObject({ movesSideways: true });
  expect((await readLog(ulog(2, 10))).compasses.vehicle_attitude[0].source).not.toHaveProperty('movesSideways');
});

test('in a text log of 2014 the GPS has its time of week in TimeMS, and the field is tilted to its own time', async () => {
  const { fixes, compasses } =
    await readLog(`FMT, 130, 45, GPS, BIHBcLLeeEefI, Status,TimeMS,Week,NSats,HDop,Lat,Lng,RelAlt,Alt,Spd,GCrs,VZ,T
FMT, 1, 19, ATT, IccC, TimeMS,Roll,Pitch,Yaw
FMT, 15, 25, MAG, Ihhh, TimeMS,MagX,MagY,MagZ
ATT, 5000, 0, 0, 90
MAG, 5100, 100, 0, 400
ATT, 5200, 0, 20, 90
GPS, 3, 252818000, 2288, 9, 1.2, 42.3, -71.1, 1, 20, 4.5, 91, -0.5, 5250
`);
  expect(fixes.GPS).toMatchObject([{ timeS: START_S, hostS: 5.25, speedMps: 4.5, vuMps: 0.5 }]);
  expect(compasses.MAG).toMatchObject([
    { downX: expect.closeTo(-Math.sin(Math.PI / 18), 6), source: { fieldUnit: 'counts' } },
  ]);
});
