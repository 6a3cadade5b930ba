import { SPEED_OF_LIGHT_MPS } from '../../gnss/carrier.ts';
import type { GnssSystem } from '../../gnss/observation.ts';
import { addSeconds, utcToGps } from '../../gnss/time.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import { SeededRandom } from '../../math/statistics/random.ts';
import { inventConstellation } from './constellation.ts';
import { type RawxMeasurement, rawxMessage, sfrbxMessage } from './rxm-messages.ts';
import { type AntennaMotion, signalPaths } from './signal-path.ts';
import { SimulatedSatellite } from './simulated-satellite.ts';
import { type RawNoise, type TrackingChannel, trackingChannel } from './tracking-channel.ts';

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
  private readonly sky: { satellite: SimulatedSatellite; channel?: TrackingChannel }[];
  private searchedUtcS = Number.NEGATIVE_INFINITY;
  private readonly clock: { utcS: number; biasM: number; driftMps: number };

  constructor({ seed, startUtcS, systems = DEFAULT_SYSTEMS, ...noise }: RawReceiverOptions) {
    this.random = new SeededRandom(seed);
    this.noise = { pseudorangeSigmaM: noise.pseudorangeSigmaM ?? 0.3, dopplerSigmaMps: noise.dopplerSigmaMps ?? 0.02 };
    const orbits = inventConstellation(systems, utcToGps(Math.floor(startUtcS)), this.random);
    this.sky = orbits.map((orbit) => ({ satellite: new SimulatedSatellite(orbit) }));
    this.clock = { utcS: startUtcS, biasM: 0, driftMps: CLOCK_DRIFT_MPS };
  }

  /** One RXM-RAWX, then the RXM-SFRBX that are due. Times must rise, and the positions follow the velocities. */
  epoch(truth: AntennaMotion): Uint8Array {
    const { utcS } = truth;
    const time = utcToGps(utcS);
    // Unix seconds resolve only 0.2 µs, and the error would show in the time of week.
    time.towS = Math.round(time.towS * 1e6) / 1e6;
    const pathFrom = signalPaths(truth, time);
    const clockReset = this.advanceClock(utcS);
    if (utcS - this.searchedUtcS >= SKY_SEARCH_INTERVAL_S) {
      this.searchedUtcS = utcS;
      for (const seen of this.sky) {
        const { satellite } = seen;
        satellite.renew(satellite.systemTimeS(time));
        if (pathFrom(satellite.orbit).sinElevation <= SIN_ELEVATION_MASK) seen.channel = undefined;
        else seen.channel ??= trackingChannel(satellite.orbit.ephemeris, utcS, this.noise, this.random);
      }
    }
    const measurements: RawxMeasurement[] = [];
    const frames: number[] = [];
    for (const { satellite, channel } of this.sky) {
      if (!channel) continue;
      for (const words of satellite.frames(time)) frames.push(...sfrbxMessage(channel.dataSignal, words));
      const path = pathFrom(satellite.orbit);
      path.rangeM += this.clock.biasM;
      path.rangeRateMps += this.clock.driftMps;
      measurements.push(...channel.measure(path, utcS));
    }
    const rawx = rawxMessage(addSeconds(time, this.clock.biasM / SPEED_OF_LIGHT_MPS), clockReset, measurements);
    return frames.length === 0 ? rawx : Uint8Array.from([...rawx, ...frames]);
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
}
