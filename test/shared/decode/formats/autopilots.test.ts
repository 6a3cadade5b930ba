import { describe, expect, test } from 'vitest';
import { decode } from '../../../../electron/library.ts';
import { wrap180Deg } from '../../../../shared/math/series/angles.ts';
import { driveOfFiles, saveFiles } from '../../../support/logged-drive.ts';
import { dataFlash, tlog, ulog, ulogOf } from '../../../support/logs/autopilots.ts';
import { join, onCircle, pack, START_S } from '../../../support/logs/packing.ts';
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

test('the vehicle type gives the platform', async () => {
  expect((await driveOfFiles({ copter: ulog(2, 2) })).platform).toBe('multirotor');
  expect((await driveOfFiles({ rover: ulog(2, 10) })).platform).toBe('car');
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

describe('ULog', () => {
  const GPS =
    'vehicle_gps_position:uint64_t timestamp;double latitude_deg;double longitude_deg;uint32_t device_id;float s_variance_m_s;uint8_t fix_type;';
  const fix = (i: number, deviceId = 0, accuracy = 0.2): [number, Buffer] => [
    0,
    pack('qddIfB', 1e6 * (i + 1), 47, 8, deviceId, accuracy, 3),
  ];

  test.each([
    ['a sigma from a serial receiver', 5, 0.25, 0.25],
    ['a variance from DroneCAN', 8 * 125 + 3, 0.25, 0.5],
    ['unknown at −1', 3, -1, Number.NaN],
  ])('s_variance_m_s is %s', async (_, deviceId, stated, sigmaVelocityMps) => {
    const { fixes } = await readLog(ulogOf([GPS], [fix(0, deviceId, stated)]));
    expect(fixes.vehicle_gps_position).toMatchObject([{ sigmaVelocityMps }]);
  });

  test('vehicle_gnss holds its receiver inside it, and the heading has a topic of its own', async () => {
    const formats = [
      'sensor_gnss:uint64_t timestamp;double latitude;double longitude;float vel_north;float vel_east;float vel_down;float speed_accuracy;uint8_t fix_type;uint8_t[7] _padding0;',
      'vehicle_gnss:uint64_t timestamp;uint64_t timestamp_sample;sensor_gnss receiver;bool usable;',
      'vehicle_gnss_heading:uint64_t timestamp;float heading;float heading_offset;bool usable;',
    ];
    const { fixes, compasses } = await readLog(
      ulogOf(formats, [
        [1, join(pack('qqqddffffB', 2e6, 1.9e6, 2e6, 47, 8, 0, -3, 1, 0.25, 6), Buffer.alloc(8))],
        [2, pack('qffB', 2e6, -Math.PI / 2, 1, 1)],
        [2, pack('qffB', 2.2e6, 1, 1, 0)],
      ]),
    );
    expect(fixes.vehicle_gnss).toMatchObject([
      { hostS: 1.9, latDeg: 47, speedMps: 3, courseDeg: 270, vuMps: -1, sigmaVelocityMps: 0.25, quality: 5 },
    ]);
    expect(compasses.vehicle_gnss_heading).toMatchObject([
      { headingDeg: expect.closeTo(270, 4), source: { kind: 'dual-antenna' } },
    ]);
  });

  test('an unknown incompatible flag is refused', async () => {
    const flags = join(Buffer.alloc(8), pack('B', 2), Buffer.alloc(31));
    await expect(readLog(ulogOf([GPS], [fix(0)], flags))).rejects.toThrow(/incompatible flag.*Update/);
  });

  test('data appended in the middle of a message is no damage', async () => {
    const at = ulogOf([GPS], [fix(0), fix(1)]).length - 9;
    const whole = ulogOf([GPS], [fix(0), fix(1), fix(2)], join(pack('qqq', 0, 1, at), Buffer.alloc(16)));
    const { fixes, warnings } = await readLog(join(whole.subarray(0, at), whole.subarray(at + 9)));
    expect([fixes.vehicle_gps_position.map(({ hostS }) => hostS), warnings]).toEqual([[1, 3], '']);
  });
});

test('DataFlash gives the platform, the parameters, learnt offsets, the throttle and the first battery', async () => {
  const drive = await decode(
    saveFiles({
      'flight.log': `FMT, 129, 31, PARM, QNf, TimeUS,Name,Value
FMT, 130, 45, GPS, QBIHLLff, TimeUS,Status,GMS,GWk,Lat,Lng,Spd,GCrs
FMT, 15, 25, MAG, QBhhhhhh, TimeUS,I,MagX,MagY,MagZ,OfsX,OfsY,OfsZ
FMT, 16, 25, BAT, QBff, TimeUS,Inst,Volt,Curr
FMT, 17, 25, CTUN, Qf, TimeUS,ThO
PARM, 1000000, ATC_RAT_RLL_P, 0.1
PARM, 1000000, COMPASS_OFS2_X, 10.6
${[0, 1, 2]
  .map(
    (i) => `GPS, ${2 + i}000000, 3, ${252818 + i}000, 2288, 42.3, -71.1, 0, 0
MAG, ${2 + i}000000, 1, 100, 0, 400, ${i < 2 ? 10 : 14}, 0, 0
BAT, ${2 + i}000000, 0, 16, 2${i}
BAT, ${2 + i}000000, 1, 5, 1
CTUN, ${2 + i}000000, 0.4
`,
  )
  .join('')}`,
    }),
  );
  expect(drive).toMatchObject({ platform: 'multirotor', parameters: { COMPASS_OFS2_X: 10.6 } });
  const values = Object.entries(drive.readings).map(([name, { value }]) => [name, [...value]]);
  expect(Object.fromEntries(values)).toEqual({
    currentA: [20, 21, 22],
    throttle: [0.4, 0.4, 0.4],
    'parameter COMPASS_OFS2_X': [14],
  });
});
