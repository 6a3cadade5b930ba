import { BEIDOU_LAG_S, type Ephemeris, type KeplerEphemeris } from '../../gnss/ephemeris.ts';
import { glonassState } from '../../gnss/glonass-orbit.ts';
import { isGeostationaryBeidou, orbitConstants } from '../../gnss/kepler-orbit.ts';
import { addSeconds, type GpsTime, secondsBetween } from '../../gnss/time.ts';

/** The same orbit and clock, described from another reference time. */
export function restateEphemeris(ephemeris: Ephemeris, toe: GpsTime): Ephemeris {
  const laterS = secondsBetween(ephemeris.toe, toe);
  const clock = { toe, toc: toe, clockBiasS: ephemeris.clockBiasS + ephemeris.clockDriftSps * laterS };
  if (ephemeris.kind === 'kepler') return { ...ephemeris, ...restateElements(ephemeris, toe, laterS), ...clock };
  const { positionM, velocityMps } = glonassState(ephemeris, laterS);
  return { ...ephemeris, ...clock, positionM, velocityMps };
}

/** The node that puts a BeiDou orbit inclined by 5° in the equator's plane. */
export function geostationaryNodeRad(toe: GpsTime): number {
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
