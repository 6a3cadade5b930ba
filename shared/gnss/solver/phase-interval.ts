import { wrap180Deg } from '../../math/series/angles.ts';
import { SPEED_OF_LIGHT_MPS } from '../carrier.ts';
import { addSeconds, type GpsTime, secondsBetween } from '../time.ts';
import { type Antenna, offsetM } from './range-model.ts';
import type { PlaceEstimate } from './solution.ts';
import { isAboveMask, type TrackedSatellite, type TrackedSignal, type TrackedSky, writtenSign } from './tracked-sky.ts';

/** Errors of a phase step before any learning: a strong signal's noise at each end, and the satellite's clock. */
const STRONG_NOISE_M = 0.001;
const CLOCK_WALK_M_PER_SQRT_S = 0.002;
/** The share of the modelled tropospheric rate that is in doubt. */
const TROPOSPHERE_DOUBT = 0.2;
/** A Doppler may be wrong by itself, so it can lower the weight of its phase only so far. */
const LEAST_DOPPLER_TRUST = 0.001;
/** The ionosphere's rate is a running mean over this long, since two bands give it with much noise. */
const IONOSPHERE_MEMORY_S = 20;
/** A change between two bands beyond this noise and this rate is a slip. */
const BAND_NOISE_M = 0.03;
const FASTEST_IONOSPHERE_MPS = 0.01;
const LEAST_DISPERSION_CONTRAST = 0.3;

/** The time between two epochs, and what the phase did in it. */
export class PhaseInterval {
  /** −1 while the phase is written with the opposite sign. */
  sign = 1;
  lengthS = Number.NaN;
  middle: GpsTime = { week: 0, towS: 0 };
  place: PlaceEstimate = { latDeg: 0, lonDeg: 0, heightM: 0, sigmaPositionM: 0 };
  /** How far the receiver's clock moved against GPS time. */
  clockStepS = 0;
  /** How many signals have a phase rate over it. */
  count = 0;

  measure(sky: TrackedSky, from: Antenna, to: Antenna): void {
    const lengthS = secondsBetween(from.time, to.time);
    this.lengthS = lengthS;
    this.middle = addSeconds(from.time, lengthS / 2);
    this.place = placeBetween(from.place, to.place, 0.5);
    this.clockStepS = (to.clockBiasM - from.clockBiasM) / SPEED_OF_LIGHT_MPS;
    this.sign = writtenSign(sky.signals, lengthS) ?? this.sign;

    const backM = offsetM(to, from);
    let satellite: TrackedSatellite | undefined;
    let ionosphereMps = 0;
    this.count = 0;
    for (let i = 0; i < sky.signals.length; i++) {
      const signal = sky.signals[i];
      const { now, before } = signal.satellite;
      if (!Number.isFinite(signal.phaseStepM) || !isAboveMask(now)) continue;
      if (signal.satellite !== satellite) ionosphereMps = this.ionosphereRateMps(sky.signals, i, to.time);
      satellite = signal.satellite;
      // Both ranges are referred to the earlier position, so that the noise of the two positions cancels.
      const shiftM = now.east * backM[0] + now.north * backM[1] + now.up * backM[2];
      const troposphereM = to.zenithDelayM * (now.troposphereMapping - before.troposphereMapping);
      const modelM = now.vacuumRangeM - shiftM - before.vacuumRangeM + troposphereM;
      const varianceM2 =
        STRONG_NOISE_M ** 2 * (signal.noiseFactor + signal.noiseFactorBefore) * signal.fading +
        CLOCK_WALK_M_PER_SQRT_S ** 2 * lengthS +
        (TROPOSPHERE_DOUBT * troposphereM) ** 2;
      signal.phaseRateMps = (this.sign * signal.phaseStepM - modelM) / lengthS + signal.dispersion * ionosphereMps;
      const trust = Math.max(signal.dopplerTrust * signal.dopplerTrustBefore, LEAST_DOPPLER_TRUST);
      signal.phaseVarianceM2ps2 = varianceM2 / (trust * lengthS * lengthS);
      this.count++;
    }
  }

  /** On L1, from the signal at `first` and the satellite's signal farthest from it in frequency. */
  private ionosphereRateMps(signals: TrackedSignal[], first: number, time: GpsTime): number {
    const one = signals[first];
    let contrast = 0;
    let apartM = 0;
    for (let i = first + 1; i < signals.length && signals[i].satellite === one.satellite; i++) {
      const other = signals[i];
      if (Number.isNaN(other.phaseStepM) || Math.abs(other.dispersion - one.dispersion) <= Math.abs(contrast)) continue;
      contrast = other.dispersion - one.dispersion;
      apartM = this.sign * (one.phaseStepM - other.phaseStepM);
    }
    const { satellite } = one;
    const ageS = satellite.ionosphereTime ? secondsBetween(satellite.ionosphereTime, time) : Number.POSITIVE_INFINITY;
    if (ageS > IONOSPHERE_MEMORY_S + this.lengthS) {
      satellite.ionosphereMps = 0;
      satellite.ionosphereTime = time;
    }
    const slipped = !(Math.abs(apartM) < BAND_NOISE_M + FASTEST_IONOSPHERE_MPS * this.lengthS);
    if (Math.abs(contrast) > LEAST_DISPERSION_CONTRAST && !slipped) {
      const gain = Math.min(1, this.lengthS / IONOSPHERE_MEMORY_S);
      satellite.ionosphereMps += gain * (apartM / contrast / this.lengthS - satellite.ionosphereMps);
      satellite.ionosphereTime = time;
    }
    return satellite.ionosphereMps;
  }
}

export function placeBetween(from: PlaceEstimate, to: PlaceEstimate, share: number): PlaceEstimate {
  return {
    latDeg: from.latDeg + share * (to.latDeg - from.latDeg),
    lonDeg: wrap180Deg(from.lonDeg + share * wrap180Deg(to.lonDeg - from.lonDeg)),
    heightM: from.heightM + share * (to.heightM - from.heightM),
    sigmaPositionM: from.sigmaPositionM + share * (to.sigmaPositionM - from.sigmaPositionM),
  };
}
