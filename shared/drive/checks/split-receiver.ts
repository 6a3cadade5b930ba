import { nearestRow, usualIntervalS } from '../../math/series/sampling.ts';
import { countKnown, hasKnownValue } from '../../math/series/table.ts';
import { median } from '../../math/statistics/samples.ts';
import type { ReceiverPart } from '../parts/parts.ts';
import { restated, statedVelocity } from './restate.ts';

/** Of the usual interval. A driver stamps the messages of one fix as it publishes them, one after the other. */
const SAME_EPOCH_SHARE = 0.3;
const LEAST_MATCHED_SHARE = 0.5;

/** Joins each stream of positions alone with a stream of velocities alone that has the same times. */
export function joinSplitReceivers(parts: ReceiverPart[]): ReceiverPart[] {
  const hasPositions = ({ rows }: ReceiverPart): boolean => hasKnownValue(rows.latDeg);
  const hasVelocities = ({ rows }: ReceiverPart): boolean => hasKnownValue(rows.speedMps);
  const spare = new Set(parts.filter((part) => hasVelocities(part) && !hasPositions(part)));
  const used = new Set<ReceiverPart>();
  const joined = parts.map((part) => {
    if (spare.size === 0 || hasVelocities(part)) return part;
    const [best] = [...spare]
      .map((velocities) => ({ velocities, matches: matchRows(part, velocities) }))
      .sort(
        (a, b) => countKnown(b.matches) - countKnown(a.matches) || a.velocities.rows.length - b.velocities.rows.length,
      );
    const { velocities, matches } = best;
    // A faster stream, such as a wheel odometer's, has a row near every fix and is still another device.
    if (countKnown(matches) < LEAST_MATCHED_SHARE * Math.max(part.rows.length, velocities.rows.length)) return part;
    spare.delete(velocities);
    used.add(velocities);
    return restated({ ...part, settled: velocities.settled }, (_, row) =>
      Number.isNaN(matches[row]) ? {} : statedVelocity(velocities.rows, matches[row]),
    );
  });
  return joined.filter((part) => !used.has(part));
}

/**
 * For each position, the row of the velocity of its epoch, or NaN. A table of velocities may have only the logger's
 * time, which can be seconds from the fix's own, so the clock on which the two streams fall together is used.
 */
function matchRows({ rows: positions }: ReceiverPart, { rows: { timeS } }: ReceiverPart): Float64Array {
  const withinS = SAME_EPOCH_SHARE * usualIntervalS(positions.timeS);
  const [byFix, byLogger] = [positions.timeS, positions.hostS].map((wantedS) => {
    const nearest = wantedS.map((eachS) => nearestRow(timeS, eachS));
    const apartS = wantedS.map((eachS, i) => Math.abs(timeS[nearest[i]] - eachS));
    return { rows: nearest.map((row, i) => (apartS[i] <= withinS ? row : Number.NaN)), usualApartS: median(apartS) };
  });
  return (byLogger.usualApartS < byFix.usualApartS / 2 ? byLogger : byFix).rows;
}
