import { DEG_PER_RAD, wrap360Deg } from '../../math/series/angles.ts';
import type { ReadingValues } from '../../model/readings.ts';
import type { BusDevice } from '../formats/nmea2000/bus-device.ts';
import { QUALITIES, REFERENCE } from '../formats/nmea2000/messages.ts';
import type { LineProtocol } from '../protocols/framing/binary-protocol.ts';
import { BoatNetwork } from './boat-network.ts';

/** The words of `methodQuality`, in the order of NMEA 2000's numbers. */
const METHODS = ['no g', 'gnss fix', 'dgnss', 'precise', 'rtk fixed', 'rtk float', 'estimated'];
/** A course and a speed that arrive within this are of one epoch. */
const SAME_EPOCH_S = 0.08;
/** Several sentences repeat a quantity. The first is kept to, until it has been silent for this long. */
const HANDOVER_S = 3;
/** The PGNs of position and course that come most often take over at once. */
const RAPID: unknown[] = [129025, 129026];

type Json = { [key: string]: unknown };

/** What one device has last said of its receiver, since each quantity arrives by itself. */
interface Receiver {
  solution: Record<'quality' | 'satellites' | 'hdop', number>;
  motion: { stampS: number; speedMps?: number; courseDeg?: number };
  origins: Map<string, { origin: unknown; stampS: number }>;
}

type Update = { device: BusDevice; receiver: Receiver; stampS: number };
type Reader = (value: unknown, update: Update) => unknown;

const objectOf = (value: unknown): Json => (typeof value === 'object' && value !== null ? (value as Json) : {});
const listOf = (value: unknown): Json[] => (Array.isArray(value) ? value.map(objectOf) : []);
const numberOf = (value: unknown): number => (typeof value === 'number' ? value : Number.NaN);
const degrees = (radians: unknown): number => numberOf(radians) * DEG_PER_RAD;

function heading(reference: number): Reader {
  return (value, { device, stampS }) => device.headings.push({ stampS, headingDeg: degrees(value), reference });
}

function addMotion(part: Omit<Receiver['motion'], 'stampS'>, { device, receiver, stampS }: Update): void {
  const earlier = receiver.motion;
  const isOwn = stampS - earlier.stampS < SAME_EPOCH_S;
  // A receiver at rest gives no course.
  if (!isOwn && earlier.speedMps !== undefined)
    device.motions.push({ stampS: earlier.stampS, speedMps: earlier.speedMps, courseDeg: Number.NaN });
  receiver.motion = { ...(isOwn && earlier), ...part, stampS };
  const { speedMps, courseDeg } = receiver.motion;
  if (speedMps === undefined || courseDeg === undefined) return;
  device.motions.push({ stampS, speedMps, courseDeg });
  receiver.motion = { stampS: Number.NaN };
}

function reading(valuesOf: (value: unknown) => ReadingValues): Reader {
  return (value, { device, stampS }) => device.readings.push({ stampS, values: valuesOf(value) });
}

/** By path, from the Signal K schema. Angles are in radians. */
const PATHS = new Map<unknown, Reader>(
  Object.entries<Reader>({
    'navigation.position': (value, { device, receiver, stampS }) => {
      const { latitude, longitude, altitude } = objectOf(value);
      const [latDeg, lonDeg, heightM] = [latitude, longitude, altitude].map(numberOf);
      device.solutions.push({ ...receiver.solution, stampS, latDeg, lonDeg, heightM });
    },
    'navigation.courseOverGroundTrue': (value, update) => addMotion({ courseDeg: degrees(value) }, update),
    'navigation.speedOverGround': (value, update) => addMotion({ speedMps: numberOf(value) }, update),
    'navigation.headingTrue': heading(REFERENCE.true),
    'navigation.headingMagnetic': heading(REFERENCE.magnetic),
    'navigation.headingCompass': heading(REFERENCE.magnetic),
    'navigation.magneticVariation': (value, { device }) => (device.variationDeg = degrees(value)),
    'navigation.rateOfTurn': (value, { device, stampS }) => device.turns.push({ stampS, rateDegps: degrees(value) }),
    'navigation.datetime': (value, { device, stampS }) =>
      device.times.push({ stampS, utcS: Date.parse(typeof value === 'string' ? value : '') / 1000 }),
    'navigation.gnss.satellites': (value, { receiver }) => (receiver.solution.satellites = numberOf(value)),
    'navigation.gnss.horizontalDilution': (value, { receiver }) => (receiver.solution.hdop = numberOf(value)),
    'navigation.gnss.methodQuality': (value, { receiver }) => {
      const words = typeof value === 'string' ? value.toLowerCase() : '';
      receiver.solution.quality = QUALITIES[METHODS.findIndex((method) => words.startsWith(method))] ?? Number.NaN;
    },
    'navigation.attitude': reading((value) => ({ rollDeg: degrees(objectOf(value).roll) })),
    'navigation.speedThroughWater': reading((value) => ({ waterSpeedMps: numberOf(value) })),
    'environment.wind.speedApparent': reading((value) => ({ apparentWindMps: numberOf(value) })),
    'environment.wind.angleApparent': reading((value) => ({ apparentWindAngleDeg: wrap360Deg(degrees(value)) })),
  }),
);

