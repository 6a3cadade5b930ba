import { wrap180Deg } from '../../math/series/angles.ts';
import type { CompassSource } from '../../model/sink.ts';
import type { CompassPart } from '../parts/parts.ts';
import { areFilesOfOneKind, followsOrRepeats, timesOf } from './continued-files.ts';
import {
  type Choice,
  chooseDevice,
  groupIntoDevices,
  interleave,
  SECONDARY_MERIT,
  splitAlternating,
} from './devices.ts';

/** Above the 0.1° that one compass may flicker by. */
const LEAST_COMPASS_DISTANCE_DEG = 0.25;
/** A true heading is often a gyro's or the receiver's own, and the magnetometer is what the user came to test. */
const MAGNETIC_MERIT = 20;

/** The merit of one sample from a source. */
export function compassMerit(source: CompassSource): number {
  if (source.secondary) return SECONDARY_MERIT;
  return (source.kind ?? source.headingReference) === 'magnetic' ? MAGNETIC_MERIT : 1;
}

function canBeOneCompass(a: CompassPart, b: CompassPart): boolean {
  const [nameA, nameB] = [a, b].map(({ name }) => name.replace(/ #\d+$/, ''));
  if (a.input === b.input) return nameA === nameB && !interleave(a.rows.order, b.rows.order);
  if (nameA === nameB) return overlapsLittle(timesOf(a), timesOf(b)) || followsOrRepeats(a, b);
  const alike = (['headingReference', 'fieldUnit', 'secondary'] as const).every(
    (key) => a.source[key] === b.source[key],
  );
  return alike && areFilesOfOneKind(a, b) && followsOrRepeats(a, b);
}

/** Two loggers stamp one sentence differently. Two compasses would be logged for much the same time. */
function overlapsLittle(aS: Float64Array, bS: Float64Array): boolean {
  const [aEndS, bEndS] = [aS[aS.length - 1], bS[bS.length - 1]];
  return Math.min(aEndS, bEndS) - Math.max(aS[0], bS[0]) < Math.min(aEndS - aS[0], bEndS - bS[0]) / 2;
}

export function chooseCompass(parts: CompassPart[], wanted: string | undefined): Choice<CompassPart> {
  const separate = parts.flatMap((part) => {
    const { headingDeg } = part.rows;
    const distanceDeg = (a: number, b: number): number => Math.abs(wrap180Deg(headingDeg[a] - headingDeg[b])) || 0;
    return splitAlternating(part, distanceDeg, LEAST_COMPASS_DISTANCE_DEG);
  });
  const devices = groupIntoDevices(separate, canBeOneCompass);
  return chooseDevice('compass', devices, wanted, ({ rows, source }) => rows.length * compassMerit(source));
}
