import { SATELLITE_IDS } from '../../decode/protocols/navigation/satellite-id.ts';
import { BEIDOU_LAG_S, type Ephemeris, type GlonassEphemeris, type KeplerEphemeris } from '../../gnss/ephemeris.ts';
import { glonassState } from '../../gnss/glonass-orbit.ts';
import { isGeostationaryBeidou, keplerState, orbitConstants } from '../../gnss/kepler-orbit.ts';
import type { GnssSystem, SatelliteId } from '../../gnss/observation.ts';
import { addSeconds, type GpsTime, secondsBetween } from '../../gnss/time.ts';
import { RAD_PER_DEG } from '../../math/series/angles.ts';
import type { SeededRandom } from '../../math/statistics/random.ts';

/** Satellites spread evenly over orbital planes. */
interface Shell {
  system: GnssSystem;
  firstNumber: number;
  planes: number;
  perPlane: number;
  radiusKm: number;
  inclinationDeg: number;
}

const SYNCHRONOUS_KM = 42164.17;
const SHELLS: Shell[] = [
  { system: 'G', firstNumber: 1, planes: 6, perPlane: 5, radiusKm: 26560, inclinationDeg: 55 },
  { system: 'E', firstNumber: 1, planes: 3, perPlane: 9, radiusKm: 29600, inclinationDeg: 56 },
  // Tilted by 5° in the frame that BeiDou uses for them, these lie over the equator.
  { system: 'C', firstNumber: 1, planes: 1, perPlane: 5, radiusKm: SYNCHRONOUS_KM, inclinationDeg: 5 },
  { system: 'C', firstNumber: 19, planes: 3, perPlane: 8, radiusKm: 27906, inclinationDeg: 55 },
  { system: 'R', firstNumber: 1, planes: 3, perPlane: 8, radiusKm: 25508, inclinationDeg: 64.8 },
  { system: 'J', firstNumber: 2, planes: 3, perPlane: 1, radiusKm: SYNCHRONOUS_KM, inclinationDeg: 41 },
];
const TURN_RAD = 2 * Math.PI;

/** Orbits and clocks like those of the real systems, though not the real ones, with `start` as their reference time. */
export function inventConstellation(systems: readonly GnssSystem[], start: GpsTime, random: SeededRandom): Ephemeris[] {
  return SHELLS.filter((shell) => systems.includes(shell.system)).flatMap((shell) => {
    const count = shell.planes * shell.perPlane;
    const firstNodeRad = TURN_RAD * random.uniform();
    return SATELLITE_IDS[shell.system].slice(shell.firstNumber, shell.firstNumber + count).map((satellite, index) => {
      const plane = Math.floor(index / shell.perPlane);
      const nodeRad = firstNodeRad + (TURN_RAD * plane) / shell.planes;
      const alongRad = TURN_RAD * (index / shell.perPlane + plane / count);
      const orbit = inventOrbit(satellite as SatelliteId, shell, { nodeRad, alongRad }, start, random);
      if (isGeostationaryBeidou(orbit.satellite)) return overEquator(orbit);
      return shell.system === 'R' ? asStateVector(orbit, index) : orbit;
    });
  });
}

function inventOrbit(
  satellite: SatelliteId,
  shell: Shell,
  { nodeRad, alongRad }: { nodeRad: number; alongRad: number },
  toe: GpsTime,
  random: SeededRandom,
): KeplerEphemeris {
  const upTo = (most: number): number => most * (2 * random.uniform() - 1);
  const perigeeRad = upTo(Math.PI);
  return {
    kind: 'kepler',
    satellite,
    healthy: true,
    toe,
    toc: toe,
    clockBiasS: upTo(3e-4),
    clockDriftSps: upTo(1e-11),
    clockDriftRateSps2: 0,
    issueOfData: 0,
    groupDelayS: 0,
    sqrtSemiMajorAxisSqrtM: Math.sqrt(shell.radiusKm * 1000),
    eccentricity: 0.005 + upTo(0.004),
    inclinationRad: shell.inclinationDeg * RAD_PER_DEG,
    inclinationRateRadps: upTo(3e-10),
    ascendingNodeRad: nodeRad,
    ascendingNodeRateRadps: -7e-9 + upTo(1e-9),
    perigeeRad,
    meanAnomalyRad: alongRad - perigeeRad,
    meanMotionCorrectionRadps: 4e-9 + upTo(1e-9),
    cucRad: upTo(5e-6),
    cusRad: upTo(5e-6),
    crcM: 220 + upTo(80),
    crsM: upTo(100),
    cicRad: upTo(2e-7),
    cisRad: upTo(2e-7),
  };
}

