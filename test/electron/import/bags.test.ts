import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zstdCompressSync } from 'node:zlib';
import lz4 from 'lz4js';
import { expect, test } from 'vitest';
import { openInputs } from '../../../electron/import/open-inputs.ts';
import { TallySink } from '../../../shared/model/tally.ts';
import { driveOfFiles, saveFiles } from '../../support/logged-drive.ts';
import { onCircle, START_S } from '../../support/logs/packing.ts';
import { readLog, readPaths } from '../../support/logs/read-log.ts';
import { circleMessages, DEFINITIONS, db3, type Message, mcap, ros1Bag } from '../../support/logs/ros.ts';

const CIRCLE = circleMessages(20);
const near = (value: number) => expect.closeTo(value, 3);
const withLz4 = (bytes: Buffer) => Buffer.from(lz4.compress(bytes));
const each = (make: (second: number) => Omit<Message, 'timeS'>): Message[] =>
  Array.from({ length: 30 }, (_, second) => ({ timeS: START_S + second, ...make(second) }));

test.each([
  ['ROS 1', ros1Bag(CIRCLE)],
  ['ROS 1 in lz4', ros1Bag(CIRCLE, 'lz4', withLz4)],
  ['MCAP without chunks', mcap(CIRCLE)],
  ['MCAP in plain chunks', mcap(CIRCLE, '')],
  ['MCAP in lz4', mcap(CIRCLE, 'lz4', withLz4)],
  ['MCAP in Zstandard', mcap(CIRCLE, 'zstd', zstdCompressSync)],
  ['SQLite without definitions', db3(CIRCLE)],
  ['SQLite packed as a file', zstdCompressSync(db3(CIRCLE))],
])('%s gives the fixes with their velocity, the heading, the field and the gyro', async (_, file) => {
  const { fixes, compasses, inertials, warnings } = await readLog(file);
  expect(warnings).toBe('');
  expect(fixes['/gps/fix']).toHaveLength(20);
  expect(fixes['/gps/fix'][10]).toMatchObject({
    timeS: START_S + 10,
    latDeg: onCircle(10).latDeg,
    courseDeg: near(30),
  });
  expect(compasses['/imu/data'][50]).toMatchObject({ hostS: START_S + 10, headingDeg: near(35) });
  expect(compasses['/imu/mag'][50]).toMatchObject({ fieldY: near(11.4715), fieldZ: near(-47), downZ: near(-1) });
  expect(inertials['/imu/data'][50]).toMatchObject({ rateZ: near(-3), accelerationZ: 9.8 });
});

test('a field that a driver publishes in gauss is known by its strength', async () => {
  const [sample] = (await readLog(ros1Bag(circleMessages(2, 0.01)))).compasses['/imu/mag'];
  expect(sample).toMatchObject({ fieldZ: near(-47), source: { fieldUnit: 'uT' } });
});

test.each([
  ['a little earlier', (timeS) => timeS - 0.25, -0.25],
  ['a time of day', (timeS) => timeS % 86400, 0],
  ['of whole seconds', Math.floor, 0],
])("stamps that are %s move the samples by so much from the recorder's times", async (_, stamp, shiftS) => {
  const { compasses } = await readLog(ros1Bag(CIRCLE.map((message) => ({ ...message, stampS: stamp(message.timeS) }))));
  expect(compasses['/imu/data'][2].hostS - START_S).toBeCloseTo(0.4 + shiftS, 5);
});

const CUSTOM = [
  ...each((s) => ({
    topic: '/gps',
    type: 'lab/Gps',
    stampS: s,
    fields: ['19T', ['d', onCircle(s).latDeg, onCircle(s).lonDeg]],
  })),
  ...each(() => ({ topic: '/serial', type: 'lab/Line', fields: [['B', 1], '$HCHDG,98.3,0.0,E,12.6,W*57\r\n'] })),
];

test('custom messages go to the guesser, with their sentences and any standard message within them', async () => {
  const wrapped = CIRCLE.filter(({ topic }) => topic === '/imu/data').map((message) => ({
    ...message,
    type: 'lab/Wrapped',
  }));
  const { fixes, compasses } = await readLog(ros1Bag([...CUSTOM, ...wrapped]));
  expect(fixes['/gps'][7]).toMatchObject({ timeS: START_S + 7, lonDeg: onCircle(7).lonDeg });
  expect(Object.values(compasses).map(([{ headingDeg }]) => headingDeg)).toEqual([near(5), 98.3]);
});

test('standard topics are chosen before custom ones that have more samples', async () => {
  const drive = await driveOfFiles({ bag: ros1Bag([...CUSTOM, ...circleMessages(2)]) });
  expect([drive.receiver, drive.compass.source.name]).toEqual(['/gps/fix', '/imu/data']);
});

