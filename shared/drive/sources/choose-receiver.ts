import { horizontalOffsetM } from '../../gnss/geodesy.ts';
import { countKnown } from '../../math/series/table.ts';
import type { ReceiverPart } from '../parts/parts.ts';
import {
  type Choice,
  chooseDevice,
  groupIntoDevices,
  interleave,
  SECONDARY_MERIT,
  splitAlternating,
} from './devices.ts';

const LEAST_ANTENNA_DISTANCE_M = 1;
/** A velocity is what we are after, so an epoch with one counts for this many that have only a position. */
const VELOCITY_MERIT = 5;

/** How far one row's position is from where another row's velocity would have put it. */
function mismatchM({ rows }: ReceiverPart, a: number, b: number): number {
  const placeAt = (i: number): { latDeg: number; lonDeg: number } => ({
    latDeg: rows.latDeg[i],
    lonDeg: rows.lonDeg[i],
  });
  const { eastM, northM } = horizontalOffsetM(placeAt(a), placeAt(b));
  const halfS = (rows.timeS[b] - rows.timeS[a]) / 2;
  return Math.hypot(
    eastM - ((rows.veMps[a] + rows.veMps[b]) * halfS || 0),
    northM - ((rows.vnMps[a] + rows.vnMps[b]) * halfS || 0),
  );
}

export function chooseReceiver(parts: ReceiverPart[], wanted: string | undefined): Choice<ReceiverPart> {
  const separate = parts.flatMap((part) =>
    splitAlternating(part, (a, b) => mismatchM(part, a, b), LEAST_ANTENNA_DISTANCE_M),
  );
  const devices = groupIntoDevices(
    separate,
    (a, b) =>
      a.secondary === b.secondary && a.firstDated < 0 === b.firstDated < 0 && !interleave(a.rows.timeS, b.rows.timeS),
  );
  return chooseDevice(
    'receiver',
    devices,
    wanted,
    ({ rows, secondary }) =>
      (rows.length + VELOCITY_MERIT * countKnown(rows.speedMps)) * (secondary ? SECONDARY_MERIT : 1),
  );
}
