import { median, quantile } from '../../../math/statistics/quantile.ts';
import type { Column } from '../layout/survey.ts';
import { type Draft, known, largestSize } from './draft.ts';

/** Stronger than the Earth's field in µT, and weaker than it in milligauss. */
const NO_FIELD_STRENGTHS = [100, 250];
const LEAST_TURN_DEG = 60;
/** A turn moves two components of a field alike, but of three angles only the heading. */
const LEAST_TURN_RATIO = 4;

/** Three numbers with no header, after a time or alone, are a field unless they behave as heading, pitch and roll do. */
export function guessUnnamedAngles(draft: Draft): void {
  const { columns, layout } = draft.survey;
  if (layout.titles.some(Boolean) || draft.mapped.size > 0 || draft.isGiven('heading')) return;
  const numeric = columns.filter((column) => column.numeric);
  const clock = numeric.length === 4 && isRising(known(draft.written(numeric[0]))) ? numeric[0] : undefined;
  const three = clock ? numeric.slice(1) : numeric;
  if (three.length !== 3 || !areAngles(three.map((column) => known(draft.written(column))))) return;
  draft.assign('time', clock);
  draft.assign('heading', three[0], 'deg');
  const named = ({ name }: Column): { column: string } => ({ column: name });
  const [fieldX, fieldY, fieldZ] = three.map(named);
  const time = clock && { time: named(clock) };
  draft.questions.push({
    question: `Are ${three.map(({ name }) => `"${name}"`).join(', ')} the angles heading, pitch and roll, or a magnetic field?`,
    answers: [
      { label: 'angles', mapping: { columns: { ...time, heading: fieldX } } },
      { label: 'a field', mapping: { columns: { ...time, heading: null, fieldX, fieldY, fieldZ } } },
    ],
  });
}

function isRising(values: number[]): boolean {
  return values.every((value, i) => !(value < values[i - 1])) && values[0] < (values.at(-1) ?? Number.NaN);
}

function areAngles([first, second, third]: number[][]): boolean {
  const inRange = largestSize(first) <= 360 && Math.max(largestSize(second), largestSize(third)) <= 180;
  // Whole numbers are a magnetometer's counts.
  if (!inRange || first.every(Number.isInteger) || first.some((value) => value < -180)) return false;
  const [turn, ...tilts] = [first, second, third].map((values) => quantile(values, 0.95) - quantile(values, 0.05));
  if (turn > LEAST_TURN_DEG) return turn > LEAST_TURN_RATIO * Math.max(...tilts);
  const [size, ...others] = [first, second, third].map((values) => Math.abs(median(values)));
  // Nearly everywhere the vertical part of a field is a large one, and it comes last.
  const level = Math.max(...others) < size / LEAST_TURN_RATIO;
  return level && (size > NO_FIELD_STRENGTHS[1] ? others[1] < size / 10 : size > NO_FIELD_STRENGTHS[0]);
}