test('a bag without definitions gives its sentences, and the rest once the .msg file lies beside it', async () => {
  const [path] = saveFiles({
    'drive_0.db3': db3(CUSTOM),
    'metadata.yaml': 'rosbag2_bagfile_information:\n  version: 5\n',
  });
  const bare = await readPaths([path]);
  expect(bare.fixes).toEqual({});
  expect(Object.values(bare.compasses)[0]).toHaveLength(30);
  expect(bare.warnings).toMatch(/does not define the messages of \/gps, \/serial.*Gps\.msg/);
  for (const name of ['Gps', 'Line']) writeFileSync(join(dirname(path), `${name}.msg`), DEFINITIONS[`lab/${name}`]);
  const defined = await readPaths([dirname(path)]);
  expect(defined.fixes['/gps']).toHaveLength(30);
  expect(defined.warnings).toMatch(/Latitude as latitude/);
  expect(defined.warnings).not.toMatch(/define|Passed over/);
});

test('a definition is never run, and one that goes round in a circle costs only its topic', async () => {
  const text = ros1Bag([...CUSTOM, ...CIRCLE]).toString('latin1');
  const edited = text
    .replaceAll('float64 Longitude', 'int8 a;this.ran=1')
    .replaceAll('uint32 seq', 'uint32 ran')
    .replaceAll('Vector3 angular\n', 'Twist   angular\n');
  const { fixes } = await readLog(Buffer.from(edited, 'latin1'));
  expect(fixes['/gps/fix']).toHaveLength(20);
  expect(fixes['/gps/fix'][0].speedMps).toBeNaN();
  expect(globalThis).not.toHaveProperty('ran');
});

test('an orientation that is upside down against the accelerometer is also offered as north-east-down', async () => {
  const ned = CIRCLE.filter(({ topic }) => topic === '/imu/data').map((message) => ({
    ...message,
    fields: message.fields.with(4, ['d', 0, 0, -9.8]),
  }));
  const { compasses, warnings } = await readLog(ros1Bag(ned));
  expect([compasses['/imu/data'][0].headingDeg, compasses['/imu/data as NED'][0].headingDeg]).toEqual([
    near(5),
    near(85),
  ]);
  expect(warnings).toMatch(/upside down/);
  const stated = await readLog(ros1Bag(ned.map((message) => ({ ...message, frame: 'imu_link_ned' }))));
  expect([stated.compasses['/imu/data'][0].headingDeg, stated.warnings]).toEqual([near(85), '']);
});

test('a bag with nothing of use names its topics', async () => {
  const pictures = each(() => ({ topic: '/camera', type: 'sensor_msgs/Image', fields: ['pixels'] }));
  expect((await readLog(ros1Bag(pictures))).warnings).toMatch(/no topic with a fix.*\/camera/);
});

test.each([ros1Bag, mcap, db3])('reading bag %# reports progress and can be cancelled', async (write) => {
  const [input] = await openInputs(saveFiles({ bag: write(circleMessages(120)) }));
  const cancel = (share: number) => {
    if (share > 0 && share < 1) throw new Error('cancelled');
  };
  expect(() => input.read(new TallySink(), cancel)).toThrow('cancelled');
});

test("an IMU's heading and its field are one compass, and the field keeps its own name", async () => {
  const file = { 'drive.bag': ros1Bag(CIRCLE) };
  const { compass, warnings } = await driveOfFiles(file);
  expect(warnings).toEqual([]);
  expect(compass.source).toMatchObject({ name: '/imu/data', axes: { forward: '+x', down: '-z' } });
  expect([compass.samples.headingDeg[50], compass.samples.fieldY[50]]).toEqual([near(35), near(11.4715)]);
  expect((await driveOfFiles(file, {}, { compass: '/imu/mag' })).compass.samples.headingDeg[50]).toBeNaN();
});

const under = (namespace: string, messages: Message[], laterS = 0): Message[] =>
  messages.map((message) => ({ ...message, topic: namespace + message.topic, timeS: message.timeS + laterS }));

test('robots that are apart are never paired crosswise, and two receivers on one robot are', async () => {
  const fewerHeadings = CIRCLE.filter(({ topic }, i) => topic !== '/imu/data' || i < 100);
  const both = (laterS: number) => ({
    'fleet.bag': ros1Bag(
      [...under('/a', fewerHeadings), ...under('/b', CIRCLE, laterS)].sort((a, b) => a.timeS - b.timeS),
    ),
  });
  const apart = await driveOfFiles(both(5));
  expect([apart.receiver, apart.compass.source.name]).toEqual(['/a/gps/fix', '/a/imu/data']);
  expect(apart.warnings).toEqual([expect.stringContaining('There are 2 vehicles')]);
  expect((await driveOfFiles(both(5), {}, { compass: '/b/imu/data' })).receiver).toBe('/b/gps/fix');
  expect((await driveOfFiles(both(0))).compass.source.name).toBe('/b/imu/data');
});

test.each([
  ['/target_vehicle/gps/fix', true],
  ['/home_robot/fix', true],
  ['/original/fix', true],
  ['/nav/target_fix', false],
  ['/mavros/setpoint_position/global', false],
  ['/gpsGoal', false],
])('whether %s is a measurement', async (topic, isRead) => {
  const fixes = CIRCLE.filter((message) => message.topic === '/gps/fix').map((message) => ({ ...message, topic }));
  expect(topic in (await readLog(ros1Bag(fixes))).fixes).toBe(isRead);
});
