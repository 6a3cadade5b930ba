import { UserError } from '../../../shared/text/user-error.ts';

/** A day at 921,600 baud is 8 GB. The limit holds for a file, a pipe and what a packed file unpacks to. */
export const LARGEST_INPUT_BYTES = 32 * 2 ** 30;

/** Logs pack by a factor of 3 to 30. Only a short one, such as a parked compass, may pack by more than this. */
const LARGEST_PACKING_RATIO = 200;
const ANY_RATIO_UP_TO_BYTES = 64 * 2 ** 20;

/** A zip of zips is how a day's exports get sent. Nothing real goes deeper. */
export const MOST_NESTED_ZIPS = 2;
export const MOST_PACKING_LAYERS = 2;
export const MOST_FOLDER_LEVELS = 4;
/** In one folder or zip, not counting pictures and the like. */
export const MOST_MEMBERS = 200;

/** A log may begin with minutes at the wrong baud rate, so the search goes this far before it gives up. */
export const MOST_BYTES_TRIED = 4 * 2 ** 20;

export const TOO_LARGE = `more than the limit of ${LARGEST_INPUT_BYTES / 2 ** 30} GiB. Split it into shorter drives.`;

/** An input may begin with what packs best, such as blank maps, so this much more of it counts as read. */
const HEAD_START_BYTES = 2 ** 20;

/** Refuses a whole input, where other errors cost only one file within it. */
export class ExcessError extends UserError {}

export function refuseExcess(name: string, packedBytes: number, unpackedBytes: number): void {
  if (unpackedBytes > LARGEST_INPUT_BYTES) throw new ExcessError(`${name} unpacks to ${TOO_LARGE}`);
  if (unpackedBytes > ANY_RATIO_UP_TO_BYTES && unpackedBytes > packedBytes * LARGEST_PACKING_RATIO) {
    throw new ExcessError(
      `${name} unpacks to more than the limit of ${LARGEST_PACKING_RATIO} times its size. If it is a real log, unpack it first.`,
    );
  }
}

/** A file or folder as the user gave it, and how far everything within it has been unpacked. */
export interface WholeInput {
  name: string;
  sizeBytes: number;
  readBytes: number;
  unpackedBytes: number;
}

export function wholeInput({ name, sizeBytes }: Pick<WholeInput, 'name' | 'sizeBytes'>): WholeInput {
  return { name, sizeBytes, readBytes: 0, unpackedBytes: 0 };
}

/** Takes how far one unpacking has come. Reading the same bytes again counts nothing. */
export type Meter = (packedBytes: number, unpackedBytes: number) => void;

/** Holds all that is unpacked from one input, at any depth, to the ratio. Only bytes that lie on disk earn room. */
export function meterOf(packed: { whole?: WholeInput; isUnpacked?: boolean; name: string; sizeBytes: number }): Meter {
  const { whole = wholeInput(packed) } = packed;
  let [countedPacked, countedUnpacked] = [0, 0];
  return (packedBytes, unpackedBytes) => {
    if (!packed.isUnpacked) whole.readBytes += Math.max(0, packedBytes - countedPacked);
    whole.unpackedBytes += Math.max(0, unpackedBytes - countedUnpacked);
    [countedPacked, countedUnpacked] = [Math.max(countedPacked, packedBytes), Math.max(countedUnpacked, unpackedBytes)];
    refuseExcess(whole.name, Math.min(whole.sizeBytes, whole.readBytes + HEAD_START_BYTES), whole.unpackedBytes);
  };
}
