import { findLegs, LEAST_SPEED_MPS, legBetween } from '../../decode/units/legs.ts';
import { pickRows } from '../../math/series/table.ts';
import { FIX_QUALITY } from '../../model/sink.ts';
import type { ReceiverPart } from '../parts/parts.ts';
import { checkPositions, checkWildFixes } from './check-positions.ts';
import { type Arbiter, checkCourseNorth, checkCourseUnit, checkSpeed } from './check-velocity.ts';
import { checkHolds, checkZeros } from './placeholders.ts';
import { type Checked, describeSource, restated } from './restate.ts';
import { screenAngles } from './screen-angles.ts';

/** Positions, speed and course vouch for each other. Where two disagree, the compass decides. */
export function checkReceiver(stated: ReceiverPart, arbiter: Arbiter): Checked {
  const checked: Checked = { part: stated, warnings: [] };
  const apply = ({ part, warnings }: Checked): ReceiverPart => {
    checked.warnings.push(...warnings);
    checked.part = part;
    return part;
  };
  for (const check of [checkEstimated, checkHolds, checkZeros]) apply(check(checked.part));
  const { rows } = checked.part;
  let legs = findLegs(rows);
  apply(checkPositions(checked.part, legs, arbiter));
  if (apply(checkWildFixes(checked.part)).rows !== rows) legs = findLegs(checked.part.rows);
  for (const check of [checkSpeed, checkCourseUnit, screenCourses, checkCourseNorth])
    apply(check(checked.part, legs, arbiter));
  return checked;
}

/** A receiver that coasts, or is given its position, measures nothing. */
function checkEstimated(part: ReceiverPart): Checked {
  const { quality, length } = part.rows;
  if (!quality.includes(FIX_QUALITY.estimated)) return { part, warnings: [] };
  const kept = Uint32Array.from(quality.keys()).filter((row) => quality[row] !== FIX_QUALITY.estimated);
  const finding = `fixes of ${describeSource(part)} are marked as estimated, as by dead reckoning`;
  if (kept.length === 0) return { part, warnings: [`All ${finding}. They were used, but may be no measurements.`] };
  const warnings = [`${length - kept.length} of the ${length} ${finding}, and were left out.`];
  return { part: { ...part, rows: pickRows(part.rows, kept) }, warnings };
}

function screenCourses(part: ReceiverPart): Checked {
  const { rows } = part;
  const trackDegAt = (row: number): number => {
    const { lengthM, durationS, azimuthDeg } = legBetween(rows, Math.max(0, row - 1), row + 1);
    return lengthM / durationS > LEAST_SPEED_MPS ? azimuthDeg : Number.NaN;
  };
  // At rest a course goes anywhere.
  const movingDeg = rows.courseDeg.slice();
  for (let row = 0; row < rows.length; row++) if (rows.speedMps[row] < LEAST_SPEED_MPS) movingDeg[row] = Number.NaN;
  const { anglesDeg, warnings } = screenAngles(`courses of ${describeSource(part)}`, rows.timeS, movingDeg, trackDegAt);
  if (warnings.length === 0) return { part, warnings };
  return { part: restated(part, (_, row) => ({ courseDeg: anglesDeg[row] })), warnings };
}
