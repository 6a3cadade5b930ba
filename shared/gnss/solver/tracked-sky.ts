import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { L1_HZ, SPEED_OF_LIGHT_MPS, wavelengthM } from '../carrier.ts';
import type { EphemerisStore } from '../ephemeris-store.ts';
import {
  GNSS_SYSTEMS,
  type GnssSystem,
  type Observation,
  type ObservationEpoch,
  type SatelliteId,
} from '../observation.ts';
import { Orbit } from '../orbit.ts';
import { addSeconds, type GpsTime, secondsBetween } from '../time.ts';
import { type Antenna, LineOfSight, modelRange } from './range-model.ts';

const LOWEST_SIN_ELEVATION = Math.sin(5 * RAD_PER_DEG);
const STRONG_DBHZ = 45;
/** Taken for a signal whose strength is not given. */
const USUAL_DBHZ = 40;
const GREATEST_DBHZ = 70;
/** Leaves room for an oscillator that is 300 ppm off. */
const GREATEST_DOPPLER_HZ = 5e5;
/** How fast the memory of a signal's best strength fades. */
const FORGETTING_DBPS = 0.2;
/** An ephemeris that is the best at both ends of this time is so throughout, which spares looking for it. */
const ORBIT_HELD_S = 20;

/** One satellite, at this epoch and at the one before. */
export class TrackedSatellite {
  readonly id: SatelliteId;
  readonly signals: TrackedSignal[] = [];
  orbit: Orbit | undefined;
  /** The orbit holds for `ORBIT_HELD_S` from this time, while the store is as it was. */
  held: { from: GpsTime; revision: number } | undefined;
  /** From the ephemeris. Only GLONASS has a channel. */
  channel = Number.NaN;
  groupDelayM = Number.NaN;
  now = new LineOfSight();
  /** By the same ephemeris as `now`. */
  before = new LineOfSight();
  lastEpoch = -1;
  /** The rate of the ionosphere's delay on L1, and when two bands last showed it. */
  ionosphereMps = Number.NaN;
  ionosphereTime: GpsTime | undefined;

  constructor(id: SatelliteId) {
    this.id = id;
  }
}

/** The signals of one system and band. */
export class SignalKind {
  /** How far their pseudoranges stand from the receiver's clock: metres in a survey receiver, kilometres in some phones. */
  biasM = 0;
  epochs = 0;
  /** Sums over the present epoch. */
  weight = 0;
  weightedResidualM = 0;
  trusted = 0;
}

/** One signal's measurements in metres and metres a second, at this epoch and at the one before. */
export class TrackedSignal {
  readonly satellite: TrackedSatellite;
  readonly name: string;
  readonly kind: SignalKind;
  /** Counts all signals ever seen, so that others can keep their own notes on each in an array. */
  readonly index: number;
  lastEpoch = -1;
  channel = Number.NaN;
  wavelengthM = Number.NaN;
  /** The ionosphere's delay over that on L1. */
  dispersion = Number.NaN;
  cn0DbHz = Number.NaN;
  /** The variance of tracking noise, over that of a strong signal. */
  noiseFactor = Number.NaN;
  noiseFactorBefore = Number.NaN;
  /** The same at the signal's recent best. A signal well below its best is likely to be blocked or reflected. */
  leastNoiseFactor = Number.POSITIVE_INFINITY;
  /** By how much its variance is raised for having faded. */
  fading = Number.NaN;
  pseudorangeM = Number.NaN;
  rangeRateMps = Number.NaN;

  /** How far the Doppler fit trusted this signal. A reflection bends the phase as it does the Doppler. */
  dopplerTrust = Number.NaN;
  dopplerTrustBefore = Number.NaN;
  phaseCycles = Number.NaN;
  halfCycleUnresolved = false;
  /** Since the epoch before. NaN if the receiver reports that the phase may have slipped. */
  phaseStepM = Number.NaN;
  /** The mean range rate that the step gives, less all that is modelled. NaN if there is none to use. */
  phaseRateMps = Number.NaN;
  phaseVarianceM2ps2 = Number.NaN;

  constructor(satellite: TrackedSatellite, name: string, kind: SignalKind, index: number) {
    this.satellite = satellite;
    this.name = name;
    this.kind = kind;
    this.index = index;
  }

