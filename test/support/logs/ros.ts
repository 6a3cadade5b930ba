import { crc32 } from 'node:zlib';
import Database from 'better-sqlite3';
import { join, onCircle, pack, START_S, sized } from './packing.ts';

/** A field is a letter of `pack` with its numbers, or a text. */
export type Fields = ([letter: string, ...values: number[]] | string)[];

export interface Message {
  topic: string;
  type: string;
  timeS: number;
  /** Without the header, which every type here begins with. */
  fields: Fields;
  stampS?: number;
  frame?: string;
}

const PER_CHUNK = 40;
const zeros = (count: number): Fields[number] => ['d', ...Array(count).fill(0)];
const uses = (type: string, lines: string) => `\n${'='.repeat(80)}\nMSG: ${type}\n${lines}`;
const VECTOR = uses('geometry_msgs/Vector3', 'float64 x\nfloat64 y\nfloat64 z');
const IMU = `Header header\ngeometry_msgs/Quaternion orientation\nfloat64[9] orientation_covariance # Row major
geometry_msgs/Vector3 angular_velocity\nfloat64[9] angular_velocity_covariance
geometry_msgs/Vector3 linear_acceleration\nfloat64[9] linear_acceleration_covariance`;
const IMU_USES = uses('geometry_msgs/Quaternion', 'float64 x\nfloat64 y\nfloat64 z\nfloat64 w') + VECTOR;

export const DEFINITIONS = {
  'sensor_msgs/NavSatFix': `Header header\nNavSatStatus status\nfloat64 latitude\nfloat64 longitude\nfloat64 altitude
float64[9] position_covariance\nuint8 COVARIANCE_TYPE_UNKNOWN = 0\nuint8 position_covariance_type${uses('sensor_msgs/NavSatStatus', 'int8 STATUS_NO_FIX =  -1\nint8 status\nuint16 service')}`,
  'geometry_msgs/TwistStamped': `Header header\nTwist twist${uses('geometry_msgs/Twist', 'Vector3 linear\nVector3 angular')}${VECTOR}`,
  'sensor_msgs/Imu': IMU + IMU_USES,
  'sensor_msgs/MagneticField': `Header header\nVector3 magnetic_field\nfloat64[9] magnetic_field_covariance${VECTOR}`,
  'sensor_msgs/Image': 'Header header\nuint8[] data',
  'lab/Gps': 'Header header\nstring zone\nfloat64 Latitude\nfloat64 Longitude',
  'lab/Line': 'Header header\nuint8 port\nstring raw',
  'lab/Wrapped': `Header header\nsensor_msgs/Imu imu${uses('sensor_msgs/Imu', IMU.replace('Header header\n', ''))}${IMU_USES}`,
};

/** The circle, with a magnetic heading 5° above the course. */
export function circleMessages(seconds: number, teslaPerUt = 1e-6): Message[] {
  return Array.from({ length: seconds * 5 }, (_, i): Message[] => {
    const { latDeg, lonDeg, eastMps, northMps, courseRad } = onCircle(i / 5);
    const [timeS, headingRad] = [START_S + i / 5, courseRad + (5 * Math.PI) / 180];
    const halfYaw = (Math.PI / 2 - headingRad) / 2;
    const field = [20 * Math.cos(headingRad), 20 * Math.sin(headingRad), -47].map((each) => each * teslaPerUt);
    const all: [string, string, Fields][] = [
      [
        '/imu/data',
        'sensor_msgs/Imu',
        [
          ['d', 0, 0, Math.sin(halfYaw), Math.cos(halfYaw)],
          zeros(9),
          ['d', 0, 0, -Math.PI / 60],
          zeros(9),
          ['d', 0, 0, 9.8],
          zeros(9),
        ],
      ],
      ['/imu/mag', 'sensor_msgs/MagneticField', [['d', ...field], zeros(9)]],
      ['/gps/fix', 'sensor_msgs/NavSatFix', [['b', 0], ['H', 1], ['d', latDeg, lonDeg, 10], zeros(9), ['B', 0]]],
      ['/gps/vel', 'geometry_msgs/TwistStamped', [['d', eastMps, northMps, 0, 0, 0, 0]]],
      ['/cmd_vel', 'geometry_msgs/TwistStamped', [['d', 1, 0, 0, 0, 0, 0]]],
    ];
    return all.slice(0, i % 5 === 0 ? 5 : 2).map(([topic, type, fields]) => ({ topic, type, timeS, fields }));
  }).flat();
}

const timeParts = (timeS: number): [number, number] => [Math.floor(timeS), Math.round((timeS % 1) * 1e9)];

function serialise({ timeS, stampS = timeS, frame = 'base', fields }: Message, isCdr: boolean): Buffer {
  const parts: Buffer[] = [];
  let length = 0;
  const add = (bytes: Buffer, alignment: number) => {
    const padding = isCdr ? (alignment - (length % alignment)) % alignment : 0;
    parts.push(Buffer.alloc(padding), bytes);
    length += padding + bytes.length;
  };
  for (const field of [['I', ...(isCdr ? [] : [0]), ...timeParts(stampS)], frame, ...fields] as Fields) {
    if (typeof field === 'string') add(sized(isCdr ? `${field}\0` : field), 4);
    else add(pack(field[0].repeat(field.length - 1), ...(field.slice(1) as number[])), pack(field[0]).length);
  }
  return Buffer.concat([Buffer.from(isCdr ? [0, 1, 0, 0] : []), ...parts]);
}

