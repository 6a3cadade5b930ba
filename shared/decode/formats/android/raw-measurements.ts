import { L1_HZ, SPEED_OF_LIGHT_MPS, wavelengthM } from '../../../gnss/carrier.ts';
import { BEIDOU_LAG_S } from '../../../gnss/ephemeris.ts';
import type { GnssSystem, Observation, ObservationEpoch } from '../../../gnss/observation.ts';
import { addSeconds, DAY_S, type GpsTime, gpsToUtcS, leapSecondsAt, WEEK_S } from '../../../gnss/time.ts';
import type { RecordSink } from '../../../model/sink.ts';
import { SATELLITE_IDS } from '../../protocols/navigation/satellite-id.ts';
import type { LogRow } from './rows.ts';

/** The constants of Android's GnssStatus and GnssMeasurement. */
const SYSTEMS: Record<number, GnssSystem> = { 1: 'G', 3: 'R', 4: 'J', 5: 'C', 6: 'E' };
const STATE = { weekTime: 8 | 16384, glonassDayTime: 128 | 32768, ambiguous: 16 };
const PHASE = { valid: 1, broken: 2 | 4, halfCycleResolved: 8, halfCycleReported: 16 };

const QZSS_FIRST_PRN = 193;
const MOSCOW_AHEAD_OF_UTC_S = 3 * 3600;
const GLONASS = { centreHz: 1602e6, stepHz: 562.5e3 };
/** Band and usual code, by carrier frequency in MHz. */
const SIGNALS: Record<GnssSystem, Record<number, string>> = {
  G: { 1575: '1C', 1228: '2L', 1176: '5Q' },
  J: { 1575: '1C', 1228: '2L', 1176: '5Q' },
  E: { 1575: '1C', 1176: '5Q', 1207: '7Q' },
  C: { 1561: '2I', 1575: '1P', 1176: '5P', 1207: '7I' },
  R: {},
};
const LARGEST_TIME_SIGMA_NS = 500;
const LARGEST_RATE_SIGMA_MPS = 10;
const RANGES_M = { least: 1.5e7, most: 5e7 };
const LARGEST_DRIFT_NS = 1e6;
const WEEK_NS = BigInt(WEEK_S) * 1_000_000_000n;

/** The Raw rows, by "Using GNSS Raw Measurements on Android Devices" (European GNSS Agency, 2017), section 2.4. */
export class RawMeasurements {
  private readonly sink: RecordSink;
  private open: { clock: string; epoch: ObservationEpoch } | undefined;
  /** One bias serves for as long as the clock runs unbroken, so that the ranges keep step with the phases. */
  private anchor: { fullBiasNs: bigint; biasNs: number; breaks: string } | undefined;

  constructor(sink: RecordSink) {
    this.sink = sink;
  }

  read(row: LogRow, hostS: number): void {
    const clock = row.text('TimeNanos');
    if (clock !== this.open?.clock) {
      this.finish();
      const time = this.timeOf(row);
      if (time) this.open = { clock, epoch: { time, hostS, observations: [] } };
    }
    const observation = this.open && this.sink.wants.observations && observe(row, this.open.epoch.time);
    if (!observation || !this.open) return;
    const [{ observations }, { satellite, signal }] = [this.open.epoch, observation];
    if (!observations.some((o) => o.satellite === satellite && o.signal === signal)) observations.push(observation);
  }

  finish(): void {
    if (this.open) this.sink.observations(this.open.epoch);
    this.open = undefined;
  }

  /** Undefined until the receiver knows GPS time. */
  private timeOf(row: LogRow): GpsTime | undefined {
    const [clockNs, fullBiasNs] = [wholeNumber(row.text('TimeNanos')), wholeNumber(row.text('FullBiasNanos'))];
    if (clockNs === undefined || !fullBiasNs) return undefined;
    const breaks = row.text('HardwareClockDiscontinuityCount');
    if (this.anchor?.breaks !== breaks || Math.abs(Number(fullBiasNs - this.anchor.fullBiasNs)) > LARGEST_DRIFT_NS) {
      this.anchor = { fullBiasNs, biasNs: row.number('BiasNanos') || 0, breaks };
    }
    const gpsNs = clockNs - this.anchor.fullBiasNs;
    const week = Number(gpsNs / WEEK_NS);
    if (!(week > 1024 && week < 8192)) return undefined;
    return addSeconds({ week, towS: 0 }, (Number(gpsNs % WEEK_NS) - this.anchor.biasNs) / 1e9);
  }
}

