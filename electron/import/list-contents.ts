import type { PlatformKind } from '../../shared/model/platform.ts';
import type { ReadingValues } from '../../shared/model/readings.ts';
import {
  type CompassSample,
  type Fix,
  hasFix,
  type InertialSample,
  isNowhere,
  NOWHERE,
  overriding,
} from '../../shared/model/sink.ts';
import { type Tally, TallySink } from '../../shared/model/tally.ts';
import { UserError } from '../../shared/text/user-error.ts';
import type { FileInput } from './file-inputs.ts';
import type { OpenedInput } from './opened-input.ts';

export interface Contents {
  /** A source's name is the one that chooses it as the receiver or the compass. */
  sources: { name: string; gives: string; samples: number }[];
  platform?: PlatformKind;
  tally: Tally;
  warnings: string[];
}

class SourceCounter extends TallySink {
  readonly sources = new Map<string, Contents['sources'][number]>();
  override wants = { fixes: true, sky: false, observations: false, inertial: true };

  override fix(fix: Fix): void {
    if (!hasFix(fix)) {
      this.skipped(isNowhere(fix) ? NOWHERE : 'epoch without a fix', 0);
      return;
    }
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

  override readings(source: string, _hostS: number, values: ReadingValues): void {
    for (const [reading, value] of Object.entries(values)) this.count(source, reading, value);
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

/** Reads the logs through, to say which devices they hold and what is skipped. A table's columns name its devices already. */
export function listContents(
  inputs: OpenedInput[],
  onProgress?: (share: number) => void,
): { contents: Contents } | { problem: string } {
  const counter = new SourceCounter();
  const skipsOnly = overriding(new TallySink(), { skipped: (...skip) => counter.skipped(...skip) });
  try {
    for (const input of inputs)
      input.read((input as Partial<FileInput>).reading?.table ? skipsOnly : counter, onProgress);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { problem: error.message };
  }
  const tally = counter.tally();
  return {
    contents: {
      sources: [...counter.sources.values()].sort((a, b) => a.name.localeCompare(b.name)),
      platform: counter.platform,
      tally,
      warnings: [...counter.warnings],
    },
  };
}
