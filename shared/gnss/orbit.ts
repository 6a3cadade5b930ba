import type { Ephemeris, SatelliteState } from './ephemeris.ts';
import { glonassState } from './glonass-orbit.ts';
import { keplerState } from './kepler-orbit.ts';
import { type GpsTime, secondsBetween } from './time.ts';

/** A cubic between exact states this far apart is within 0.2 mm and 0.1 mm/s of the orbit. */
const KNOT_SPACING_S = 20;

export function satelliteState(ephemeris: Ephemeris, time: GpsTime): SatelliteState {
  return stateSinceToe(ephemeris, secondsBetween(ephemeris.toe, time));
}

function stateSinceToe(ephemeris: Ephemeris, sinceToeS: number): SatelliteState {
  return ephemeris.kind === 'kepler' ? keplerState(ephemeris, sinceToeS) : glonassState(ephemeris, sinceToeS);
}

/** One ephemeris, interpolated: for callers that ask for many nearby instants. */
export class Orbit {
  readonly ephemeris: Ephemeris;
  /** The ephemeris's, at hand: ephemerides come in many shapes, which makes their fields slow to read. */
  readonly toe: GpsTime;
  private readonly state: SatelliteState = {
    positionM: [Number.NaN, Number.NaN, Number.NaN],
    velocityMps: [Number.NaN, Number.NaN, Number.NaN],
    clockBiasS: Number.NaN,
    clockDriftSps: Number.NaN,
  };
  /** Four coefficients each for x, y, z and the clock. */
  private readonly cubics = new Float64Array(16);
  private startS = Number.NaN;
  private end: SatelliteState | undefined;

  constructor(ephemeris: Ephemeris) {
    this.ephemeris = ephemeris;
    this.toe = ephemeris.toe;
  }

  /** The result is overwritten by the next call. */
  at(sinceToeS: number): SatelliteState {
    // Knots sit at odd half seconds, so that a light time does not carry a whole-second epoch to and fro across one.
    const startS = Math.floor((sinceToeS - 0.5) / KNOT_SPACING_S) * KNOT_SPACING_S + 0.5;
    if (startS !== this.startS) this.fit(startS);
    const { cubics: c, state } = this;
    const t = sinceToeS - startS;
    for (let axis = 0, i = 0; axis < 3; axis++, i += 4) {
      state.positionM[axis] = c[i] + t * (c[i + 1] + t * (c[i + 2] + t * c[i + 3]));
      state.velocityMps[axis] = c[i + 1] + t * (2 * c[i + 2] + 3 * t * c[i + 3]);
    }
    state.clockBiasS = c[12] + t * (c[13] + t * (c[14] + t * c[15]));
    state.clockDriftSps = c[13] + t * (2 * c[14] + 3 * t * c[15]);
    return state;
  }

  private fit(startS: number): void {
    const from = this.end && startS === this.startS + KNOT_SPACING_S ? this.end : stateSinceToe(this.ephemeris, startS);
    const to = stateSinceToe(this.ephemeris, startS + KNOT_SPACING_S);
    for (let axis = 0; axis < 3; axis++) {
      this.fitCubic(4 * axis, from.positionM[axis], from.velocityMps[axis], to.positionM[axis], to.velocityMps[axis]);
    }
    this.fitCubic(12, from.clockBiasS, from.clockDriftSps, to.clockBiasS, to.clockDriftSps);
    this.startS = startS;
    this.end = to;
  }

  private fitCubic(offset: number, from: number, fromRate: number, to: number, toRate: number): void {
    const meanRate = (to - from) / KNOT_SPACING_S;
    this.cubics[offset] = from;
    this.cubics[offset + 1] = fromRate;
    this.cubics[offset + 2] = (3 * meanRate - 2 * fromRate - toRate) / KNOT_SPACING_S;
    this.cubics[offset + 3] = (fromRate + toRate - 2 * meanRate) / KNOT_SPACING_S ** 2;
  }
}
