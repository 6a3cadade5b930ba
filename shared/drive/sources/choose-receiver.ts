import { offsetFromCourses } from '../../decode/units/direction.ts';
import { LEAST_SPEED_MPS, placeOf } from '../../decode/units/legs.ts';
import { horizontalOffsetM } from '../../gnss/geodesy.ts';
import { nearestRow } from '../../math/series/sampling.ts';
import { countKnown, hasKnownValue } from '../../math/series/table.ts';
import { median, spreadIndices } from '../../math/statistics/samples.ts';
import type { ReceiverPart } from '../parts/parts.ts';
import { followsOrRepeats } from './continued-files.ts';
import { type Choice, chooseDevice, groupIntoDevices, SECONDARY_MERIT, splitAlternating } from './devices.ts';

const LEAST_ANTENNA_DISTANCE_M = 1;
/** A velocity is what we are after, so an epoch with one counts for this many that have only a position. */
const VELOCITY_MERIT = 5;
/** Of a source that repeats a better one. However often it speaks, it adds nothing. */
const SECOND_HAND_MERIT = 0.01;
const LEAST_SPAN_SHARE = 0.8;
const LEAST_RATE_SHARE = 0.05;
/** Beyond the half second by which two receivers at 1 Hz may take turns. */
const LEAST_LAG_S = 0.75;
const CLEAR_MARGIN = 4;
const MOST_EPOCHS_EXAMINED = 300;

/** How far one row's position is from where another row's velocity would have put it. */
function mismatchM({ rows }: ReceiverPart, a: number, b: number): number {
  const { eastM, northM } = horizontalOffsetM(placeOf(rows, a), placeOf(rows, b));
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
    (a, b) => a.secondary === b.secondary && a.firstDated < 0 === b.firstDated < 0 && followsOrRepeats(a, b),
  );
  const isSecondHand = (part: ReceiverPart): boolean =>
    devices.some(({ parts }) => !parts.includes(part) && parts.some((other) => isBetter(other, part)));
  return chooseDevice('receiver', devices, wanted, (part) => {
    const { rows, secondary } = part;
    const merit = rows.length + VELOCITY_MERIT * countKnown(rows.speedMps);
    return secondary ? merit * SECONDARY_MERIT : isSecondHand(part) ? Math.max(1, merit * SECOND_HAND_MERIT) : merit;
  });
}

/** Whether a receiver that covers the same drive has a date, is earlier, or agrees far better with its own positions. */
function isBetter(part: ReceiverPart, other: ReceiverPart): boolean {
  const spanS = ({ rows }: ReceiverPart): number => rows.timeS[rows.length - 1] - rows.timeS[0];
  const [count, otherCount] = [part, other].map(({ rows }) => countKnown(rows.speedMps));
  const covers = spanS(part) >= LEAST_SPAN_SHARE * spanS(other) && count > LEAST_RATE_SHARE * otherCount;
  if (part.secondary || !covers || !hasKnownValue(part.rows.latDeg)) return false;
  if (part.firstDated < 0 !== other.firstDated < 0) return part.firstDated >= 0;
  const lagS = usualLagS(other, part);
  if (Math.abs(lagS) > LEAST_LAG_S) return lagS > 0;
  return usualMismatchM(other) > Math.max(LEAST_ANTENNA_DISTANCE_M, CLEAR_MARGIN * usualMismatchM(part));
}

function usualMismatchM(part: ReceiverPart): number {
  const rows = spreadIndices(part.rows.length - 1, MOST_EPOCHS_EXAMINED);
  return median(Array.from(rows, (row) => mismatchM(part, row, row + 1)));
}

/**
 * How far one receiver's positions trail those that the other gave at the same moment, in seconds of travel.
 * An antenna further aft trails too, so it is zero unless the courses are as late.
 */
function usualLagS({ rows, input }: ReceiverPart, { rows: first, input: firstInput }: ReceiverPart): number {
  const arrivals = (['hostS', 'order'] as const).find((name) => first[name][first.length - 1] > first[name][0]);
  const clock = (input === firstInput && arrivals) || 'timeS';
  const pairs = Array.from(spreadIndices(rows.length, MOST_EPOCHS_EXAMINED), (row) => [
    row,
    nearestRow(first[clock], rows[clock][row]),
  ]).filter(([, at]) => first.speedMps[at] > LEAST_SPEED_MPS);
  const lagS = median(
    pairs.map(([row, at]) => {
      const { eastM, northM } = horizontalOffsetM(placeOf(rows, row), placeOf(first, at));
      return (eastM * first.veMps[at] + northM * first.vnMps[at]) / first.speedMps[at] ** 2;
    }),
  );
  const misfitDeg = (shiftS: number): number =>
    offsetFromCourses(
      pairs.map(([row]) => rows.courseDeg[row]),
      pairs.map(([, at]) => first.courseDeg[nearestRow(first.timeS, first.timeS[at] - shiftS)]),
    ).misfitDeg;
  return misfitDeg(lagS) < misfitDeg(0) / 2 ? lagS : 0;
}