/** An orbit that leaves the equator's plane could not be restated exactly in a tilted frame that turns. */
function overEquator(orbit: KeplerEphemeris): KeplerEphemeris {
  const node = { ascendingNodeRad: geostationaryNodeRad(orbit.toe), ascendingNodeRateRadps: 0 };
  return { ...orbit, ...node, inclinationRateRadps: 0, cucRad: 0, cusRad: 0, crcM: 0, crsM: 0, cicRad: 0, cisRad: 0 };
}

function asStateVector(orbit: KeplerEphemeris, index: number): GlonassEphemeris {
  const { satellite, healthy, toe, toc, clockBiasS, clockDriftSps, clockDriftRateSps2 } = orbit;
  const { positionM, velocityMps } = keplerState(orbit, 0);
  // Satellites on opposite sides of the Earth share a channel.
  const channel = 4 * Math.floor(index / 8) + (index % 4) - 7;
  const clock = { satellite, healthy, toe, toc, clockBiasS, clockDriftSps, clockDriftRateSps2 };
  return { kind: 'glonass', ...clock, channel, positionM, velocityMps, lunisolarAccelerationMps2: [0, 0, 0] };
}

/** The same orbit and clock, described from another reference time. */
export function restateEphemeris(ephemeris: Ephemeris, toe: GpsTime): Ephemeris {
  const laterS = secondsBetween(ephemeris.toe, toe);
  const clock = { toe, toc: toe, clockBiasS: ephemeris.clockBiasS + ephemeris.clockDriftSps * laterS };
  if (ephemeris.kind === 'kepler') return { ...ephemeris, ...restateElements(ephemeris, toe, laterS), ...clock };
  const { positionM, velocityMps } = glonassState(ephemeris, laterS);
  return { ...ephemeris, ...clock, positionM, velocityMps };
}

/** The node that puts a BeiDou orbit inclined by 5° in the equator's plane. */
function geostationaryNodeRad(toe: GpsTime): number {
  return Math.PI + orbitConstants('C').rotationRadps * addSeconds(toe, -BEIDOU_LAG_S).towS;
}

function restateElements(orbit: KeplerEphemeris, toe: GpsTime, laterS: number): Partial<KeplerEphemeris> {
  const { gravityM3ps2, rotationRadps, lagS } = orbitConstants(orbit.satellite);
  const meanMotionRadps = Math.sqrt(gravityM3ps2) / orbit.sqrtSemiMajorAxisSqrtM ** 3 + orbit.meanMotionCorrectionRadps;
  const meanAnomalyRad = orbit.meanAnomalyRad + meanMotionRadps * laterS;
  if (isGeostationaryBeidou(orbit.satellite)) {
    const perigeeRad = orbit.perigeeRad - rotationRadps * laterS;
    return { meanAnomalyRad, perigeeRad, ascendingNodeRad: geostationaryNodeRad(toe) };
  }
  // The node is given for the start of the week, so it moves when the week does.
  const weeksS = laterS - (addSeconds(toe, -lagS).towS - addSeconds(orbit.toe, -lagS).towS);
  return {
    meanAnomalyRad,
    inclinationRad: orbit.inclinationRad + orbit.inclinationRateRadps * laterS,
    ascendingNodeRad: orbit.ascendingNodeRad + orbit.ascendingNodeRateRadps * laterS - rotationRadps * weeksS,
  };
}
