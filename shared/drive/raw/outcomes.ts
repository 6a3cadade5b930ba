import type { EphemerisStore } from '../../gnss/ephemeris-store.ts';
import { GNSS_SYSTEMS, type GnssSystem, type ObservationEpoch, SYSTEM_NAMES } from '../../gnss/observation.ts';
import { type FailureReason, LEAST_SATELLITES } from '../../gnss/solver/solution.ts';
import {
  type EpochResults,
  RAW_METHODS,
  type RawMethod,
  type VelocitySolver,
} from '../../gnss/solver/velocity-solver.ts';
import { formatUtc, type GpsTime, gpsToUtcS } from '../../gnss/time.ts';

const REASON_TEXTS: Record<FailureReason, string> = {
  'too-few-satellites': 'too few satellites',
  'no-ephemeris': 'no current ephemeris for enough satellites',
  'no-position': 'no position from the pseudoranges',
  'no-doppler': 'no Doppler',
  'no-continuous-phase': 'no unbroken carrier phase since the epoch before',
  'inconsistent-measurements': 'measurements that contradict each other',
};

const ENABLE_EPHEMERIS =
  'Add a RINEX navigation file of that day, or log UBX RXM-SFRBX or the RTCM ephemeris messages.';
/** Ephemerides farther than this from all observations are of another time, not merely too few. */
const OTHER_TIME_S = 2 * 3600;

/** Keeps count of what became of the raw epochs, and puts that into words. */
export class RawOutcomes {
  epochsOutOfOrder = 0;
  private readonly solver: VelocitySolver;
  private readonly store: EphemerisStore;
  private readonly systems: readonly GnssSystem[];
  private readonly failures = new Map(RAW_METHODS.map((method) => [method, new Map<FailureReason, number>()]));
  private readonly solved = new Set<RawMethod>();
  private readonly opposite = { doppler: false, phase: false };
  private readonly has = { doppler: false, phase: false };
  private epochs = 0;
  private span: { first: GpsTime; last: GpsTime } | undefined;
  private latest: EpochResults = {};
  private mostWithEphemeris = 0;

  constructor(solver: VelocitySolver, store: EphemerisStore, systems: readonly GnssSystem[] = GNSS_SYSTEMS) {
    this.solver = solver;
    this.store = store;
    this.systems = systems;
  }

  note(epoch: ObservationEpoch, results: EpochResults): void {
    const { solver } = this;
    this.epochs++;
    this.span ??= { first: epoch.time, last: epoch.time };
    this.span.last = epoch.time;
    this.latest = results;
    this.mostWithEphemeris = Math.max(this.mostWithEphemeris, solver.sky.satellites.length);
    this.has.doppler ||= epoch.observations.some(({ dopplerHz }) => !Number.isNaN(dopplerHz));
    this.has.phase ||= epoch.observations.some(({ phaseCycles }) => !Number.isNaN(phaseCycles));
    this.opposite.doppler ||= solver.doppler.sign < 0;
    this.opposite.phase ||= solver.interval.sign < 0;
    for (const [method, counts] of this.failures) {
      const result = results[method];
      if (result?.solved) this.solved.add(method);
      else if (result) counts.set(result.reason, (counts.get(result.reason) ?? 0) + 1);
    }
  }

  /** Why a method gave nothing for the latest epoch. */
  waiting(): Partial<Record<RawMethod, string>> {
    const texts: Partial<Record<RawMethod, string>> = {};
    const usable = this.solver.sky.satellites.length;
    for (const method of RAW_METHODS) {
      const result = this.latest[method];
      if (!result || result.solved) continue;
      texts[method] =
        result.reason === 'no-ephemeris'
          ? `waiting for ephemeris: ${usable} of ${LEAST_SATELLITES} satellites`
          : REASON_TEXTS[result.reason];
    }
    return texts;
  }

  /** Why a method has given nothing at all, with the remedy. */
  unavailable(): Partial<Record<RawMethod, string>> {
    const missing = this.solver.methods.filter((method) => !this.solved.has(method));
    return Object.fromEntries(missing.map((method) => [method, this.explain(method)]));
  }