const ros1Definition = (type: string) =>
  DEFINITIONS[type] + uses('std_msgs/Header', 'uint32 seq\ntime stamp\nstring frame_id');
const ros2Definition = (type: string) =>
  DEFINITIONS[type] + uses('std_msgs/Header', 'builtin_interfaces/Time stamp\nstring frame_id');

const header = (fields: object) =>
  join(...Object.entries(fields).map(([name, value]) => sized(join(`${name}=`, value))));
const record = (op: number, fields: object, data: Uint8Array) =>
  Buffer.concat([sized(header({ op: pack('B', op), ...fields })), pack('I', data.length), data]);

function channelsOf(messages: Message[]): Message[] {
  return [...new Map(messages.map((message) => [message.topic, message])).values()];
}

/** In pieces, so that a bag need not fit in memory. It has no index but the connections at its end. */
export function* ros1Pieces(messages: Message[], compression = 'none', packed = (bytes: Buffer) => bytes) {
  const channels = channelsOf(messages);
  const conn = (topic: string) =>
    pack(
      'I',
      channels.findIndex((channel) => channel.topic === topic),
    );
  const connections = channels.map(({ topic, type }) =>
    record(7, { conn: conn(topic), topic }, header({ topic, type, message_definition: ros1Definition(type) })),
  );
  yield join('#ROSBAG V2.0\n', record(3, { index_pos: pack('q', 1) }, Buffer.alloc(100, ' ')));
  for (let first = 0; first < messages.length; first += PER_CHUNK) {
    const records = messages
      .slice(first, first + PER_CHUNK)
      .map((each) =>
        record(2, { conn: conn(each.topic), time: pack('II', ...timeParts(each.timeS)) }, serialise(each, false)),
      );
    const chunk = Buffer.concat([...(first === 0 ? connections : []), ...records]);
    yield record(5, { compression, size: pack('I', chunk.length) }, packed(chunk));
  }
  yield* connections;
}

export const ros1Bag = (...args: Parameters<typeof ros1Pieces>) => Buffer.concat([...ros1Pieces(...args)]);

const ros2Type = (type: string) => type.replace('/', '/msg/');
const nanoseconds = (timeS: number) => BigInt(Math.round(timeS * 1e3)) * 1_000_000n;

/** Without a compression, there are no chunks either. */
export function* mcapPieces(messages: Message[], compression?: string, packed = (bytes: Buffer) => bytes) {
  const entry = (op: number, body: Buffer) => Buffer.concat([pack('Bq', op, body.length), body]);
  const channels = channelsOf(messages);
  const descriptions = channels.flatMap(({ topic, type }, i) => [
    entry(3, join(pack('H', i + 1), sized(ros2Type(type)), sized('ros2msg'), sized(ros2Definition(type)))),
    entry(4, join(pack('HH', i, i + 1), sized(topic), sized('cdr'), pack('I'))),
  ]);
  const magic = Buffer.from('\x89MCAP0\r\n', 'latin1');
  yield join(magic, entry(1, join(sized('ros2'), sized(''))));
  for (let first = 0; first < messages.length; first += PER_CHUNK) {
    const records = messages.slice(first, first + PER_CHUNK).map((each) => {
      const id = channels.findIndex(({ topic }) => topic === each.topic);
      return entry(5, join(pack('HIqq', id, 0, nanoseconds(each.timeS)), serialise(each, true)));
    });
    const bytes = Buffer.concat([...(first === 0 ? descriptions : []), ...records]);
    const data = packed(bytes);
    const sizes = pack('qqqI', 0, 0, bytes.length, crc32(bytes));
    yield compression === undefined ? bytes : entry(6, join(sizes, sized(compression), pack('q', data.length), data));
  }
  yield join(...descriptions, entry(2, pack('qqI')), magic);
}

export const mcap = (...args: Parameters<typeof mcapPieces>) => Buffer.concat([...mcapPieces(...args)]);

/** As Humble writes it, with no definitions. */
export function fillDb3(database: Database.Database, messages: Message[]): Database.Database {
  database.exec(`CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT);
    CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB)`);
  const channels = channelsOf(messages);
  for (const { topic, type } of channels) {
    database.prepare("INSERT INTO topics VALUES (NULL, ?, ?, 'cdr')").run(topic, ros2Type(type));
  }
  const insert = database.prepare('INSERT INTO messages VALUES (NULL, ?, ?, ?)');
  for (const each of messages) {
    insert.run(
      channels.findIndex(({ topic }) => topic === each.topic) + 1,
      nanoseconds(each.timeS),
      serialise(each, true),
    );
  }
  return database;
}

export function db3(messages: Message[]): Buffer {
  const database = fillDb3(new Database(':memory:'), messages);
  const bytes = database.serialize();
  database.close();
  return bytes;
}
