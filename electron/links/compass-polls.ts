import type { PolledCompass } from '../../shared/contract/link.ts';

/** What asks each compass for one heading, and the rate that it leaves the factory with. */
export const COMPASS_POLLS: Record<PolledCompass, { request: Uint8Array; baud: number }> = {
  gy26: { request: Uint8Array.of(0x31), baud: 9600 },
  hmr3000: { request: Buffer.from('$PTNT,HPR*78\r\n'), baud: 19200 },
};
