import { basename } from 'node:path';
import type { LinkRole } from '../../../shared/contract/link.ts';
import { isRtklibSolution, readRtklibSolution } from '../../../shared/decode/formats/rtklib-solution.ts';
import type { RecordSink } from '../../../shared/model/sink.ts';
import { decodeAll, type Format, isRos2Database } from './format.ts';

interface LogReader {
  read(fileName: string, chunks: Iterable<Uint8Array>, sink: RecordSink): void;
  /** For a format with no mark of its own, a closer look at the head. */
  confirms?(head: string): boolean;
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
    load: async () => ({ read: (await import('../../../shared/decode/formats/px4/ulog.ts')).readULog }),
  },
  {
    format: 'ArduPilot DataFlash',
    holds: 'bytes',
    mark: /^.{0,2000}\xa3\x95\x80.{86}\xa3\x95/s,
    load: async () => ({ read: (await import('../../../shared/decode/formats/ardupilot/dataflash.ts')).readDataFlash }),
  },
  {
    format: 'MAVLink telemetry',
    holds: 'bytes',
    mark: /^.{0,600}\0.{7}[\xfd\xfe]/s,
    async load() {
      const { readTlog, isTlog } = await import('../../../shared/decode/formats/mavlink/tlog.ts');
      return { read: readTlog, confirms: (head) => isTlog(Buffer.from(head, 'latin1')) };
    },
  },
  {
    format: 'ArduPilot DataFlash text',
    holds: 'text',
    mark: /^[ \t"]*FMT"?, *"?\d+"?, *"?\d+"?,/m,
    load: async () => ({
      read: (await import('../../../shared/decode/formats/ardupilot/dataflash.ts')).readDataFlashText,
    }),
  },
  {
    format: 'GnssLogger',
    holds: 'text',
    mark: /^[ \t"]*# *(Raw"?, *"?(utcTimeMillis|ElapsedRealtime\w+)|Fix"?, *"?Provider)"?,|^Fix,(GPS|gps|FLP),/m,
    load: async () => ({
      read: (await import('../../../shared/decode/formats/android/gnss-logger.ts')).readGnssLogger,
    }),
  },
  {
    format: 'Racelogic VBOX',
    holds: 'text',
    mark: /^[ \t"]*\[(header|column names)\].*^[ \t"]*\[data\]/ims,
    load: async () => ({ read: (await import('../../../shared/decode/formats/vbox.ts')).readVbox }),
  },
  {
    format: 'Inertial Explorer',
    holds: 'text',
    mark: /\b(GPS|UTC)Time\b/,
    async load() {
      const { readInertialExplorer, isInertialExplorerText } = await import(
        '../../../shared/decode/formats/inertial-explorer.ts'
      );
      return { read: readInertialExplorer, confirms: isInertialExplorerText };
    },
  },
  {
    format: 'NMEA 2000',
    holds: 'text',
    mark: /[,;\t] *"?1[23]\d{4}[\d",;\t ]{7,22}[\da-f]{2}| [\da-f]{8}#|[\da-f]{8}>? +\[\d\]| [RT] +[\da-f]{8} |^A\d{6}\S* \w{5} 1F/im,
    async load() {
      const { readBusLog, isBusLog } = await import('../../../shared/decode/formats/nmea2000/bus-log.ts');
      return { read: readBusLog, confirms: isBusLog };
    },
  },
  {
    format: 'Hatanaka RINEX',
    holds: 'bytes',
    role: 'gnss',
    mark: /^\s*.{0,70}CRINEX VERS/,
    async load() {
      const { expandCompactRinex } = await import('../../../shared/decode/formats/hatanaka/expand.ts');
      const { createRinexDecoder } = await import('../../../shared/decode/formats/rinex/rinex.ts');
      const read: LogReader['read'] = (name, chunks, sink) => {
        const decoder = createRinexDecoder(sink);
        const onLoss = (): void =>
          sink.warn(`${name} is cut off or damaged. Each epoch builds on the last, so those after the fault are lost.`);
        for (const text of expandCompactRinex(chunks, onLoss)) decoder.push(Buffer.from(text), Number.NaN);
        decoder.finish();
      };
      return { read };
    },
  },
  {
    format: 'RINEX',
    holds: 'bytes',
    role: 'gnss',
    mark: /RINEX VERSION/,
    async load() {
      const { createRinexDecoder, isRinex } = await import('../../../shared/decode/formats/rinex/rinex.ts');
      return { read: (_, chunks, sink) => decodeAll(createRinexDecoder(sink), chunks), confirms: isRinex };
    },
  },
  {
    format: 'GPX',
    holds: 'text',
    role: 'gnss',
    mark: /<(\w+:)?gpx[\s>]/,
    load: async () => ({ read: (await import('../../../shared/decode/formats/gpx.ts')).readGpx }),
  },
  {
    format: 'RTKLIB solution',
    holds: 'ascii',
    role: 'gnss',
    mark: /\d/,
    load: async () => ({ read: readRtklibSolution, confirms: isRtklibSolution }),
  },
];

export const bag: Format = async (content, options) => {
  const { head, bytes } = content;
  const streamed = head.startsWith('#ROSBAG V2.0') ? 'ROS 1 bag' : head.startsWith('\x89MCAP0') && 'MCAP';
  const format = streamed || (isRos2Database(content) && 'ROS 2 bag');
  if (!format) return undefined;
  const { bagDecoder } = await import('../bags/bag-reading.ts');
  return { format, role: null, bytes, decode: await bagDecoder(format, bytes, options) };
};

export const log: Format = async ({ name, head, isText, bytes, asUtf8 }) => {
  for (const { format, holds, role = null, mark, load } of LOGS) {
    if ((holds !== 'bytes' && !isText) || !mark.test(head)) continue;
    const { read, confirms } = await load();
    if (confirms && !confirms(head)) continue;
    const { text, encoding } = holds === 'text' ? await asUtf8() : { text: bytes, encoding: undefined };
    return { format, role, bytes: text, encoding, decode: (chunks, sink) => read(basename(name), chunks, sink) };
  }
  return undefined;
};
