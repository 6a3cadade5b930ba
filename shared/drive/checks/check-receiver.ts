import { findLegs } from '../../decode/units/legs.ts';
import type { ReceiverPart } from '../parts/parts.ts';
import { checkCourse } from './course-convention.ts';
import { checkHolds, checkZeros } from './placeholders.ts';
import type { Checked } from './restate.ts';
import { checkSpeed } from './speed-unit.ts';

/** Positions are the one thing that a log can hardly get wrong, so all else that a receiver states is held to them. */
export function checkReceiver(part: ReceiverPart): Checked {
  const holds = checkHolds(part);
  const zeros = checkZeros(holds.part);
  const legs = findLegs(zeros.part.rows);
  const speed = checkSpeed(zeros.part, legs);
  const course = checkCourse(speed.part, legs);
  return { part: course.part, warnings: [holds, zeros, speed, course].flatMap(({ warnings }) => warnings) };
}
