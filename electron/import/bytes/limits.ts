/** A day at 921,600 baud is 8 GB. The limit holds for a file, a pipe and what a gzip file unpacks to. */
export const LARGEST_INPUT_BYTES = 32 * 2 ** 30;

/** Logs pack by a factor of 3 to 30. Only a short one, such as a parked compass, may pack by more than this. */
export const LARGEST_PACKING_RATIO = 200;
export const ANY_RATIO_UP_TO_BYTES = 64 * 2 ** 20;

export const TOO_LARGE = `more than the limit of ${LARGEST_INPUT_BYTES / 2 ** 30} GiB. Split it into shorter drives.`;
