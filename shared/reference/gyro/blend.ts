import { wrap180Deg, wrap360Deg } from '../../math/series/angles.ts';
import type { AngleEstimate } from './turn-sensor.ts';

/** Where the platform points. It is no azimuth, and must never be compared with a compass that went into it. */
export interface AidedHeading {
  usedCompass: boolean;
  usedGyro: boolean;
  /** From true north. NaN when no source has said anything for too long. */
  headingDeg: number;
  sigmaHeadingDeg: number;
}

/** Beyond this, any direction is nearly as likely as any other. */
const WORST_SIGMA_DEG = 75;
const AGREEING_SIGMAS = 2;
const UNKNOWN = { usedCompass: false, usedGyro: false, headingDeg: Number.NaN, sigmaHeadingDeg: Number.NaN };

const isKnown = (estimate: AngleEstimate | undefined): estimate is AngleEstimate =>
  estimate !== undefined && estimate.varianceDeg2 < WORST_SIGMA_DEG ** 2 && Number.isFinite(estimate.deg);

/**
 * The gyro alone for as long as it is the better, and then more and more of the compass. Both owe their north to the
 * same courses, so the mix claims no gain over the better one. Where they disagree, it is the compass that is disturbed.
 */
export function blend(gyro: AngleEstimate | undefined, compass: AngleEstimate | undefined): AidedHeading {
  if (!isKnown(gyro)) return isKnown(compass) ? headingOf(compass, false, true) : UNKNOWN;
  if (!isKnown(compass)) return headingOf(gyro, true, false);
  const apartDeg = wrap180Deg(compass.deg - gyro.deg);
  const compassDeg2 = Math.max(compass.varianceDeg2, (apartDeg / AGREEING_SIGMAS) ** 2 - gyro.varianceDeg2);
  const compassShare = 1 - compassDeg2 / gyro.varianceDeg2;
  if (compassShare <= 0) return headingOf(gyro, true, false);
  return headingOf({ deg: gyro.deg + compassShare * apartDeg, varianceDeg2: compassDeg2 }, true, true);
}

function headingOf({ deg, varianceDeg2 }: AngleEstimate, usedGyro: boolean, usedCompass: boolean): AidedHeading {
  return { usedCompass, usedGyro, headingDeg: wrap360Deg(deg), sigmaHeadingDeg: Math.sqrt(varianceDeg2) };
}