  take(observation: Observation, epoch: number, forgetting: number): void {
    const channel = channelOf(observation, this.satellite);
    if (channel !== this.channel) this.tune(channel);
    const continuous = this.lastEpoch === epoch - 1;
    const locked = continuous && !observation.lostLock && observation.halfCycleUnresolved === this.halfCycleUnresolved;
    this.phaseStepM = locked ? (observation.phaseCycles - this.phaseCycles) * this.wavelengthM : Number.NaN;
    this.phaseRateMps = Number.NaN;
    this.noiseFactorBefore = this.noiseFactor;
    this.dopplerTrustBefore = this.dopplerTrust;
    this.dopplerTrust = 1;
    this.lastEpoch = epoch;
    const cn0DbHz = observation.cn0DbHz > 0 && observation.cn0DbHz < GREATEST_DBHZ ? observation.cn0DbHz : USUAL_DBHZ;
    if (cn0DbHz !== this.cn0DbHz) this.noiseFactor = Math.exp(((STRONG_DBHZ - cn0DbHz) * Math.LN10) / 10);
    this.cn0DbHz = cn0DbHz;
    this.leastNoiseFactor = Math.min(this.noiseFactor, this.leastNoiseFactor * forgetting);
    this.fading = Math.sqrt(this.noiseFactor / this.leastNoiseFactor);
    this.pseudorangeM = observation.pseudorangeM;
    this.rangeRateMps =
      Math.abs(observation.dopplerHz) < GREATEST_DOPPLER_HZ ? -observation.dopplerHz * this.wavelengthM : Number.NaN;
    this.phaseCycles = observation.phaseCycles;
    this.halfCycleUnresolved = observation.halfCycleUnresolved;
  }

  private tune(channel: number): void {
    this.channel = channel;
    this.wavelengthM = wavelengthM(this.satellite.id, this.name, channel);
    this.dispersion = ((this.wavelengthM * L1_HZ) / SPEED_OF_LIGHT_MPS) ** 2;
    this.phaseCycles = Number.NaN;
  }
}

/** Follows satellites and signals from epoch to epoch, and pairs them with their ephemerides. */
export class TrackedSky {
  /** Those of this epoch that have a usable ephemeris. A satellite's signals are listed together. */
  readonly satellites: TrackedSatellite[] = [];
  readonly signals: TrackedSignal[] = [];
  readonly kinds = new Map<string, SignalKind>();
  /** How many satellites of the chosen systems this epoch has, with or without ephemeris. */
  observed = 0;
  private readonly store: EphemerisStore;
  private readonly systems: string;
  private readonly known = new Map<SatelliteId, TrackedSatellite>();
  /** The satellite of each observation of the epoch before. Receivers keep their order, which spares the look-up. */
  private readonly order: (TrackedSatellite | null)[] = [];
  private signalCount = 0;
  private epoch = 0;

  constructor(store: EphemerisStore, systems: readonly string[]) {
    this.store = store;
    this.systems = systems.join('');
  }

  /** `before` is the antenna at which the previous epoch's ranges were last modelled. */
  take(epoch: ObservationEpoch, before: Antenna | undefined): void {
    const elapsedS = before ? Math.abs(secondsBetween(before.time, epoch.time)) : 1;
    const forgetting = 10 ** ((FORGETTING_DBPS * elapsedS) / 10);
    this.epoch++;
    this.observed = 0;
    let usable = 0;
    const { order } = this;
    for (let i = 0; i < epoch.observations.length; i++) {
      const observation = epoch.observations[i];
      if (i === order.length || order[i]?.id !== observation.satellite)
        order[i] = this.satelliteOf(observation.satellite);
      const satellite = order[i];
      if (!satellite) continue;
      if (satellite.lastEpoch !== this.epoch) {
        this.advance(satellite, epoch, before);
        if (satellite.orbit) this.satellites[usable++] = satellite;
      }
      if (!satellite.orbit) continue;
      const signal = this.signalOf(satellite, observation.signal);
      if (signal.lastEpoch !== this.epoch) signal.take(observation, this.epoch, forgetting);
    }
    // An array that is emptied gives its memory back, so these two are overwritten and then cut.
    this.satellites.length = usable;
    this.signals.length = this.listSignals();
  }

  modelRangesAt(antenna: Antenna, withRates = true): void {
    for (let i = 0; i < this.satellites.length; i++) {
      const { orbit, now } = this.satellites[i];
      if (orbit) modelRange(orbit, antenna, now, withRates);
    }
  }

  /** The systems that were observed, but never with a usable ephemeris. */
  systemsWithoutEphemeris(): GnssSystem[] {
    const satellites = [...this.known.values()];
    return GNSS_SYSTEMS.filter((system) => {
      const own = satellites.filter(({ id }) => id[0] === system);
      return own.length > 0 && own.every(({ signals }) => signals.length === 0);
    });
  }

