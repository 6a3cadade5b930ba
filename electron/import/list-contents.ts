import { type CompassSample, type Fix, hasFix, type InertialSample } from '../../shared/model/sink.ts';
import { TallySink } from '../../shared/model/tally.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { FileInput } from './file-inputs.ts';
import type { OpenedInput } from './opened-input.ts';

export interface Contents {
  /** A source's name is the one that chooses it as the receiver or the compass. */
  sources: { name: string; gives: string; samples: number }[];
  warnings: string[];
}

class SourceCounter extends TallySink {
  readonly sources = new Map<string, Contents['sources'][number]>();
  override wants = { fixes: true, sky: false, observations: false, inertial: true };

  override fix(fix: Fix): void {
    if (!hasFix(fix)) return;
    this.count(fix.source, 'position', fix.latDeg);
    this.count(fix.source, 'velocity', fix.speedMps);
  }

  override compass(sample: CompassSample): void {
    super.compass(sample);
    this.count(sample.source.name, `${sample.source.headingReference} heading`, sample.headingDeg);
    this.count(sample.source.name, 'magnetic field', sample.fieldX);
  }

  override inertial({ source, rateZ, accelerationZ }: InertialSample): void {
    this.count(source.name, 'turn rate', rateZ);
    this.count(source.name, 'acceleration', accelerationZ);
  }

  override observations(): void {
    this.count('receiver', 'raw measurements');
  }

  override ephemeris(): void {
    this.count('satellites', 'ephemeris');
  }

  private count(name: string, gives: string, value = 0): void {
    if (Number.isNaN(value)) return;
    const key = `${name} ${gives}`;
    const source = this.sources.get(key) ?? { name, gives, samples: 0 };
    source.samples++;
    this.sources.set(key, source);
  }
}

/** Reads the logs through, to say which devices they hold. A table's columns say that already. */
export function listContents(
  inputs: OpenedInput[],
  onProgress?: (share: number) => void,
): { contents: Contents } | { problem: string } {
  const counter = new SourceCounter();
  try {
    for (const input of inputs) if (!(input as FileInput).reading.table) input.read(counter, onProgress);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { problem: error.message };
  }
  return {
    contents: {
      sources: [...counter.sources.values()].sort((a, b) => a.name.localeCompare(b.name)),
      warnings: [...counter.warnings],
    },
  };
}
