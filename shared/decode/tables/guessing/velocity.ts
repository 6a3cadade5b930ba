import { RAD_PER_DEG } from '../../../math/series/angles.ts';
import { median } from '../../../math/statistics/quantile.ts';
import { MPS_PER_UNIT, speedUnitOf } from '../../units/speed.ts';
import type { Quantity } from '../mapping/quantities.ts';
import { ECEF_VELOCITY } from '../reading/column-readers.ts';
import { fixReader } from '../reading/fix.ts';
import { type Draft, known } from './draft.ts';
import { LEAST_MOTIONS, type Motion } from './position-motion.ts';
import { hasRoughTimes } from './time-checks.ts';

/** A stated unit is doubted only beyond what noisy positions can explain. */
const DOUBT_TOLERANCE = 0.12;
const USUAL_UNITS = ['m/s', 'km/h', 'knots', 'mph'];
const COMPONENTS: Quantity[] = ['velocityEast', 'velocityNorth', 'velocityUp', 'velocityDown', ...ECEF_VELOCITY];
/** The cosine of about 25°. */
const LEAST_AGREEMENT = 0.9;

const FRAMES: Record<string, readonly Quantity[]> = {
  'east, north, up': ['velocityEast', 'velocityNorth', 'velocityUp'],
  'north, east, down': ['velocityNorth', 'velocityEast', 'velocityDown'],
  'Earth-fixed': ECEF_VELOCITY,
};

export function guessVelocity(draft: Draft, motions: Motion[], tableName: string): void {
  if (draft.assignAll(['velocityEast', 'velocityNorth'])) {
    // Beside north, east and down, VectorNav's VelU is an uncertainty.
    if (!draft.has('velocityUp')) draft.assign('velocityDown', draft.numeric('velocityDown'));
    if (!draft.has('velocityDown')) draft.assign('velocityUp', draft.numeric('velocityUp'));
  } else if (isReceiversTwist(draft, tableName)) {
    draft.assignAll(FRAMES['east, north, up'], ECEF_VELOCITY);
    draft.setUnit(draft.lackingUnit(...COMPONENTS), 'm/s');
  } else if (!draft.isGiven(...COMPONENTS) && !(draft.numeric('speed') && draft.numeric('course')))
    guessFrame(draft, motions);
  const fromPositions = new Map(motions.map(({ row, veMps, vnMps }) => [row, Math.hypot(veMps, vnMps)]));
  const components = COMPONENTS.filter((quantity) => draft.has(quantity));
  if (components.length > 0) settleSpeedUnit(draft, components, fromPositions, 'the positions');
  const fromComponents = new Map([...speedsMps(draft).entries()].filter(([, speedMps]) => speedMps > 1));
  draft.assign('speed', draft.numeric('speed'));
  if (!draft.has('speed')) return;
  if (fromComponents.size >= LEAST_MOTIONS && !draft.isGiven('speed'))
    settleSpeedUnit(draft, ['speed'], fromComponents, 'the components');
  else settleSpeedUnit(draft, ['speed'], fromPositions, 'the positions');
}

/** ROS's GNSS drivers publish a twist in east, north and up, as `vel` or `fix_velocity`. */
function isReceiversTwist(draft: Draft, tableName: string): boolean {
  const named = /(^|[/\\_-])(vel|fix_velocity)(\.\w+)?$/.test(tableName) && !/cmd|odom|wheel/.test(tableName);
  return named && !draft.isGiven(...COMPONENTS) && /\btwist linear\b/.test(draft.numeric('velocityX')?.words ?? '');
}

/** Of the components if they are mapped. */
function speedsMps(draft: Draft): number[] {
  const read = fixReader('', new Map([...draft.mapped].filter(([quantity]) => quantity !== 'speed')), draft.survey);
  return draft.read((cells) => read(cells)?.speedMps ?? Number.NaN);
}

