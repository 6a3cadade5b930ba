import { wrap180Deg } from '../../../math/series/angles.ts';
import { median } from '../../../math/statistics/quantile.ts';
import { fitsClearlyBetter, offsetFromCourses, possibleSenses, type Sense } from '../../units/direction.ts';
import { type Draft, known, largestSize } from './draft.ts';
import { LEAST_MOTIONS } from './position-motion.ts';

const FULL_TURN_RAD = 2 * Math.PI + 0.01;

/** The likelier first. Degrees seldom stay within 6.28 of north, unless they hardly change. */
export function plausibleScales(values: number[]): string[] {
  const size = median(values.map(Math.abs).filter(Boolean));
  const whole = values.every(Number.isInteger);
  if (whole && size > 36_000) return ['deg*1e5'];
  if (whole && size > 720) return largestSize(values) <= 3600 ? ['cdeg', 'ddeg'] : ['cdeg'];
  if (largestSize(values) > FULL_TURN_RAD || whole) return ['deg'];
  return ['rad', 'deg'];
}

function differencesDeg(anglesDeg: number[], coursesDeg: number[]): number[] {
  const differences = known(anglesDeg.map((angleDeg, row) => wrap180Deg(angleDeg - coursesDeg[row])));
  return differences.length >= LEAST_MOTIONS ? differences : [];
}

/** Noise averages out of it. An angle that has nothing to do with the courses is given as far from them. */
export function medianOffsetDeg(anglesDeg: number[], coursesDeg: number[]): number {
  const differences = differencesDeg(anglesDeg, coursesDeg);
  const sizeDeg = median(differences.map(Math.abs));
  return sizeDeg > 30 ? sizeDeg : median(differences);
}

/** The scales that are not clearly worse than the best. */
function fittingScales(scales: string[], misfitDeg: (scale: string) => number): string[] {
  const misfitsDeg = scales.map(misfitDeg);
  return scales.filter((_, i) => !misfitsDeg.some((otherDeg) => fitsClearlyBetter(otherDeg, misfitsDeg[i])));
}

function settleAmong(draft: Draft, quantity: 'course' | 'heading', units: string[], wasOpen: boolean): void {
  if (units.length > 1) draft.ask([quantity], units);
  else if (wasOpen) draft.settle([quantity], units[0], 'which agrees with the track');
  else if (units[0] === 'deg' || draft.mapped.get(quantity)?.unit) draft.setUnit([quantity], units[0]);
  else draft.settle([quantity], units[0], 'by its size');
}

/** A course must equal the track. */
export function settleCourseUnit(draft: Draft, coursesDeg: number[]): void {
  if (draft.lackingUnit('course').length === 0) return;
  const scales = plausibleScales(known(draft.written(draft.columnOf('course'))));
  const misfitDeg = (scale: string): number =>
    median(differencesDeg(draft.values('course', scale), coursesDeg).map(Math.abs));
  settleAmong(draft, 'course', fittingScales(scales, misfitDeg), scales.length > 1);
}

/** A heading need only turn with the track. Headings and azimuths go clockwise, but a yaw may go either way. */
export function settleHeadingUnit(draft: Draft, coursesDeg: number[]): void {
  const mapped = draft.mapped.get('heading');
  if (!mapped || (mapped.unit && draft.isGiven('heading'))) return;
  const all = mapped.unit ? [mapped.unit] : plausibleScales(known(draft.written(mapped.column)));
  const isYaw = /\b(enu|nwu|ccw)\b|^(?!.*heading).*\b(yaw|z|psi|ypr|anglez)\b/.test(mapped.column.words);
  const mayTurn = (scale: string): boolean =>
    isYaw && mapped.column.meaning !== 'azimuth' && (scale === 'deg' || scale === 'rad');
  const misfitDeg = (unit: string): number => offsetFromCourses(draft.values('heading', unit), coursesDeg).misfitDeg;
  const scales = fittingScales(all, (scale) =>
    Math.min(misfitDeg(scale), misfitDeg(mayTurn(scale) ? `nwu-${scale}` : scale)),
  );
  // ROS turns yaw anticlockwise from east, and aircraft clockwise from north.
  const fromRos = draft.survey.columns.some(({ words }) => /\bheader (stamp|seq|frame)|\benu\b/.test(words));
  const order: Sense[] = fromRos ? ['enu', 'clockwise', 'nwu'] : ['clockwise', 'enu', 'nwu'];
  const units = order.flatMap((sense) =>
    scales.flatMap((scale) => {
      const senses = mayTurn(scale) ? possibleSenses(draft.values('heading', scale), coursesDeg) : ['clockwise'];
      return senses.includes(sense) ? (sense === 'clockwise' ? scale : `${sense}-${scale}`) : [];
    }),
  );
  settleAmong(draft, 'heading', units, all.length > 1 || all.some(mayTurn));
  if (units.length > 1 && scales.includes(units[0]) && mayTurn(units[0])) draft.senseQuestion = draft.questions.at(-1);
}
