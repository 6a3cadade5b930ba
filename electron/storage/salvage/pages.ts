import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { attempt } from '../../files/attempt.ts';
import { PAGE_BYTES, SQLITE_MAGIC } from '../../files/recording-signs.ts';
import { checkLog } from '../write-ahead-log.ts';

const PAGE_COUNT_AT = 28;

/** The pages of a database without SQLite's help: from the file, or from the latest sound frame of its log. */
export class Pages {
  /** Pages are numbered from 1. */
  readonly count: number;
  /** The file is shorter than its header says. */
  readonly isCutOff: boolean;
  private readonly file: number;
  private readonly log: number | undefined;
  private readonly placesInLog: Map<number, number>;
  private latest: { page: number; bytes: Buffer } | undefined;

  constructor(path: string) {
    const { soundFrames, isOutdated } = checkLog(path);
    const frames = isOutdated ? [] : soundFrames;
    this.placesInLog = new Map(frames.map(({ page, atByte }) => [page, atByte]));
    this.file = openSync(path, 'r');
    this.log = frames.length > 0 ? openSync(`${path}-wal`, 'r') : undefined;
    const { size } = fstatSync(this.file);
    this.count = frames.reduce((most, { page }) => Math.max(most, page), Math.ceil(size / PAGE_BYTES));
    const header = this.read(1);
    const statedCount = header.indexOf(SQLITE_MAGIC) === 0 ? header.readUInt32BE(PAGE_COUNT_AT) : 0;
    this.isCutOff = size % PAGE_BYTES !== 0 || statedCount > this.count;
  }

  /** What is missing, or what the disk cannot give, reads as zeros. */
  read(page: number): Buffer {
    if (this.latest?.page === page) return this.latest.bytes;
    const bytes = Buffer.alloc(PAGE_BYTES);
    this.latest = { page, bytes };
    const inLog = this.placesInLog.get(page);
    const [file, atByte] = inLog === undefined ? [this.file, (page - 1) * PAGE_BYTES] : [this.log as number, inLog];
    // A bad sector costs its page.
    if (atByte >= 0) attempt(() => readSync(file, bytes, 0, PAGE_BYTES, atByte));
    return bytes;
  }

  close(): void {
    closeSync(this.file);
    if (this.log !== undefined) closeSync(this.log);
  }
}
