import type { Ephemeris, SatelliteState } from './ephemeris.ts';
import { glonassState } from './glonass-orbit.ts';
import { keplerState } from './kepler-orbit.ts';
import type { GpsTime } from './time.ts';

/** A cubic between exact states this far apart is within 0.2 mm and 0.1 mm/s of the orbit. */
const KNOT_SPACING_S = 20;

export function satelliteState(ephemeris: Ephemeris, sinceToeS: number): SatelliteState {
  return ephemeris.kind === 'kepler' ? keplerState(ephemeris, sinceToeS) : glonassState(ephemeris, sinceToeS);
}

/** One quantity between two knots, by the time since the first. */
class Cubic {
  private c0 = Number.NaN;
  private c1 = Number.NaN;
  private c2 = Number.NaN;
  private c3 = Number.NaN;

  fit(from: number, fromRate: number, to: number, toRate: number): void {
    const meanRate = (to - from) / KNOT_SPACING_S;
    this.c0 = from;
    this.c1 = fromRate;
    this.c2 = (3 * meanRate - 2 * fromRate - toRate) / KNOT_SPACING_S;
    this.c3 = (fromRate + toRate - 2 * meanRate) / KNOT_SPACING_S ** 2;
  }

  at(t: number): number {
    return this.c0 + t * (this.c1 + t * (this.c2 + t * this.c3));
  }

  rateAt(t: number): number {
    return this.c1 + t * (2 * this.c2 + 3 * t * this.c3);
  }
}

/** One ephemeris, interpolated: for callers that ask for many nearby instants. */
export class Orbit {
  readonly ephemeris: Ephemeris;
  /** The ephemeris's, at hand: ephemerides come in many shapes, which makes their fields slow to read. */
  readonly toe: GpsTime;
  readonly xM = new Cubic();
  readonly yM = new Cubic();
  readonly zM = new Cubic();
  readonly clockS = new Cubic();
  private startS = Number.NaN;
  private end: SatelliteState | undefined;

  constructor(ephemeris: Ephemeris) {
    this.ephemeris = ephemeris;
    this.toe = ephemeris.toe;
  }

  /** Makes the cubics cover an instant, and gives their argument for it. */
  seek(sinceToeS: number): number {
    if (!(sinceToeS >= this.startS && sinceToeS < this.startS + KNOT_SPACING_S)) this.fit(sinceToeS);
    return sinceToeS - this.startS;
  }

  at(sinceToeS: number): SatelliteState {
    const { xM, yM, zM, clockS } = this;
    const t = this.seek(sinceToeS);
    return {
      positionM: [xM.at(t), yM.at(t), zM.at(t)],
      velocityMps: [xM.rateAt(t), yM.rateAt(t), zM.rateAt(t)],
      clockBiasS: clockS.at(t),
      clockDriftSps: clockS.rateAt(t),
    };
  }

  private fit(sinceToeS: number): void {
    // Knots sit at odd half seconds, so that a light time does not carry a whole-second epoch to and fro across one.
    const startS = Math.floor((sinceToeS - 0.5) / KNOT_SPACING_S) * KNOT_SPACING_S + 0.5;
    const from =
      this.end && startS === this.startS + KNOT_SPACING_S ? this.end : satelliteState(this.ephemeris, startS);
    const to = satelliteState(this.ephemeris, startS + KNOT_SPACING_S);
    for (const [axis, cubic] of [this.xM, this.yM, this.zM].entries())
      cubic.fit(from.positionM[axis], from.velocityMps[axis], to.positionM[axis], to.velocityMps[axis]);
    this.clockS.fit(from.clockBiasS, from.clockDriftSps, to.clockBiasS, to.clockDriftSps);
    this.startS = startS;
    this.end = to;
  }
}
