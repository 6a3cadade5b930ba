import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRinexDecoder } from '../../../../../shared/decode/formats/rinex/rinex.ts';
import { StreamDecoder } from '../../../../../shared/decode/protocols/stream/stream-decoder.ts';
import { TallySink } from '../../../../../shared/model/tally.ts';
import { scratchFolder } from '../../../../support/scratch.ts';

export class RawRecords extends TallySink {
  wants = { fixes: false, sky: false, observations: true };
  epochs = [];
  ephemerides = [];

  observations(epoch) {
    this.epochs.push(epoch);
  }

  ephemeris(ephemeris) {
    this.ephemerides.push(ephemeris);
  }
}

export function decodeStream(bytes, { chunkBytes = bytes.length, roughUtcS = Number.NaN } = {}) {
  const records = Object.assign(new RawRecords(), { roughUtcS });
  const decoder = new StreamDecoder(records);
  for (let at = 0; at < bytes.length; at += chunkBytes) decoder.push(bytes.subarray(at, at + chunkBytes), Number.NaN);
  decoder.finish();
  return records;
}

export function decodeRinex(path) {
  const records = new RawRecords();
  const decoder = createRinexDecoder(records);
  decoder.push(readFileSync(path), Number.NaN);
  decoder.finish();
  return records;
}

/** The paths of the RINEX files that RTKLIB makes of a log. */
export function convbin(path, ...format) {
  const folder = scratchFolder();
  const [obs, nav] = ['log.obs', 'log.nav'].map((name) => join(folder, name));
  execFileSync('convbin', ['-r', ...format, '-v', '3.04', '-od', '-os', '-o', obs, '-n', nav, path], {
    stdio: 'ignore',
  });
  return { obs, nav };
}

/** The frames of a stream, for one protocol. */
export function framesOf(protocol, bytes) {
  const frames = [];
  for (let at = 0; at < bytes.length; ) {
    const length = protocol.syncBytes.includes(bytes[at]) ? protocol.measure(bytes, at, bytes.length) : 0;
    if (length > 0) frames.push(bytes.subarray(at, at + length));
    at += Math.max(length, 1);
  }
  return frames;
}

const leaves = (value) => (typeof value === 'object' ? Object.values(value) : [value]);

/** Whether two ephemerides agree in every field, to the twelve digits of RINEX. */
function agree(one, other) {
  return Object.keys(one).every((key) =>
    leaves(one[key]).every((value, i) => {
      const otherValue = leaves(other[key])[i];
      return value === otherValue || Math.abs(value - otherValue) <= 1e-11 * Math.abs(value);
    }),
  );
}

/** Those of the expected ephemerides that were not decoded. */
export function missingEphemerides(expected, decoded) {
  return expected.filter((one) => !decoded.some((other) => other.satellite === one.satellite && agree(one, other)));
}