/** Nanoseconds since 1980 are too many for a double. A table that has been through one writes them with an exponent. */
function wholeNumber(text: string): bigint | undefined {
  if (/^-?\d+(\.0*)?$/.test(text)) return BigInt(text.split('.')[0]);
  return text !== '' && Number.isFinite(Number(text)) ? BigInt(Math.round(Number(text))) : undefined;
}

function observe(row: LogRow, time: GpsTime): Observation | undefined {
  const system = SYSTEMS[row.number('ConstellationType')];
  const satellite = system && SATELLITE_IDS[system][row.number('Svid') - (system === 'J' ? QZSS_FIRST_PRN - 1 : 0)];
  if (!satellite) return undefined;
  // Early phones have one band, and do not state its frequency.
  const carrierHz =
    row.number('CarrierFrequencyHz') || { G: L1_HZ, J: L1_HZ, E: L1_HZ, C: 1561e6, R: Number.NaN }[system];
  const glonassChannel = system === 'R' ? Math.round((carrierHz - GLONASS.centreHz) / GLONASS.stepHz) : Number.NaN;
  const signal = Math.abs(glonassChannel) <= 7 ? '1C' : SIGNALS[system][Math.round(carrierHz / 1e6)];
  if (!signal) return undefined;
  const lengthM = wavelengthM(satellite, signal, glonassChannel);
  const phaseState = row.number('AccumulatedDeltaRangeState');
  const hasRate = !(row.number('PseudorangeRateUncertaintyMetersPerSecond') > LARGEST_RATE_SIGMA_MPS);
  return {
    satellite,
    signal,
    glonassChannel,
    pseudorangeM: pseudorangeOf(row, system, time),
    phaseCycles: phaseState & PHASE.valid ? row.number('AccumulatedDeltaRangeMeters') / lengthM : Number.NaN,
    dopplerHz: hasRate ? -row.number('PseudorangeRateMetersPerSecond') / lengthM : Number.NaN,
    cn0DbHz: row.number('Cn0DbHz'),
    lostLock: (phaseState & PHASE.broken) !== 0,
    halfCycleUnresolved: (phaseState & (PHASE.halfCycleReported | PHASE.halfCycleResolved)) === PHASE.halfCycleReported,
  };
}

/** The satellite's time is on its own system's scale, and whole only once the time of week or day has been decoded. */
function pseudorangeOf(row: LogRow, system: GnssSystem, time: GpsTime): number {
  const state = row.number('State');
  const isWhole = state & (system === 'R' ? STATE.glonassDayTime : STATE.weekTime) && !(state & STATE.ambiguous);
  if (!isWhole || row.number('ReceivedSvTimeUncertaintyNanos') > LARGEST_TIME_SIGMA_NS) return Number.NaN;
  const beidouAheadS = system === 'C' ? -BEIDOU_LAG_S : 0;
  const aheadS = system === 'R' ? MOSCOW_AHEAD_OF_UTC_S - leapSecondsAt(gpsToUtcS(time)) : beidouAheadS;
  const periodS = system === 'R' ? DAY_S : WEEK_S;
  const sentS = (row.number('ReceivedSvTimeNanos') - (row.number('TimeOffsetNanos') || 0)) / 1e9;
  const flightS = time.towS + aheadS - sentS;
  const rangeM = (flightS - Math.round(flightS / periodS) * periodS) * SPEED_OF_LIGHT_MPS;
  return rangeM > RANGES_M.least && rangeM < RANGES_M.most ? rangeM : Number.NaN;
}
