import {
  type KeplerMessage,
  type KeplerSystem,
  keplerEphemeris,
  TIME_SCALES,
} from '../../decode/protocols/navigation/kepler-message.ts';
import { SATELLITE_IDS } from '../../decode/protocols/navigation/satellite-id.ts';
import { BEIDOU_LAG_S, type GlonassEphemeris, type KeplerEphemeris } from '../../gnss/ephemeris.ts';
import { glonassState } from '../../gnss/glonass-orbit.ts';
import { isGeostationaryBeidou, keplerState, orbitConstants } from '../../gnss/kepler-orbit.ts';
import type { GnssSystem, SatelliteId } from '../../gnss/observation.ts';
import { addSeconds, type GpsTime, secondsBetween } from '../../gnss/time.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import type { SeededRandom } from '../../math/statistics/random.ts';

/** An orbit with the fields of its navigation message, not yet rounded to their bits. */
export type KeplerBroadcast = KeplerEphemeris & { message: KeplerMessage };
export type Broadcast = KeplerBroadcast | GlonassEphemeris;
type Elements = Omit<KeplerMessage, 'week' | 'toe' | 'toc'>;

const SYNCHRONOUS_KM = 42164.17;
/** Satellites spread evenly over orbital planes. */
const SHELLS = [
  { system: 'G', firstNumber: 1, planes: 6, perPlane: 5, radiusKm: 26560, inclinationDeg: 55 },
  { system: 'E', firstNumber: 1, planes: 3, perPlane: 9, radiusKm: 29600, inclinationDeg: 56 },
  // Tilted by 5° in the frame that BeiDou uses for them, these lie over the equator.
  { system: 'C', firstNumber: 1, planes: 1, perPlane: 5, radiusKm: SYNCHRONOUS_KM, inclinationDeg: 5 },
  { system: 'C', firstNumber: 19, planes: 3, perPlane: 8, radiusKm: 27906, inclinationDeg: 55 },
  { system: 'R', firstNumber: 1, planes: 3, perPlane: 8, radiusKm: 25508, inclinationDeg: 64.8 },
  { system: 'J', firstNumber: 2, planes: 3, perPlane: 1, radiusKm: SYNCHRONOUS_KM, inclinationDeg: 41 },
] as const;
type Shell = (typeof SHELLS)[number];
const TURN_RAD = 2 * Math.PI;
/** An orbit that leaves the equator's plane could not be restated exactly in a tilted frame that turns. */
const UNPERTURBED = { nodeDot: 0, iDot: 0, cuc: 0, cus: 0, crc: 0, crs: 0, cic: 0, cis: 0 };

/** Orbits and clocks like those of the real systems, though not the real ones, with `start` as their reference time. */
export function inventConstellation(systems: readonly GnssSystem[], start: GpsTime, random: SeededRandom): Broadcast[] {
  return SHELLS.filter((shell) => systems.includes(shell.system)).flatMap((shell) => {
    const count = shell.planes * shell.perPlane;
    const firstNodeRad = TURN_RAD * random.uniform();
    const satellites = SATELLITE_IDS[shell.system].slice(shell.firstNumber, shell.firstNumber + count) as SatelliteId[];
    return satellites.map((satellite, index) => {
      const plane = Math.floor(index / shell.perPlane);
      const nodeRad = firstNodeRad + (TURN_RAD * plane) / shell.planes;
      const elements = inventElements(shell, nodeRad, TURN_RAD * (index / shell.perPlane + plane / count), random);
      if (shell.system === 'R') return asStateVector(satellite, start, elements, index);
      const overEquator = isGeostationaryBeidou(satellite) && { ...UNPERTURBED, node: geostationaryNodeRad(start) };
      return broadcastOf(satellite, start, { ...elements, ...overEquator });
    });
  });
}

