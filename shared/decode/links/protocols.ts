import type { RecordSink } from '../../model/sink.ts';
import {
  DEVICE_PROTOCOLS,
  type Protocol,
  StreamDecoder,
  type StreamOptions,
} from '../protocols/stream/stream-decoder.ts';
import { NMEA_2000 } from './boat-network.ts';
import { MAVLINK } from './mavlink.ts';
import { SIGNAL_K } from './signal-k.ts';

/** All that is read as a stream, from a file or live. Detection, the choices on Connect and the console follow it. */
export const PROTOCOLS = [
  ...DEVICE_PROTOCOLS,
  { id: 'mavlink', label: 'MAVLink', frames: MAVLINK },
  { id: 'nmea2000', label: 'NMEA 2000', lines: NMEA_2000 },
  { id: 'signalk', label: 'Signal K', lines: SIGNAL_K },
] as const satisfies Protocol[];

export class LinkDecoder extends StreamDecoder {
  constructor(sink: RecordSink, options?: StreamOptions) {
    super(sink, options, PROTOCOLS);
  }
}

/** `NMEA` of `NMEA RMC`, and `NMEA 2000` of `NMEA 2000 127250`. */
export function protocolOf(kind: string): string {
  return PROTOCOLS.find((each) => 'lines' in each && kind.startsWith(`${each.label} `))?.label ?? kind.split(' ')[0];
}