  /** How many epochs gave no velocity by a method, and why. Empty if all were solved. */
  unsolved(method: RawMethod): string[] {
    return [...(this.failures.get(method) ?? [])]
      .filter(([reason, count]) => reason !== 'no-continuous-phase' || count > 1)
      .map(([reason, count]) => `${count} of ${this.epochs} raw epochs gave no velocity: ${REASON_TEXTS[reason]}.`);
  }

  warnings(): string[] {
    const lacking = this.solved.size > 0 ? this.solver.sky.systemsWithoutEphemeris() : [];
    const names = lacking.map((system) => SYSTEM_NAMES[system]).join(', ');
    return [
      this.opposite.doppler &&
        'The Doppler is written with the opposite sign (an approaching satellite should be positive). It was turned round.',
      this.opposite.phase &&
        'The carrier phase is written with the opposite sign (it should grow with the range). It was turned round.',
      this.epochsOutOfOrder > 0 &&
        `${this.epochsOutOfOrder} raw epochs were left out because they repeat or go back in time. Give one receiver's files.`,
      lacking.length > 0 &&
        `No usable ephemeris for ${names}: those satellites were left out. A mixed RINEX navigation file of that day adds them.`,
    ].filter((warning) => typeof warning === 'string');
  }

  private explain(method: RawMethod): string {
    if (!this.span) {
      return 'there are no raw measurements. Give RINEX observations, or log UBX RXM-RAWX or RTCM MSM; or use the method receiver.';
    }
    if (method === 'doppler' && !this.has.doppler) {
      const remedy = this.has.phase
        ? 'They have carrier phase: use the method carrier.'
        : 'Log Doppler or carrier phase.';
      return `the raw measurements have no Doppler observable. ${remedy}`;
    }
    if (!this.has.phase && (method === 'carrier' || !this.has.doppler)) {
      const remedy = this.has.doppler ? 'They have Doppler: use the method doppler.' : 'Log Doppler or carrier phase.';
      return `the raw measurements have no carrier phase${this.has.doppler ? '' : ' and no Doppler'}. ${remedy}`;
    }
    const [reason] = [...(this.failures.get(method) ?? [])].sort((a, b) => b[1] - a[1])[0];
    if (reason === 'no-ephemeris') return this.explainEphemeris(gpsToUtcS(this.span.first), gpsToUtcS(this.span.last));
    const remedy =
      this.systems.length < GNSS_SYSTEMS.length
        ? `Choose more systems than ${this.systems.join(',')}.`
        : 'Check that the navigation data belongs to this recording, and that the antenna sees the sky.';
    return `no raw epoch gave a velocity: ${REASON_TEXTS[reason]}. ${remedy}`;
  }

  private explainEphemeris(firstS: number, lastS: number): string {
    const observed = describeSpan(firstS, lastS);
    const timesS = this.store
      .all()
      .map(({ toe }) => gpsToUtcS(toe))
      .sort((a, b) => a - b);
    if (timesS.length === 0)
      return `there is no ephemeris for the raw measurements of ${observed}. ${ENABLE_EPHEMERIS}`;
    if (!timesS.some((timeS) => timeS > firstS - OTHER_TIME_S && timeS < lastS + OTHER_TIME_S)) {
      const covered = describeSpan(timesS[0], timesS[timesS.length - 1]);
      return `the navigation data is of the wrong day or hour: its ephemeris is for ${covered}, the measurements are of ${observed}. Add a navigation file that covers them.`;
    }
    const of = this.systems.length < GNSS_SYSTEMS.length ? ` of the systems ${this.systems.join(',')}` : '';
    return `there is a healthy, current ephemeris for only ${this.mostWithEphemeris} of the ${LEAST_SATELLITES} satellites${of} needed on ${observed}. ${ENABLE_EPHEMERIS}`;
  }
}

function describeSpan(firstS: number, lastS: number): string {
  const [first, last] = [firstS, lastS].map((timeS) => formatUtc(timeS).slice(0, 16).replace('T', ' '));
  return `${first} to ${last.slice(0, 10) === first.slice(0, 10) ? last.slice(11) : last} UTC`;
}

export function lagWarnings(lagS: number): string[] {
  if (lagS === 0) return [];
  const lag = `${Math.abs(lagS).toFixed(1)} s ${lagS > 0 ? 'late' : 'early'}`;
  return [
    `The Doppler is ${lag} against the receiver's own carrier phase. The method smooth and the live filter allow for that; the others do not.`,
  ];
}
