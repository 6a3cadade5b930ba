import { FREQUENCY_ID_OFFSET, UBX_SYSTEMS } from '../../decode/protocols/ubx/raw-signals.ts';
import { L1_HZ, SPEED_OF_LIGHT_MPS, wavelengthM } from '../../gnss/carrier.ts';
import type { Ephemeris } from '../../gnss/ephemeris.ts';
import { isGeostationaryBeidou } from '../../gnss/kepler-orbit.ts';
import type { GnssSystem } from '../../gnss/observation.ts';
import type { SeededRandom } from '../../math/statistics/random.ts';
import type { RawxMeasurement, UbxSignal } from './rxm-messages.ts';
import type { SignalPath } from './signal-path.ts';

/** White noise of a signal from the zenith. It grows as the signal weakens, to about three times this at the mask. */
export interface RawNoise {
  pseudorangeSigmaM: number;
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
const PHASE_SIGMA_M = 0.001;
const BEIDOU_D2_SIGNAL = 1;
const ZENITH_CN0_DB_HZ = 49;
const HORIZON_LOSS_DB = 12;
/** The phase is locked a little before it is first reported. */
const FIRST_LOCK_S = 0.5;

/** Measures one satellite for as long as it is in view. */
export interface TrackingChannel {
  dataSignal: UbxSignal;
  /** `path` includes the receiver's clock. */
  measure(path: SignalPath, utcS: number): RawxMeasurement[];
}

export function trackingChannel(
  ephemeris: Ephemeris,
  firstUtcS: number,
  noise: RawNoise,
  random: SeededRandom,
): TrackingChannel {
  const { satellite } = ephemeris;
  const { gnssId, measured, data } = SIGNALS[satellite[0] as GnssSystem];
  const channel = ephemeris.kind === 'glonass' ? ephemeris.channel : Number.NaN;
  const signalOf = (sigId: number): UbxSignal => [
    gnssId,
    Number(satellite.slice(1)),
    isGeostationaryBeidou(satellite) ? BEIDOU_D2_SIGNAL : sigId,
    channel + FREQUENCY_ID_OFFSET || 0,
  ];
  const bands = measured.map((sigId) => ({
    signal: signalOf(sigId),
    lengthM: wavelengthM(satellite, UBX_SYSTEMS[gnssId]?.signals[sigId] ?? '', channel),
    ambiguityCycles: Math.round(20 * random.gaussian()),
  }));
  const measure = (path: SignalPath, utcS: number): RawxMeasurement[] =>
    bands.map(({ signal, lengthM, ambiguityCycles }) => {
      const lossDb = HORIZON_LOSS_DB * (1 - path.sinElevation);
      const weakness = 10 ** (lossDb / 20);
      const dispersion = ((lengthM * L1_HZ) / SPEED_OF_LIGHT_MPS) ** 2;
      const delayM = dispersion * path.ionosphereM;
      const rateMps = path.rangeRateMps - dispersion * path.ionosphereRateMps;
      return {
        signal,
        phaseCycles: (path.rangeM - delayM + weakness * PHASE_SIGMA_M * random.gaussian()) / lengthM + ambiguityCycles,
        pseudorangeM: path.rangeM + delayM + weakness * noise.pseudorangeSigmaM * random.gaussian(),
        dopplerHz: -(rateMps + weakness * noise.dopplerSigmaMps * random.gaussian()) / lengthM,
        cn0DbHz: ZENITH_CN0_DB_HZ - lossDb,
        lockS: utcS - (firstUtcS - FIRST_LOCK_S),
      };
    });
  return { dataSignal: signalOf(data), measure };
}
