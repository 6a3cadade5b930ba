import { expect, test } from 'vitest';
import { driveOfFiles } from '../../support/logged-drive.ts';
import { join, onCircle, pack, START_S } from '../../support/logs/packing.ts';

const [ARDUPILOT, PX4] = [3, 12];
const [PLANE, ROVER] = [1, 10];

/** Version 1, with the checksum of the MAVLink guide. */
function packet(second: number, system: number, [id, crcExtra]: number[], payload: Buffer) {
  const body = join(pack('BBBBB', payload.length, 0, system, 1, id), payload);
  const crc = [...body, crcExtra].reduce((sum, byte) => {
    const low = byte ^ (sum & 0xff);
    const mixed = (low ^ (low << 4)) & 0xff;
    return ((sum >> 8) ^ (mixed << 8) ^ (mixed << 3) ^ (mixed >> 4)) & 0xffff;
  }, 0xffff);
  return join(pack('q', (START_S + second) * 1e6).reverse(), pack('B', 0xfe), body, pack('H', crc));
}

/** Each system is at its own place on the circle. Its heartbeat comes last. */
function secondOf(second: number, system: number, type: number, autopilot: number) {
  const { latDeg, lonDeg, courseDeg, courseRad } = onCircle(second + 10 * system);
  const bootMs = 1e4 + second * 1e3;
  const send = (message: number[], payload: Buffer) => packet(second, system, message, payload);
  return join(
    send([30, 39], pack('Iffffff', bootMs, 0, 0, courseRad)),
    send(
      [24, 24],
      pack('qiiiHHHHBB', bootMs * 1e3, latDeg * 1e7, lonDeg * 1e7, 0, 90, 90, 1000, courseDeg * 100, 3, 9),
    ),
    send([26, 170], pack('Ihhhhhhhhh', bootMs, 0, 0, -1000, 0, 0, 50, 200, 0, 400)),
    send([74, 20], pack('ffffhH', 14, 10, 0, 0, 0, 10 * system)),
    send([0, 50], pack('IBBBBB', 0, type, autopilot)),
  );
}

const logOf = (each: (second: number) => Buffer) => ({ tlog: join(...Array.from({ length: 10 }, (_, i) => each(i))) });
const TWO = logOf((second) => join(secondOf(second, 1, ROVER, ARDUPILOT), secondOf(second, 2, PLANE, ARDUPILOT)));

test.each([
  [{}, 'GPS_RAW_INT', 'SCALED_IMU', 'car', 0.1, undefined],
  [{ receiver: 'GPS_RAW_INT from 2.1' }, 'GPS_RAW_INT from 2.1', 'SCALED_IMU from 2.1', 'plane', 0.2, 14],
  [{ compass: 'ATTITUDE from 2.1' }, 'GPS_RAW_INT from 2.1', 'ATTITUDE from 2.1', 'plane', 0.2, 14],
])('of two vehicles, %o takes all from one', async (choice, ...expected) => {
  const { receiver, compass, platform, readings, sources } = await driveOfFiles(TWO, {}, choice);
  const values = [readings.throttle.value[0], readings.airSpeedMps?.value[0]];
  expect([receiver, compass.source.name, platform, ...values]).toEqual(expected);
  expect(sources.compasses).toHaveLength(4);
});

test('a receiver and a compass that are chosen from two vehicles get a warning', async () => {
  const { warnings } = await driveOfFiles(TWO, {}, { receiver: 'GPS_RAW_INT', compass: 'ATTITUDE from 2.1' });
  expect(warnings.join()).toContain('on another vehicle');
});

test("PX4's SCALED_IMU is uncalibrated, so it is a second choice in unknown axes", async () => {
  const drive = await driveOfFiles(logOf((second) => secondOf(second, 1, ROVER, PX4)));
  expect(drive.compass.source.name).toBe('ATTITUDE');
  expect(drive.otherCompasses).toMatchObject([{ source: { name: 'SCALED_IMU', axes: null } }]);
});