function parse(line: string): Json | undefined {
  if (line[0] !== '{' || !/"(updates|self)"/.test(line)) return undefined;
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

const textOf = (...values: unknown[]): string =>
  values
    .filter((value) => typeof value === 'string' || typeof value === 'number')
    .join('.')
    .slice(0, 80);

class Server extends BoatNetwork {
  private self: unknown;
  private readonly receivers = new WeakMap<BusDevice, Receiver>();

  read(line: string, arrivalS: number): boolean {
    const delta = parse(line);
    if (!delta) return false;
    const { sink } = this.records;
    sink.vehicle({ platform: 'boat' });
    const vessel = textOf(delta.self ?? delta.context).replace(/^vessels\.(self$)?/, '');
    if (delta.self || !this.self) this.self = vessel;
    // Others are AIS targets.
    if (vessel && vessel !== this.self) sink.ignored('Signal K other vessel');
    else for (const update of listOf(delta.updates)) this.readUpdate(update, arrivalS);
    return true;
  }

  /** A stamp is sometimes the sentence's time and sometimes the server's, so it serves only where there is no arrival. */
  private readUpdate({ $source, source, timestamp, values }: Json, arrivalS: number): void {
    const stampS = Number.isNaN(arrivalS) ? Date.parse(textOf(timestamp)) / 1000 : arrivalS;
    const { label, src, talker, sentence, pgn } = objectOf(source);
    const name = `Signal K ${textOf($source) || textOf(label, src ?? talker)}`.trim();
    for (const { path, value } of listOf(values)) {
      const read = Number.isNaN(stampS) ? undefined : PATHS.get(path);
      this.records.sink[read ? 'read' : 'ignored'](`Signal K ${textOf(path)}`);
      if (!read) continue;
      this.latest.hostS = stampS;
      // This one is before the deviation, and `headingMagnetic` after it.
      const device = this.bus.device(path === 'navigation.headingCompass' ? `${name} compass` : name);
      const receiver = this.receivers.get(device) ?? newReceiver();
      this.receivers.set(device, receiver);
      const [origin, before] = [sentence ?? pgn, receiver.origins.get(textOf(path))];
      if (before && before.origin !== origin && !RAPID.includes(origin) && stampS - before.stampS < HANDOVER_S)
        continue;
      receiver.origins.set(textOf(path), { origin, stampS });
      read(value, { device, receiver, stampS });
    }
  }
}

function newReceiver(): Receiver {
  const solution = { quality: Number.NaN, satellites: Number.NaN, hdop: Number.NaN };
  return { solution, motion: { stampS: Number.NaN }, origins: new Map() };
}

/** Deltas, one to a line. */
export const SIGNAL_K: LineProtocol = {
  kindOf(line) {
    const delta = parse(line);
    return delta && `Signal K ${textOf(listOf(listOf(delta.updates)[0]?.values)[0]?.path) || 'metadata'}`;
  },
  createReader: (sink, label) => new Server('Signal K', sink, label),
};
