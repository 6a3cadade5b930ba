import { FREQUENCY_ID_OFFSET, UBX_SYSTEMS } from '../../decode/protocols/ubx/raw-signals.ts';
import { L1_HZ, SPEED_OF_LIGHT_MPS, wavelengthM } from '../../gnss/carrier.ts';
import type { GnssSystem } from '../../gnss/observation.ts';
import type { SeededRandom } from '../../math/statistics/random.ts';
import type { RawxMeasurement, UbxSignal } from './rxm-messages.ts';
import type { SignalPath } from './signal-path.ts';
import type { SimulatedSatellite } from './simulated-satellite.ts';

/** White noise of a signal from the zenith. It grows as the signal weakens, to about three times this at the mask. */
export interface RawNoise {
  pseudorangeSigmaM: number;
  phaseSigmaM: number;
  dopplerSigmaMps: number;
}

/** The `sigId`s that are measured, and the one that carries the navigation message. */
const SIGNALS: Record<GnssSystem, { gnssId: number; measured: number[]; data: number }> = {
  G: { gnssId: 0, measured: [0, 3], data: 0 },
  E: { gnssId: 2, measured: [0], data: 1 },
  C: { gnssId: 3, measured: [0], data: 0 },
  J: { gnssId: 5, measured: [0], data: 0 },
  R: { gnssId: 6, measured: [0], data: 0 },
};
const BEIDOU_D2_SIGNAL = 1;
const ZENITH_CN0_DB_HZ = 49;
const HORIZON_LOSS_DB = 12;
/** The phase is locked a little before it is first reported. */
const FIRST_LOCK_S = 0.5;

/** Measures one satellite for as long as it is in view. */
export class TrackingChannel {
  readonly satellite: SimulatedSatellite;
  readonly dataSignal: UbxSignal;
  private readonly bands: { signal: UbxSignal; wavelengthM: number; ambiguityCycles: number }[];
  private readonly lockedUtcS: number;
  private readonly random: SeededRandom;

  constructor(satellite: SimulatedSatellite, utcS: number, random: SeededRandom) {
    const { ephemeris } = satellite.orbit;
    const { gnssId, measured, data } = SIGNALS[satellite.system];
    const channel = ephemeris.kind === 'glonass' ? ephemeris.channel : Number.NaN;
    const signalOf = (sigId: number): UbxSignal => ({
      gnssId,
      svId: satellite.number,
      sigId: satellite.geostationary ? BEIDOU_D2_SIGNAL : sigId,
      freqId: channel + FREQUENCY_ID_OFFSET || 0,
    });
    this.satellite = satellite;
    this.dataSignal = signalOf(data);
    this.bands = measured.map((sigId) => ({
      signal: signalOf(sigId),
      wavelengthM: wavelengthM(ephemeris.satellite, UBX_SYSTEMS[gnssId]?.signals[sigId] ?? '', channel),
      ambiguityCycles: Math.round(20 * random.gaussian()),
    }));
    this.lockedUtcS = utcS - FIRST_LOCK_S;
    this.random = random;
  }

  /** `path` includes the receiver's clock. */
  measure(path: SignalPath, utcS: number, noise: RawNoise, into: RawxMeasurement[]): void {
    const lossDb = HORIZON_LOSS_DB * (1 - path.sinElevation);
    const weakness = 10 ** (lossDb / 20);
    for (const { signal, wavelengthM, ambiguityCycles } of this.bands) {
      const dispersion = ((wavelengthM * L1_HZ) / SPEED_OF_LIGHT_MPS) ** 2;
      const delayM = dispersion * path.ionosphereM;
      const phaseM = path.rangeM - delayM + weakness * noise.phaseSigmaM * this.random.gaussian();
      const rateMps = path.rangeRateMps - dispersion * path.ionosphereRateMps;
      into.push({
        signal,
        pseudorangeM: path.rangeM + delayM + weakness * noise.pseudorangeSigmaM * this.random.gaussian(),
        phaseCycles: phaseM / wavelengthM + ambiguityCycles,
        dopplerHz: -(rateMps + weakness * noise.dopplerSigmaMps * this.random.gaussian()) / wavelengthM,
        cn0DbHz: ZENITH_CN0_DB_HZ - lossDb,
        lockS: utcS - this.lockedUtcS,
      });
    }
  }
}
