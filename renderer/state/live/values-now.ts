import { wrap180Deg } from '../../../shared/math/series/angles.ts';
import { rowAt } from '../../../shared/math/series/table.ts';
import type { AidedHeading } from '../../../shared/reference/gyro/blend.ts';
import type { LiveComparison } from './live-comparison.ts';
import type { LiveSource } from './live-source.ts';

/** Each is NaN once its device has gone quiet: an old value is never shown as the present one. */
export interface PresentValues {
  azimuthDeg: number;
  statedSigmaDeg: number;
  speedMps: number;
  /** An index into `ROW_METHODS`. */
  method: number;
  headingDeg: number;
  /** Azimuth − heading − the remaining bias, each to the tenth that is shown, so that the read-outs add up. */
  differenceDeg: number;
  reversing: boolean;
}

const NO_EPOCH = { azimuthDeg: Number.NaN, sigmaAzimuthDeg: Number.NaN, speedMps: Number.NaN, method: Number.NaN };

/** Those of the latest pair. Without one, the latest of each device by itself, and no difference. */
export function valuesNow(live: LiveComparison, source: LiveSource): PresentValues {
  const hasEpoch = live.isFresh(live.epochs);
  const hasHeading = live.isFresh(source.headings);
  const last = hasEpoch && hasHeading ? source.lastPair : null;
  const isPair = last && last.speedMps >= live.settings.minSpeedMps && !Number.isNaN(last.azimuthDeg + last.headingDeg);
  const latestEpoch = hasEpoch ? rowAt(live.epochs.view(1), 0) : NO_EPOCH;
  const { azimuthDeg, sigmaAzimuthDeg: statedSigmaDeg, speedMps, method } = isPair ? last : latestEpoch;
  const epoch = { azimuthDeg, statedSigmaDeg, speedMps, method };
  if (!isPair) {
    const headingDeg = hasHeading ? source.headings.last('headingDeg') : Number.NaN;
    return { ...epoch, headingDeg, differenceDeg: Number.NaN, reversing: false };
  }
  const { headingDeg } = last;
  const reversing = Number.isNaN(source.shownDeg(azimuthDeg - headingDeg));
  const differenceDeg = wrap180Deg(toTenth(azimuthDeg) - toTenth(headingDeg) - toTenth(source.remainingBiasDeg));
  return { ...epoch, headingDeg, differenceDeg: reversing ? Number.NaN : differenceDeg, reversing };
}

/** Null while the GNSS gives a direction worth comparing, and where it rests on a compass with a fault. */
export function heldNow(live: LiveComparison, { azimuthDeg, speedMps }: PresentValues): AidedHeading | null {
  if (!Number.isNaN(azimuthDeg) && speedMps >= live.settings.minSpeedMps) return null;
  const held = live.held.at(live.nowS);
  return held?.usedCompass && live.chosen.faults.length > 0 ? null : held;
}

export function toTenth(angleDeg: number): number {
  return Math.round(10 * angleDeg) / 10;
}
