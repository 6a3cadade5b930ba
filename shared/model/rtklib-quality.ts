import { FIX_QUALITY } from './sink.ts';

const { none, estimated, single, differential, rtkFloat, rtkFixed } = FIX_QUALITY;

/** By RTKLIB's Q: no solution, fixed, float, SBAS, DGPS, single, PPP, dead reckoning. */
export const RTKLIB_QUALITIES = [none, rtkFixed, rtkFloat, differential, differential, single, differential, estimated];
