import { basename } from 'node:path';
import type { LinkRole } from '../../../shared/contract/link.ts';
import { LogRecords } from '../../../shared/decode/formats/log/log-records.ts';
import { type Format, isRos2Database, type Reading } from './format.ts';

/** What the module of each format exports. */
interface LogReader {
  readLog(chunks: Iterable<Uint8Array>, records: LogRecords): void;
  /** For a format with no mark of its own, a closer look at the head. */
  isLog?(head: string): boolean;
}

interface LogFormat {
  format: string;
  /** `ascii` is read from its bytes as they are, and `text` in any encoding. */
  holds: 'bytes' | 'ascii' | 'text';
  role?: LinkRole;
  /** Tried on the first bytes, read as Latin-1. It spares other files the loading of the reader. */
  mark: RegExp;
  load(): Promise<LogReader>;
}

/** Logs that are read from front to back, and need nothing but their bytes. */
const LOGS: LogFormat[] = [
  {
    format: 'PX4 ULog',
    holds: 'bytes',
    mark: /^ULog.{2}5/s,
    load: () => import('../../../shared/decode/formats/px4/ulog.ts'),
  },
  {
    format: 'ArduPilot DataFlash',
    holds: 'bytes',
    mark: /^.{0,2000}\xa3\x95\x80.{86}\xa3\x95/s,
    load: () => import('../../../shared/decode/formats/ardupilot/dataflash.ts'),
  },
  {
    format: 'MAVLink telemetry',
    holds: 'bytes',
    mark: /^.{0,600}\0.{7}[\xfd\xfe]/s,
    load: () => import('../../../shared/decode/formats/mavlink/tlog.ts'),
  },
  {
    format: 'ArduPilot DataFlash text',
    holds: 'text',
    mark: /^[ \t"]*FMT"?, *"?\d+"?, *"?\d+"?,/m,
    load: () => import('../../../shared/decode/formats/ardupilot/dataflash-text.ts'),
  },
  {
    format: 'GnssLogger',
    holds: 'text',
    mark: /^[ \t"]*# *(Raw"?, *"?(utcTimeMillis|ElapsedRealtime\w+)|Fix"?, *"?Provider)"?,|^Fix,(GPS|gps|FLP),/m,
    load: () => import('../../../shared/decode/formats/android/gnss-logger.ts'),
  },
  {
    format: 'Racelogic VBOX',
    holds: 'text',
    mark: /^[ \t"]*\[(header|column names)\].*^[ \t"]*\[data\]/ims,
    load: () => import('../../../shared/decode/formats/vbox.ts'),
  },
  {
    format: 'Inertial Explorer',
    holds: 'text',
    mark: /\b(GPS|UTC)Time\b/,
    load: () => import('../../../shared/decode/formats/inertial-explorer.ts'),
  },
  {
    format: 'NMEA 2000',
    holds: 'text',
    mark: /[,;\t] *"?1[23]\d{4}[\d",;\t ]{7,22}[\da-f]{2}| [\da-f]{8}#|[\da-f]{8}>? +\[\d\]| [RT] +[\da-f]{8} |^A\d{6}\S* \w{5} 1F/im,
    load: () => import('../../../shared/decode/formats/nmea2000/bus-log.ts'),
  },
  {
    format: 'Hatanaka RINEX',
    holds: 'bytes',
    role: 'gnss',
    mark: /^\s*.{0,70}CRINEX VERS/,
    load: () => import('../../../shared/decode/formats/hatanaka/expand.ts'),
  },
  {
    format: 'RINEX',
    holds: 'bytes',
    role: 'gnss',
    mark: /RINEX VERSION/,
    load: () => import('../../../shared/decode/formats/rinex/rinex.ts'),
  },
  {
    format: 'GPX',
    holds: 'text',
    role: 'gnss',
    mark: /<(\w+:)?gpx[\s>]/,
    load: () => import('../../../shared/decode/formats/gpx.ts'),
  },
  {
    format: 'RTKLIB solution',
    holds: 'ascii',
    role: 'gnss',
    mark: /\d/,
    load: () => import('../../../shared/decode/formats/rtklib-solution.ts'),
  },
];

/** Lets go of the file however the reading ends, since a reader may take the chunks one by one. */
function closing(decode: Reading['decode']): Reading['decode'] {
  return (chunks, sink, watcher) => {
    const iterator = chunks[Symbol.iterator]();
    try {
      decode({ [Symbol.iterator]: () => iterator }, sink, watcher);
    } finally {
      iterator.return?.();
    }
  };
}

export const bag: Format = async (content, options) => {
  const { head, bytes } = content;
  const streamed = head.startsWith('#ROSBAG V2.0') ? 'ROS 1 bag' : head.startsWith('\x89MCAP0') && 'MCAP';
  const format = streamed || (isRos2Database(content) && 'ROS 2 bag');
  if (!format) return undefined;
  const { bagDecoder } = await import('../bags/bag-reading.ts');
  return { format, role: null, bytes, decode: closing(await bagDecoder(format, bytes, options)) };
};

export const log: Format = async ({ name, head, isText, bytes, asUtf8 }) => {
  for (const { format, holds, role = null, mark, load } of LOGS) {
    if ((holds !== 'bytes' && !isText) || !mark.test(head)) continue;
    const { readLog, isLog } = await load();
    if (isLog && !isLog(head)) continue;
    const { text, encoding } = holds === 'text' ? await asUtf8() : { text: bytes, encoding: undefined };
    const decode = closing((chunks, sink) => {
      const records = new LogRecords(basename(name), sink);
      readLog(chunks, records);
      records.finish();
    });
    return { format, role, bytes: text, encoding, decode };
  }
  return undefined;
};