  private listSignals(): number {
    let count = 0;
    for (let i = 0; i < this.satellites.length; i++) {
      const { signals } = this.satellites[i];
      for (let j = 0; j < signals.length; j++)
        if (signals[j].lastEpoch === this.epoch && signals[j].wavelengthM > 0) this.signals[count++] = signals[j];
    }
    return count;
  }

  /** Null if its system was not chosen. */
  private satelliteOf(id: SatelliteId): TrackedSatellite | null {
    const known = this.known.get(id);
    if (known || !this.systems.includes(id[0])) return known ?? null;
    const satellite = new TrackedSatellite(id);
    this.known.set(id, satellite);
    return satellite;
  }

  private advance(satellite: TrackedSatellite, epoch: ObservationEpoch, before: Antenna | undefined): void {
    const spare = satellite.before;
    satellite.before = satellite.now;
    satellite.now = spare;
    satellite.lastEpoch = this.epoch;
    this.observed++;
    const { id, held } = satellite;
    const { revision } = this.store;
    const heldS = held?.revision === revision ? secondsBetween(held.from, epoch.time) : Number.NaN;
    if (heldS >= 0 && heldS <= ORBIT_HELD_S) return;
    const ephemeris = this.store.find(id, epoch.time);
    const lasts = ephemeris && ephemeris === this.store.find(id, addSeconds(epoch.time, ORBIT_HELD_S));
    satellite.held = lasts ? { from: epoch.time, revision } : undefined;
    if (ephemeris !== satellite.orbit?.ephemeris) {
      satellite.orbit = ephemeris && new Orbit(ephemeris);
      satellite.channel = ephemeris?.kind === 'glonass' ? ephemeris.channel : Number.NaN;
      satellite.groupDelayM = ephemeris?.kind === 'kepler' ? ephemeris.groupDelayS * SPEED_OF_LIGHT_MPS : 0;
      // Two ephemerides differ by decimetres, which a phase difference would take for motion.
      if (satellite.orbit && before) modelRange(satellite.orbit, before, satellite.before);
    }
  }

  private signalOf(satellite: TrackedSatellite, name: string): TrackedSignal {
    const { signals } = satellite;
    for (let i = 0; i < signals.length; i++) if (signals[i].name === name) return signals[i];
    const band = satellite.id[0] + name[0];
    const kind = this.kinds.get(band) ?? new SignalKind();
    this.kinds.set(band, kind);
    const signal = new TrackedSignal(satellite, name, kind, this.signalCount++);
    signals.push(signal);
    return signal;
  }
}

function channelOf({ glonassChannel }: Observation, { channel }: TrackedSatellite): number {
  if (Number.isNaN(channel)) return 0;
  return Number.isNaN(glonassChannel) ? channel : glonassChannel;
}

export function isAboveMask(lineOfSight: LineOfSight): boolean {
  return lineOfSight.up >= LOWEST_SIN_ELEVATION;
}

/** Satellites whose range rates differ by less than this say too little beside a vehicle's own speed. */
const LEAST_CONTRAST_MPS = 100;
const LEAST_VOTES = 2;

/**
 * −1 if the Dopplers, or the phase steps over an interval, run against the modelled range rates. Differences between
 * satellites are hundreds of metres a second and free of the receiver's clock, so one epoch tells.
 * Undefined if this epoch does not.
 */
export function writtenSign(signals: TrackedSignal[], phaseIntervalS?: number): number | undefined {
  let votes = 0;
  let lastMeasuredMps = Number.NaN;
  let lastModelMps = Number.NaN;
  // Until those that are left could not change the outcome.
  for (let i = 0; i < signals.length && Math.abs(votes) < signals.length - i + LEAST_VOTES; i++) {
    const signal = signals[i];
    const measuredMps = phaseIntervalS === undefined ? signal.rangeRateMps : signal.phaseStepM / phaseIntervalS;
    if (Number.isNaN(measuredMps)) continue;
    const contrastMps = signal.satellite.now.rateMps - lastModelMps;
    const ratio = (measuredMps - lastMeasuredMps) / contrastMps;
    if (Math.abs(contrastMps) > LEAST_CONTRAST_MPS && Math.abs(Math.abs(ratio) - 1) < 0.5) votes += Math.sign(ratio);
    lastMeasuredMps = measuredMps;
    lastModelMps = signal.satellite.now.rateMps;
  }
  return Math.abs(votes) >= LEAST_VOTES ? Math.sign(votes) : undefined;
}
