import type { Observation, SatelliteId } from '../../../gnss/observation.ts';
import type { RecordSink } from '../../../model/sink.ts';

/** One signal as a receiver reports it, epoch after epoch. */
export class SignalChannel {
  /** The latest, which the next overwrites. */
  readonly observation: Observation;
  /** The number or time of the latest epoch that had this signal. */
  epoch = Number.NaN;
  wavelengthM = Number.NaN;
  private setting = Number.NaN;
  private lockedS = Number.NaN;
  private seenS = Number.NaN;

  constructor(satellite: SatelliteId, signal: string) {
    this.observation = {
      satellite,
      signal,
      glonassChannel: Number.NaN,
      pseudorangeM: Number.NaN,
      phaseCycles: Number.NaN,
      dopplerHz: Number.NaN,
      cn0DbHz: Number.NaN,
      lostLock: true,
      halfCycleUnresolved: true,
    };
  }

  /** Notes something that the phase is counted by, such as a frequency channel. A change breaks the count. */
  changes(setting: number): boolean {
    const changed = setting !== this.setting;
    this.setting = setting;
    return changed;
  }

  /**
   * Notes a phase whose lock has lasted at least `leastS` and less than `mostS`. Lock was lost if its time fell,
   * or does not reach back to the signal's previous phase.
   */
  lostLock(timeS: number, leastS: number, mostS: number): boolean {
    const held = mostS > this.lockedS && mostS > timeS - this.seenS;
    this.lockedS = leastS;
    this.seenS = timeS;
    return !held;
  }
}

/** Channels' observations as a sink may have them. */
export function handOver(observations: Observation[], { wants }: RecordSink): Observation[] {
  return wants.rawOnly ? observations : observations.map((observation) => ({ ...observation }));
}
