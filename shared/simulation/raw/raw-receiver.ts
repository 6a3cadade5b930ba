import { SPEED_OF_LIGHT_MPS } from '../../gnss/carrier.ts';
import type { GnssSystem } from '../../gnss/observation.ts';
import { addSeconds, type GpsTime, utcToGps } from '../../gnss/time.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { SeededRandom } from '../../math/statistics/random.ts';
import { inventConstellation } from './constellation.ts';
import { type RawxMeasurement, rawxMessage, sfrbxMessage } from './rxm-messages.ts';
import { type AntennaMotion, SignalPaths } from './signal-path.ts';
import { SimulatedSatellite } from './simulated-satellite.ts';
import { type RawNoise, TrackingChannel } from './tracking-channel.ts';

export interface RawReceiverOptions extends Partial<RawNoise> {
  seed: number;
  startUtcS: number;
  /** By default GPS on two bands, and Galileo, BeiDou and GLONASS on one: about 40 signals. */
  systems?: readonly GnssSystem[];
}

const DEFAULT_SYSTEMS: GnssSystem[] = ['G', 'E', 'C', 'R'];
const SIN_ELEVATION_MASK = Math.sin(10 * RAD_PER_DEG);
const SKY_SEARCH_INTERVAL_S = 10;
/** A crystal that is 0.2 ppm fast, and wanders. */
const CLOCK_DRIFT_MPS = 60;
const CLOCK_WANDER_MPS_PER_ROOT_S = 0.02;
/** The receiver keeps near GPS time by stepping its clock, and its measurements, by whole milliseconds. */
const CLOCK_STEP_M = SPEED_OF_LIGHT_MPS / 1000;

/** A u-blox receiver under an open sky of invented satellites. It has their ephemerides after 30 to 36 s. */
export class RawReceiver {
  private readonly random: SeededRandom;
  private readonly noise: RawNoise;
  private readonly satellites: SimulatedSatellite[];
  private channels: TrackingChannel[] = [];
  private searchedUtcS = Number.NEGATIVE_INFINITY;
  private readonly clock: { utcS: number; biasM: number; driftMps: number };

  constructor({ seed, startUtcS, systems = DEFAULT_SYSTEMS, ...noise }: RawReceiverOptions) {
    const { pseudorangeSigmaM = 0.3, phaseSigmaM = 0.001, dopplerSigmaMps = 0.02 } = noise;
    this.random = new SeededRandom(seed);
    this.noise = { pseudorangeSigmaM, phaseSigmaM, dopplerSigmaMps };
    const orbits = inventConstellation(systems, utcToGps(Math.floor(startUtcS)), this.random);
    this.satellites = orbits.map((ephemeris) => new SimulatedSatellite(ephemeris));
    this.clock = { utcS: startUtcS, biasM: 0, driftMps: CLOCK_DRIFT_MPS };
  }

  /** One RXM-RAWX, then the RXM-SFRBX that are due. Times must rise, and the positions follow the velocities. */
  epoch(truth: AntennaMotion & { utcS: number }): Uint8Array {
    const { utcS } = truth;
    const time = gpsTimeToTheMicrosecond(utcS);
    const paths = new SignalPaths(truth, time);
    const clockReset = this.advanceClock(utcS);
    if (utcS - this.searchedUtcS >= SKY_SEARCH_INTERVAL_S) this.searchSky(paths, time, utcS);
    const measurements: RawxMeasurement[] = [];
    const frames: Uint8Array[] = [];
    for (const channel of this.channels) {
      for (const words of channel.satellite.frames(time)) frames.push(sfrbxMessage(channel.dataSignal, words));
      const path = paths.from(channel.satellite.orbit);
      path.rangeM += this.clock.biasM;
      path.rangeRateMps += this.clock.driftMps;
      channel.measure(path, utcS, this.noise, measurements);
    }
    const receiverTime = addSeconds(time, this.clock.biasM / SPEED_OF_LIGHT_MPS);
    const rawx = rawxMessage(receiverTime, clockReset, measurements);
    return frames.length === 0 ? rawx : joinBytes([rawx, ...frames]);
  }

  /** Whether the clock stepped. */
  private advanceClock(utcS: number): boolean {
    const { clock } = this;
    const elapsedS = Math.max(utcS - clock.utcS, 0);
    const wanderMps = CLOCK_WANDER_MPS_PER_ROOT_S * Math.sqrt(elapsedS) * this.random.gaussian();
    clock.utcS = utcS;
    clock.biasM += (clock.driftMps + wanderMps / 2) * elapsedS;
    clock.driftMps += wanderMps;
    const steps = Math.round(clock.biasM / CLOCK_STEP_M);
    clock.biasM -= steps * CLOCK_STEP_M;
    return steps !== 0;
  }

  private searchSky(paths: SignalPaths, time: GpsTime, utcS: number): void {
    const tracked = new Map(this.channels.map((channel) => [channel.satellite, channel]));
    this.searchedUtcS = utcS;
    for (const satellite of this.satellites) satellite.renew(time);
    this.channels = this.satellites
      .filter((satellite) => paths.from(satellite.orbit).sinElevation > SIN_ELEVATION_MASK)
      .map((satellite) => tracked.get(satellite) ?? new TrackingChannel(satellite, utcS, this.random));
  }
}

/** Unix seconds resolve only 0.2 µs, and the error would show in the time of week. */
function gpsTimeToTheMicrosecond(utcS: number): GpsTime {
  const { week, towS } = utcToGps(utcS);
  return { week, towS: Math.round(towS * 1e6) / 1e6 };
}

function joinBytes(parts: Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
