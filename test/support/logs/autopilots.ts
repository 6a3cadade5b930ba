import { join, onCircle, pack, START_S } from './packing.ts';

/** Each log has the circle at 5 Hz from 100 s after boot, with a yaw equal to the course and a second antenna 1° right. */
const epochs = (seconds: number) =>
  Array.from({ length: seconds * 5 }, (_, i) => ({ ...onCircle(i / 5), bootUs: 1e8 + i * 2e5, elapsedS: i / 5 }));

/** With the field names of PX4 1.14 and later. */
export function ulog(seconds: number, mavType = 10): Buffer {
  const message = (type: string, body: Uint8Array | string) => join(pack('H', body.length), type, body);
  const formats = [
    'inner:uint16_t[3] counts;',
    'sensor_gps:uint64_t timestamp;inner[2] nested;double latitude_deg;double longitude_deg;uint64_t time_utc_usec;float vel_n_m_s;float vel_e_m_s;float heading;uint8_t fix_type;uint8_t[3] _padding0;',
    'vehicle_attitude:uint64_t timestamp;uint64_t timestamp_sample;float[4] q;',
  ];
  return join(
    Buffer.from('ULog\x01\x12\x35\x01', 'latin1'),
    pack('q'),
    message('B', Buffer.alloc(40)),
    ...formats.map((format) => message('F', format)),
    message('P', join(pack('B', 16), 'int32_t MAV_TYPE', pack('i', mavType))),
    message('A', join(pack('BH', 0, 0), 'sensor_gps')),
    message('A', join(pack('BH', 0, 1), 'vehicle_attitude')),
    ...epochs(seconds).flatMap(({ bootUs, elapsedS, latDeg, lonDeg, northMps, eastMps, courseRad }) => {
      // The receiver learns the date after its first fixes.
      const utcUs = elapsedS < 1 ? 0 : (START_S + elapsedS) * 1e6;
      const solution = pack('ddqfffB', latDeg, lonDeg, utcUs, northMps, eastMps, courseRad + Math.PI / 180, 6);
      return [
        message('D', join(pack('Hq', 0, bootUs), Buffer.alloc(12), solution)),
        message('D', pack('Hqqffff', 1, bootUs + 9000, bootUs, Math.cos(courseRad / 2), 0, 0, Math.sin(courseRad / 2))),
      ];
    }),
  );
}

/** In the layout of ArduPilot 4.5, with two receivers. */
export function dataFlash(seconds: number): Buffer {
  const message = (type: number, body: Buffer) => join(pack('BBB', 0xa3, 0x95, type), body);
  const padded = (text: string, length: number) => text.padEnd(length, '\0');
  const format = (type: number, length: number, name: string, letters: string, names: string) =>
    message(128, join(pack('BB', type, length), padded(name, 4), padded(letters, 16), padded(names, 64)));
  return join(
    format(128, 89, 'FMT', 'BBnNZ', 'Type,Length,Name,Format,Columns'),
    format(1, 39, 'GPS', 'QBBIHLLfff', 'TimeUS,I,Status,GMS,GWk,Lat,Lng,Spd,GCrs,Yaw'),
    format(2, 14, 'GPA', 'QBC', 'TimeUS,I,SAcc'),
    format(3, 23, 'ATT', 'Qfff', 'TimeUS,Roll,Pitch,Yaw'),
    ...epochs(seconds).flatMap(({ bootUs, elapsedS, latDeg, lonDeg, courseDeg }) => [
      // 2023-11-14T22:13:20Z is second 252,818 of GPS week 2288.
      ...[0, 1].map((i) =>
        message(
          1,
          pack(
            'qBBIHiifff',
            bootUs,
            i,
            i ? 1 : 6,
            252818e3 + elapsedS * 1e3,
            2288,
            latDeg * 1e7,
            lonDeg * 1e7,
            10,
            courseDeg,
            i ? 0 : courseDeg + 1,
          ),
        ),
      ),
      message(2, pack('qBH', bootUs, 0, 25)),
      message(3, pack('qfff', bootUs, 0, 0, courseDeg)),
    ]),
  );
}

/** As the MAVLink guide gives it. */
function x25(bytes: Uint8Array): number {
  return bytes.reduce((crc, byte) => {
    let mixed = byte ^ (crc & 0xff);
    mixed = (mixed ^ (mixed << 4)) & 0xff;
    return ((crc >> 8) ^ (mixed << 8) ^ (mixed << 3) ^ (mixed >> 4)) & 0xffff;
  }, 0xffff);
}

/** Signed packets of version 2, which the radio delays by up to 0.3 s. */
export function tlog(seconds: number): Buffer {
  const packet = (stampS: number, id: number, crcExtra: number, whole: Buffer) => {
    const payload = whole.subarray(0, Math.max(1, whole.findLastIndex(Boolean) + 1));
    const body = join(pack('BBBBBBHB', payload.length, 1, 0, 0, 1, 1, id, 0), payload);
    const checksum = pack('H', x25(join(body, pack('B', crcExtra))));
    return join(pack('q', stampS * 1e6).reverse(), pack('B', 0xfd), body, checksum, Buffer.alloc(13, 7));
  };
  return join(
    ...epochs(seconds).flatMap(({ bootUs, elapsedS, latDeg, lonDeg, courseDeg, courseRad }, i) => {
      const stampS = START_S + elapsedS + (i % 4) * 0.1;
      const fix = pack('qiiiHHHHBB', bootUs, latDeg * 1e7, lonDeg * 1e7, 1e4, 90, 90, 1000, courseDeg * 100, 6, 12);
      return [
        packet(stampS, 30, 39, pack('Iffffff', bootUs / 1e3, 0, 0, courseRad)),
        packet(stampS, 24, 24, join(fix, pack('iIIIIH', 0, 20, 30, 250, 0, (courseDeg + 1) * 100))),
        packet(stampS, 74, 20, pack('ff', 1, 2)),
      ];
    }),
  );
}

/** A ULog of these formats, each subscribed to in turn, and data as [index of its format, bytes]. */
export function ulogOf(formats: string[], data: [number, Buffer][], flags = Buffer.alloc(40)): Buffer {
  const message = (type: string, body: Uint8Array | string) => join(pack('H', body.length), type, body);
  return join(
    Buffer.from('ULog\x01\x12\x35\x01', 'latin1'),
    pack('q'),
    message('B', flags),
    ...formats.map((format) => message('F', format)),
    ...formats.map((format, id) => message('A', join(pack('BH', 0, id), format.split(':')[0]))),
    ...data.map(([id, bytes]) => message('D', join(pack('H', id), bytes))),
  );
}