function inventElements(shell: Shell, nodeRad: number, alongRad: number, random: SeededRandom): Elements {
  const upTo = (most: number): number => most * (2 * random.uniform() - 1);
  const perigeeRad = upTo(Math.PI);
  return {
    health: 0,
    iod: 0,
    af0: upTo(3e-4),
    af1: upTo(1e-11),
    af2: 0,
    tgd: 0,
    sqrtA: Math.sqrt(shell.radiusKm * 1000),
    e: 0.005 + upTo(0.004),
    i0: shell.inclinationDeg * RAD_PER_DEG,
    iDot: upTo(3e-10),
    node: nodeRad,
    nodeDot: -7e-9 + upTo(1e-9),
    perigee: perigeeRad,
    m0: alongRad - perigeeRad,
    deltaN: 4e-9 + upTo(1e-9),
    cuc: upTo(5e-6),
    cus: upTo(5e-6),
    crc: 220 + upTo(80),
    crs: upTo(100),
    cic: upTo(2e-7),
    cis: upTo(2e-7),
  };
}

function broadcastOf(satellite: SatelliteId, toe: GpsTime, elements: Elements): KeplerBroadcast {
  const { firstGpsWeek, lagS } = TIME_SCALES[satellite[0] as KeplerSystem];
  const { week, towS } = addSeconds(toe, -lagS);
  const message = { ...elements, week: week - firstGpsWeek, toe: towS, toc: towS };
  return { ...(keplerEphemeris(satellite, message, toe) as KeplerEphemeris), message };
}

/** Where a GPS satellite with these elements would be. */
function asStateVector(satellite: SatelliteId, toe: GpsTime, elements: Elements, index: number): GlonassEphemeris {
  const orbit = broadcastOf('G01', toe, elements);
  const { positionM, velocityMps } = keplerState(orbit, 0);
  const { healthy, clockBiasS, clockDriftSps, clockDriftRateSps2 } = orbit;
  // Satellites on opposite sides of the Earth share a channel.
  const channel = 4 * Math.floor(index / 8) + (index % 4) - 7;
  const clock = { satellite, healthy, toe, toc: toe, clockBiasS, clockDriftSps, clockDriftRateSps2 };
  return { kind: 'glonass', ...clock, channel, positionM, velocityMps, lunisolarAccelerationMps2: [0, 0, 0] };
}

/** The same orbit and clock, described from another reference time and under another issue of data. */
export function restate(orbit: Broadcast, toe: GpsTime, iod: number): Broadcast {
  const laterS = secondsBetween(orbit.toe, toe);
  const af0 = orbit.clockBiasS + orbit.clockDriftSps * laterS;
  if (orbit.kind === 'kepler')
    return broadcastOf(orbit.satellite, toe, { ...orbit.message, ...movedElements(orbit, toe, laterS), af0, iod });
  return { ...orbit, ...glonassState(orbit, laterS), toe, toc: toe, clockBiasS: af0 };
}

/** The node that puts a BeiDou orbit inclined by 5° in the equator's plane. */
function geostationaryNodeRad(toe: GpsTime): number {
  return Math.PI + orbitConstants('C').rotationRadps * addSeconds(toe, -BEIDOU_LAG_S).towS;
}

function movedElements({ satellite, message }: KeplerBroadcast, toe: GpsTime, laterS: number): Partial<Elements> {
  const { gravityM3ps2, rotationRadps, lagS } = orbitConstants(satellite);
  const m0 = message.m0 + (Math.sqrt(gravityM3ps2) / message.sqrtA ** 3 + message.deltaN) * laterS;
  if (isGeostationaryBeidou(satellite))
    return { m0, perigee: message.perigee - rotationRadps * laterS, node: geostationaryNodeRad(toe) };
  // The node is given for the start of the week, so it moves when the week does.
  const weeksS = laterS - (addSeconds(toe, -lagS).towS - message.toe);
  const node = message.node + message.nodeDot * laterS - rotationRadps * weeksS;
  return { m0, i0: message.i0 + message.iDot * laterS, node };
}
