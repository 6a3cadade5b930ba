import { type MagneticField, magneticField } from '../compass/declination/magnetic-model.ts';
import { formatSentence } from '../decode/protocols/nmea/sentence.ts';
import { SIMULATED_NOTICE } from '../decode/protocols/stream/sentence-reader.ts';
import { SeededRandom } from '../math/statistics/random.ts';
import { COMPASS_MESSAGES } from './compass-messages.ts';
import { inHousing, readCompass, readInertial, receiverModel } from './device-errors.ts';
import { Multirotor } from './multirotor.ts';
import { RawReceiver } from './raw/raw-receiver.ts';
import { fixSentences, navPvtFrame, skySentences } from './receiver-messages.ts';
import { SCENARIOS, type Scenario, type ScenarioName } from './scenarios.ts';
import { type Mover, Vehicle, type VehicleState } from './vehicle.ts';

/** `ubx` is NAV-PVT; `raw` adds RXM-RAWX and RXM-SFRBX to it. */
export const GNSS_FORMATS = ['nmea', 'ubx', 'raw'] as const;

export interface SimulationOptions extends Partial<Omit<Scenario, 'start' | 'legs' | 'platform'>> {
  scenario: ScenarioName;
  seed?: number;
  startUtcS?: number;
  /** The legs are driven again and again to fill it. By default, once. */
  durationS?: number;
  gnssRateHz?: number;
  gnssFormat?: (typeof GNSS_FORMATS)[number];
}

export interface SimulatedChunk {
  stream: 'gnss' | 'compass';
  /** When it arrives, since the start. */
  timeS: number;
  bytes: Uint8Array;
}

export interface Simulation {
  /** The scenario with the options applied. */
  truth: Scenario & { declinationDeg: number };
  durationS: number;
  /** Both streams in order of arrival, made as they are asked for. Each call gives the same. */
  chunks(): Generator<SimulatedChunk>;
  /** Where the vehicle really was at each epoch. */
  trajectory(): Generator<VehicleState>;
}

export const DEFAULT_GNSS_RATE_HZ = 5;
/** Repeated, so that any part cut from a log still says what it is. */
const NOTICE_INTERVAL_S = 10;
const NOTICE = formatSentence(`GPTXT,01,01,02,${SIMULATED_NOTICE}`);
/** The gyro draws its own noise, so that a seed's headings are the same in every format. */
const INERTIAL_SEED_OFFSET = 1_000_003;
const encoder = new TextEncoder();

type Message = string | Uint8Array;

/** A seeded drive with known truth, as the bytes that the two devices would send. */
export function simulateDrive(options: SimulationOptions): Simulation {
  const base = SCENARIOS[options.scenario];
  const given = Object.entries(options).filter(([name, value]) => name in base && value !== undefined);
  const start = { ...base.start, utcS: options.startUtcS ?? base.start.utcS };
  const scenario: Scenario = { ...base, ...Object.fromEntries(given), start };
  const fieldAt = (utcS: number): MagneticField | null => magneticField({ ...start, utcS });
  const field = fieldAt(start.utcS) ?? (fieldAt(base.start.utcS) as MagneticField);
  const durationS = options.durationS ?? scenario.legs.reduce((sumS, leg) => sumS + leg.durationS, scenario.restS);
  const gnssRateHz = options.gnssRateHz ?? DEFAULT_GNSS_RATE_HZ;
  return {
    truth: { ...scenario, declinationDeg: field.declinationDeg },
    durationS,
    chunks: () =>
      inArrivalOrder(
        stream('compass', scenario.compassRateHz, durationS, compass(scenario, field, options)),
        stream('gnss', gnssRateHz, durationS, receiver(scenario, gnssRateHz, options)),
      ),
    *trajectory() {
      const vehicle = moverOf(scenario);
      for (const timeS of ticksS(gnssRateHz, durationS)) yield vehicle.at(timeS);
    },
  };
}

function moverOf(scenario: Scenario): Mover {
  return scenario.platform === 'multirotor' ? new Multirotor(scenario) : new Vehicle(scenario);
}

function* ticksS(rateHz: number, durationS: number): Generator<number> {
  for (let tick = 0; tick / rateHz < durationS; tick++) yield Math.round((tick * 1000) / rateHz) / 1000;
}

function compass(scenario: Scenario, field: MagneticField, options: SimulationOptions): (timeS: number) => Message[] {
  const vehicle = moverOf(scenario);
  const random = new SeededRandom(2 * (options.seed ?? 1));
  const write = COMPASS_MESSAGES[scenario.compassFormat];
  const inertialRandom = new SeededRandom(2 * (options.seed ?? 1) + INERTIAL_SEED_OFFSET);
  return (timeS) => {
    vehicle.at(timeS + scenario.latencyS);
    const motion = inHousing(vehicle.motion, scenario);
    return [
      write({ ...readCompass(motion, field, scenario, random), ...readInertial(motion, scenario, inertialRandom) }),
    ];
  };
}

function receiver(scenario: Scenario, rateHz: number, options: SimulationOptions): (timeS: number) => Message[] {
  // NMEA has no vertical velocity.
  const { seed = 1, gnssFormat = scenario.platform === 'multirotor' ? 'ubx' : 'nmea' } = options;
  const vehicle = moverOf(scenario);
  const measure = receiverModel(scenario, 1 / rateHz, new SeededRandom(2 * seed + 1));
  const raw = gnssFormat === 'raw' ? new RawReceiver({ seed, startUtcS: scenario.start.utcS }) : undefined;
  const sky = skySentences();
  return (timeS) => {
    const truth = vehicle.at(timeS);
    const fix = measure(truth);
    const own = gnssFormat === 'nmea' ? fixSentences(fix) : navPvtFrame(fix, scenario.sigmaVelocityMps);
    return [own, raw?.epoch(truth) ?? '', Number.isInteger(timeS) ? sky : ''];
  };
}

function* stream(
  name: SimulatedChunk['stream'],
  rateHz: number,
  durationS: number,
  messagesAt: (timeS: number) => Message[],
): Generator<SimulatedChunk> {
  let noticeDueS = 0;
  for (const timeS of ticksS(rateHz, durationS)) {
    const messages = messagesAt(timeS);
    if (timeS >= noticeDueS) {
      messages.unshift(NOTICE);
      noticeDueS += NOTICE_INTERVAL_S;
    }
    for (const message of messages) {
      if (message.length === 0) continue;
      yield { stream: name, timeS, bytes: typeof message === 'string' ? encoder.encode(message) : message };
    }
  }
}

/** At equal times the first stream leads, so that in a plain log a heading stands just before its own epoch. */
function* inArrivalOrder(
  first: Generator<SimulatedChunk>,
  second: Generator<SimulatedChunk>,
): Generator<SimulatedChunk> {
  let waiting = second.next();
  for (const chunk of first) {
    for (; !waiting.done && waiting.value.timeS < chunk.timeS; waiting = second.next()) yield waiting.value;
    yield chunk;
  }
  for (; !waiting.done; waiting = second.next()) yield waiting.value;
}
