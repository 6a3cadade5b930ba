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

export const TOO_LARGE = `more than the limit of ${LARGEST_INPUT_BYTES / 2 ** 30} GiB. Split it into shorter drives.`;

export function refuseExcess(name: string, packedBytes: number, unpackedBytes: number): void {
  if (unpackedBytes > LARGEST_INPUT_BYTES) throw new UserError(`${name} unpacks to ${TOO_LARGE}`);
  if (unpackedBytes > ANY_RATIO_UP_TO_BYTES && unpackedBytes > packedBytes * LARGEST_PACKING_RATIO) {
    throw new UserError(
      `${name} unpacks to more than the limit of ${LARGEST_PACKING_RATIO} times its size. If it is a real log, unpack it first.`,
    );
  }
}
