import { StreamDecoder, type StreamOptions } from '../../shared/decode/protocols/stream/stream-decoder.ts';
import { buildDrive } from '../../shared/drive/build-drive.ts';
import type { DriveOptions } from '../../shared/model/drive.ts';
import type { CompassSample, Fix, SkySatellite } from '../../shared/model/sink.ts';
import { TallySink } from '../../shared/model/tally.ts';
import { bytesInput } from './bytes-input.ts';

type Piece = string | Uint8Array;

/** Written apart from the product's own formatter, so that the two check each other. */
export function sentence(body: string): string {
  const sum = [...body].reduce((xor, character) => xor ^ character.charCodeAt(0), 0);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

/** A receiver at 48° N 11° E, `second` seconds after noon on 15 March 2024. */
export function rmc(second: number, { talker = 'GP', knots = '20.0', course = '90.0', northM = 0, tail = ',,A' } = {}) {
  const time = new Date(Date.UTC(2024, 2, 15, 12) + second * 1000).toISOString().slice(11, 22).replaceAll(':', '');
  const minutes = (7 + northM / 1853).toFixed(5).padStart(8, '0');
  return sentence(`${talker}RMC,${time},A,48${minutes},N,01131.00000,E,${knots},${course},150324,${tail}`);
}

export const NOON_UTC_S = Date.UTC(2024, 2, 15, 12) / 1000;

export function logOf(...pieces: (Piece | Piece[])[]): Buffer {
  return Buffer.concat(pieces.flat().map((piece) => (typeof piece === 'string' ? Buffer.from(piece) : piece)));
}

export class KeepingSink extends TallySink {
  override wants = { fixes: true, sky: true, observations: false };
  fixes: Fix[] = [];
  samples: CompassSample[] = [];
  satellites: SkySatellite[] = [];

  override fix(fix: Fix) {
    this.fixes.push(fix);
  }

  override compass(sample: CompassSample) {
    super.compass(sample);
    this.samples.push(sample);
  }

  override sky(satellites: SkySatellite[]) {
    this.satellites = satellites;
  }
}

export function decode(log: Piece | Piece[], chunkBytes = Number.POSITIVE_INFINITY, options?: StreamOptions) {
  const bytes = logOf(log);
  const sink = new KeepingSink();
  const decoder = new StreamDecoder(sink, options);
  for (let at = 0; at < bytes.length; at += chunkBytes) decoder.push(bytes.subarray(at, at + chunkBytes), Number.NaN);
  decoder.finish();
  return sink;
}

export function driveOf(log: Piece | Piece[], options?: DriveOptions) {
  return buildDrive([bytesInput('drive.log', logOf(log))], options);
}
