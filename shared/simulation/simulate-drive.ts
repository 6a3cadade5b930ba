import { type MagneticField, magneticField } from '../compass/declination/magnetic-model.ts';
import { formatSentence } from '../decode/protocols/nmea/sentence.ts';
import { SIMULATED_NOTICE } from '../decode/protocols/stream/sentence-reader.ts';
import { COMPASS_MESSAGES } from './compass-messages.ts';
import { compassModel, receiverModel } from './device-errors.ts';
import { Multirotor } from './multirotor.ts';
import { RawReceiver } from './raw/raw-receiver.ts';
import { fixSentences, navPvtFrame, SKY_SENTENCES } from './receiver-messages.ts';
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
const encoder = new TextEncoder();

type MessagesAt = (timeS: number) => (string | Uint8Array)[];
type Device = { stream: SimulatedChunk['stream']; rateHz: number; messagesAt: MessagesAt };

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
      inArrivalOrder(durationS, [
        { stream: 'compass', rateHz: scenario.compassRateHz, messagesAt: compass(scenario, field, options) },
        { stream: 'gnss', rateHz: gnssRateHz, messagesAt: receiver(scenario, gnssRateHz, options) },
      ]),
    *trajectory() {
      const vehicle = moverOf(scenario);
      for (let tick = 0; tick / gnssRateHz < durationS; tick++) yield vehicle.at(tickS(tick, gnssRateHz));
    },
  };
}

function moverOf(scenario: Scenario): Mover {
  return scenario.platform === 'multirotor' ? new Multirotor(scenario) : new Vehicle(scenario);
}

function tickS(tick: number, rateHz: number): number {
  return Math.round((tick * 1000) / rateHz) / 1000;
}

function compass(scenario: Scenario, field: MagneticField, { seed = 1 }: SimulationOptions): MessagesAt {
  const vehicle = moverOf(scenario);
  const measure = compassModel(scenario, field, 2 * seed);
  return (timeS) => {
    vehicle.at(timeS + scenario.latencyS);
    return [COMPASS_MESSAGES[scenario.compassFormat](measure(vehicle.motion))];
  };
}

function receiver(scenario: Scenario, rateHz: number, options: SimulationOptions): MessagesAt {
  // NMEA has no vertical velocity.
  const { seed = 1, gnssFormat = scenario.platform === 'multirotor' ? 'ubx' : 'nmea' } = options;
  const vehicle = moverOf(scenario);
  const measure = receiverModel(scenario, 1 / rateHz, 2 * seed + 1);
  const raw = gnssFormat === 'raw' ? new RawReceiver({ seed, startUtcS: scenario.start.utcS }) : undefined;
  return (timeS) => {
    const truth = vehicle.at(timeS);
    const fix = measure(truth);
    const own = gnssFormat === 'nmea' ? fixSentences(fix) : navPvtFrame(fix, scenario.sigmaVelocityMps);
    return [own, raw?.epoch(truth) ?? '', Number.isInteger(timeS) ? SKY_SENTENCES : ''];
  };
}

/** At equal times the first device leads, so that in a plain log a heading stands just before its own epoch. */
function* inArrivalOrder(durationS: number, devices: Device[]): Generator<SimulatedChunk> {
  const [first, second] = devices.map((device) => ({ ...device, tick: 0, noticeDueS: 0 }));
  const dueS = ({ tick, rateHz }: typeof first): number => (tick / rateHz < durationS ? tickS(tick, rateHz) : Infinity);
  for (let next = first; dueS(next) < Infinity; next = dueS(second) < dueS(first) ? second : first) {
    const timeS = dueS(next);
    const messages = next.messagesAt(timeS);
    next.tick++;
    if (timeS >= next.noticeDueS) {
      messages.unshift(NOTICE);
      next.noticeDueS += NOTICE_INTERVAL_S;
    }
    for (const message of messages) {
      if (message.length === 0) continue;
      yield { stream: next.stream, timeS, bytes: typeof message === 'string' ? encoder.encode(message) : message };
    }
  }
}
