import { median } from '../../../math/statistics/samples.ts';
import { usualErrorDeg } from '../../units/direction.ts';
import { contradictsUnit, fitSpeeds, MPS_PER_UNIT, type SpeedFit, usualUnitsByFit } from '../../units/speed.ts';
import type { Column } from '../layout/survey.ts';
import { ECEF_VELOCITY, type Quantity, READING_QUANTITIES } from '../mapping/quantities.ts';
import { fixReader } from '../reading/fix.ts';
import { type Draft, known, largestSize } from './draft.ts';
import type { Yardstick } from './position.ts';
import { hasRoughTimes } from './time.ts';

const COMPONENTS: Quantity[] = ['velocityEast', 'velocityNorth', 'velocityUp', 'velocityDown', ...ECEF_VELOCITY];
const MOST_FRAME_ERROR_DEG = 25;
/** Speeds that follow the positions within this are all as good, and one in no known unit is this much worse. */
const SPEED_NOISE = 0.01;

const FRAMES: Record<string, readonly Quantity[]> = {
  'east, north, up': ['velocityEast', 'velocityNorth', 'velocityUp'],
  'north, east, down': ['velocityNorth', 'velocityEast', 'velocityDown'],
  'Earth-fixed': ECEF_VELOCITY,
};

export function guessVelocity(draft: Draft, yardstick: Yardstick, tableName: string): void {
  if (draft.assignAll(['velocityEast', 'velocityNorth'])) {
    // Beside north, east and down, VectorNav's VelU is an uncertainty.
    if (!draft.has('velocityUp')) draft.take('velocityDown');
    if (!draft.has('velocityDown')) draft.take('velocityUp');
  } else if (isReceiversTwist(draft, tableName)) {
    draft.assignAll(FRAMES['east, north, up'], ECEF_VELOCITY);
    draft.assume(COMPONENTS, 'm/s');
  } else if (!draft.isGiven(...COMPONENTS) && !(draft.numeric('speed') && draft.numeric('course')))
    guessFrame(draft, yardstick);
  const components = COMPONENTS.filter((quantity) => draft.has(quantity));
  if (components.length > 0) {
    const stated = draft.unitOf(...components);
    draft.assume(components, stated);
    const written = speedsMps(draft).map((speedMps) => speedMps / MPS_PER_UNIT[stated ?? 'm/s']);
    settleSpeedUnit(draft, components, yardstick.fitSpeeds(written), 'the positions');
  }
  const measuredMps = speedsMps(draft).map((speedMps) => (speedMps > 1 ? speedMps : Number.NaN));
  const byComponents = components.length > 0 && measuredMps.some(Boolean) && !draft.isGiven('speed');
  const witness = byComponents ? 'the components' : 'the positions';
  const fitOf = (column: Column | undefined): SpeedFit =>
    byComponents ? fitSpeeds(measuredMps, draft.written(column)) : yardstick.fitSpeeds(draft.written(column));
  const best = draft.bestOf(draft.isGiven('speed') ? [] : draft.numerics('speed'), witness, (column) => {
    const { spread, unit } = fitOf(column);
    return spread + SPEED_NOISE * (unit ? 1 : 2);
  });
  if (best && fitOf(best).unrelated && !hasRoughTimes(draft))
    draft.notes.push(`"${best.name}": not read as the speed, as it does not follow ${witness}.`);
  else draft.assign('speed', best);
  if (draft.has('speed')) settleSpeedUnit(draft, ['speed'], fitOf(draft.columnOf('speed')), witness);
}

/** ROS's GNSS drivers publish a twist in east, north and up, as `vel` or `fix_velocity`. */
function isReceiversTwist(draft: Draft, tableName: string): boolean {
  const named = /(^|[/\\_-])(vel|fix_velocity)(\.\w+)?$/.test(tableName) && !/cmd|odom|wheel/.test(tableName);
  return named && !draft.isGiven(...COMPONENTS) && /\btwist linear\b/.test(draft.numeric('velocityX')?.words ?? '');
}

/** Of the components if they are mapped. */
function speedsMps(draft: Draft): number[] {
  const mapped = new Map([...draft.mapped].filter(([quantity]) => quantity !== 'speed'));
  return draft.read(fixReader('', { mapped, survey: draft.survey })).map((fix) => fix?.speedMps ?? Number.NaN);
}

function settleSpeedUnit(draft: Draft, quantities: Quantity[], fit: SpeedFit, witness: string): void {
  const stated = draft.unitOf(quantities[0]);
  const fitting = draft.sharedTimes && hasRoughTimes(draft) ? undefined : fit.unit;
  if (stated) {
    if (!fitting || draft.isGiven(...quantities) || !contradictsUnit(fit, stated)) return;
    const units = hasRoughTimes(draft) ? [stated, fitting] : [fitting, stated];
    draft.ask(quantities, units, `The header says ${stated}, but ${witness} show ${fitting}.`);
  } else if (fitting) draft.settle(quantities, fitting, `which agrees with ${witness}`);
  else draft.ask(quantities, usualUnitsByFit(fit));
}

/** Headers such as vx and vy do not say which way x points. */
function guessFrame(draft: Draft, yardstick: Yardstick): void {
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
  const errorsDeg = frames.map((frame) => {
    use(frame);
    const coursesDeg = draft.read(fixReader('', draft)).map((fix) => fix?.courseDeg ?? Number.NaN);
    return usualErrorDeg(yardstick.errorsDeg(coursesDeg));
  });
  if (!errorsDeg.every(Number.isNaN)) {
    const leastDeg = Math.min(...known(errorsDeg));
    const best = leastDeg < MOST_FRAME_ERROR_DEG && frames[errorsDeg.indexOf(leastDeg)];
    if (best) use(best);
    else draft.drop(...COMPONENTS);
    const verdict = best ? `${best}, which agrees` : 'not read, as no frame agrees';
    draft.notes.push(`${names}: ${verdict} with the positions.`);
  } else if (frames.includes('Earth-fixed') && (draft.has('ecefX') || /ecef/.test(columns[0].words))) {
    use('Earth-fixed');
  } else {
    use(frames[0]);
    const answers = frames.map((label) => {
      const named = COMPONENTS.map((part) => [part, columns[FRAMES[label].indexOf(part)]?.name]);
      const choices = named.map(([part, column]) => [part, column ? { column } : null]);
      return { label, mapping: { columns: Object.fromEntries(choices) } };
    });
    draft.questions.push({ question: `Which way do ${names} point?`, answers });
  }
}

/** What instruments beside the receiver measure. Their speeds are in the speed's unit, unless they state one. */
export function guessReadings(draft: Draft): void {
  if (!draft.has('time', 'gpsTow', 'loggerTime')) return;
  const isPhone = draft.has('gravityX');
  for (const quantity of READING_QUANTITIES) {
    const column =
      draft.numeric(quantity) ??
      (quantity === 'heel' && !isPhone ? (draft.columnOf('roll') ?? draft.numeric('roll')) : undefined);
    if (!column || !draft.assign(quantity, column)) continue;
    const values = draft.written(column);
    const inDegrees = largestSize(values) > 2 * Math.PI || draft.unitOf('heading')?.endsWith('deg');
    draft.assume(
      [quantity],
      quantity.endsWith('Speed') ? (draft.unitOf('speed') ?? 'knots') : inDegrees ? 'deg' : 'rad',
    );
    // An instrument that is not fitted is logged as zeros, and a sensor on its side has no vehicle's roll.
    if (largestSize(values) === 0 || (quantity === 'heel' && Math.abs(median(draft.values('heel'))) > 45))
      draft.drop(quantity);
  }
}