function settleSpeedUnit(
  draft: Draft,
  quantities: Quantity[],
  yardstickMps: Map<number, number>,
  yardstick: string,
): void {
  const stated = quantities.map((quantity) => draft.mapped.get(quantity)?.unit).find(Boolean);
  if (stated) draft.setUnit(draft.lackingUnit(...quantities), stated);
  if (stated && draft.isGiven(...quantities)) return;
  const read = quantities[0] === 'speed' ? draft.values('speed') : speedsMps(draft);
  const ratios = known([...yardstickMps].map(([row, speedMps]) => (read[row] > 0 ? speedMps / read[row] : Number.NaN)));
  const mpsPerUnit = ratios.length >= LEAST_MOTIONS ? median(ratios) * MPS_PER_UNIT[stated ?? 'm/s'] : Number.NaN;
  const misfit = (unit: string): number => Math.abs(Math.log(mpsPerUnit / MPS_PER_UNIT[unit]));
  const fitting = draft.sharedTimes && hasRoughTimes(draft) ? undefined : speedUnitOf(mpsPerUnit);
  if (stated) {
    if (fitting && misfit(stated) > DOUBT_TOLERANCE) {
      const units = hasRoughTimes(draft) ? [stated, fitting] : [fitting, stated];
      draft.ask(quantities, units, `The header says ${stated}, but ${yardstick} show ${fitting}.`);
    }
  } else if (fitting) draft.settle(quantities, fitting, `which agrees with ${yardstick}`);
  else
    draft.ask(
      quantities,
      USUAL_UNITS.toSorted((a, b) => misfit(a) - misfit(b) || 0),
    );
}

/** Headers such as vx and vy do not say which way x points. */
function guessFrame(draft: Draft, motions: Motion[]): void {
  const columns = ECEF_VELOCITY.map((meaning) => draft.numeric(meaning));
  if (!columns[0] || !columns[1]) return;
  const frames = Object.keys(FRAMES).filter(
    (frame) => frame !== 'Earth-fixed' || (columns[2] && draft.has('latitude', 'ecefX')),
  );
  const use = (frame: string): void => {
    draft.drop(...COMPONENTS);
    for (const [axis, quantity] of FRAMES[frame].entries()) draft.assign(quantity, columns[axis]);
  };
  const names = columns.flatMap((column) => (column ? `"${column.name}"` : [])).join(', ');
  if (
    frames.includes('Earth-fixed') &&
    (draft.has('ecefX') || /ecef/.test(columns[0].words)) &&
    motions.length < LEAST_MOTIONS
  ) {
    use('Earth-fixed');
  } else if (motions.length >= LEAST_MOTIONS) {
    const scores = frames.map((frame) => {
      use(frame);
      return agreement(draft, motions);
    });
    const best = scores.indexOf(Math.max(...scores));
    if (scores[best] > LEAST_AGREEMENT) use(frames[best]);
    else draft.drop(...COMPONENTS);
    draft.notes.push(
      `${names}: ${scores[best] > LEAST_AGREEMENT ? `${frames[best]}, which agrees` : 'not read, as no frame agrees'} with the positions.`,
    );
  } else {
    use(frames[0]);
    const answer = (frame: string): [Quantity, { column: string }][] =>
      FRAMES[frame].flatMap((quantity, axis) => (columns[axis] ? [[quantity, { column: columns[axis].name }]] : []));
    const cleared = COMPONENTS.map((quantity) => [quantity, null]);
    draft.questions.push({
      question: `Which way do ${names} point?`,
      answers: frames.map((label) => ({
        label,
        mapping: { columns: Object.fromEntries([...cleared, ...answer(label)]) },
      })),
    });
  }
}

/** The mean cosine of the angle between the velocity as it is now mapped and the motion of the positions. */
function agreement(draft: Draft, motions: Motion[]): number {
  const read = fixReader('', draft.mapped, draft.survey);
  const cosines = known(
    motions.map(({ row, veMps, vnMps }) => {
      const courseDeg = read(draft.survey.rows[row])?.courseDeg ?? Number.NaN;
      return Math.cos(courseDeg * RAD_PER_DEG - Math.atan2(veMps, vnMps));
    }),
  );
  return cosines.reduce((sum, cosine) => sum + cosine, 0) / cosines.length || 0;
}
