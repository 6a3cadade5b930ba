import { basename } from 'node:path';
import type { RecordSink } from '../../../shared/model/sink.ts';
import type { Format } from './format.ts';

interface LogReader {
  read(fileName: string, chunks: Iterable<Uint8Array>, sink: RecordSink): void;
  /** For a format with no mark of its own, a closer look at the head. */
  confirms?(head: string): boolean;
}

interface LogFormat {
  format: string;
  isText: boolean;
  /** Tried on the first bytes, read as Latin-1. It spares other files the loading of the reader. */
  mark: RegExp;
  load(): Promise<LogReader>;
}

/** Logs that are read from front to back, and need nothing but their bytes. */
const LOGS: LogFormat[] = [
  {
    format: 'PX4 ULog',
    isText: false,
    mark: /^ULog.{2}5/s,
    load: async () => ({ read: (await import('../../../shared/decode/formats/px4/ulog.ts')).readULog }),
  },
  {
    format: 'ArduPilot DataFlash',
    isText: false,
    mark: /^.{0,2000}\xa3\x95\x80.{86}\xa3\x95/s,
    load: async () => ({ read: (await import('../../../shared/decode/formats/ardupilot/dataflash.ts')).readDataFlash }),
  },
  {
    format: 'MAVLink telemetry',
    isText: false,
    mark: /^.{0,600}\0.{7}[\xfd\xfe]/s,
    async load() {
      const { readTlog, isTlog } = await import('../../../shared/decode/formats/mavlink/tlog.ts');
      return { read: readTlog, confirms: (head) => isTlog(Buffer.from(head, 'latin1')) };
    },
  },
  {
    format: 'ArduPilot DataFlash text',
    isText: true,
    mark: /^[ \t"]*FMT"?, *"?\d+"?, *"?\d+"?,/m,
    load: async () => ({
      read: (await import('../../../shared/decode/formats/ardupilot/dataflash.ts')).readDataFlashText,
    }),
  },
  {
    format: 'GnssLogger',
    isText: true,
    mark: /^[ \t"]*# *(Raw"?, *"?(utcTimeMillis|ElapsedRealtime\w+)|Fix"?, *"?Provider)"?,|^Fix,(GPS|gps|FLP),/m,
    load: async () => ({
      read: (await import('../../../shared/decode/formats/android/gnss-logger.ts')).readGnssLogger,
    }),
  },
  {
    format: 'Racelogic VBOX',
    isText: true,
    mark: /^[ \t"]*\[(header|column names)\].*^[ \t"]*\[data\]/ims,
    load: async () => ({ read: (await import('../../../shared/decode/formats/vbox.ts')).readVbox }),
  },
  {
    format: 'Inertial Explorer',
    isText: true,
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
    isText: true,
    mark: /[,;\t] *"?1[23]\d{4}[\d",;\t ]{7,22}[\da-f]{2}| [\da-f]{8}#|[\da-f]{8}>? +\[\d\]| [RT] +[\da-f]{8} |^A\d{6}\S* \w{5} 1F/im,
    async load() {
      const { readBusLog, isBusLog } = await import('../../../shared/decode/formats/nmea2000/bus-log.ts');
      return { read: readBusLog, confirms: isBusLog };
    },
  },
];

export const log: Format = async ({ name, head, isText, bytes, asUtf8 }) => {
  for (const { format, isText: wantsText, mark, load } of LOGS) {
    if ((wantsText && !isText) || !mark.test(head)) continue;
    const { read, confirms } = await load();
    if (confirms && !confirms(head)) continue;
    const { text, encoding } = wantsText ? await asUtf8() : { text: bytes, encoding: undefined };
    return { format, role: null, bytes: text, encoding, decode: (chunks, sink) => read(basename(name), chunks, sink) };
  }
  return undefined;
};
