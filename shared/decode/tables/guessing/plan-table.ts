import { TallySink } from '../../../model/tally.ts';
import { StreamDecoder } from '../../protocols/stream/stream-decoder.ts';
import { isBlank } from '../layout/cells.ts';
import type { Survey } from '../layout/survey.ts';
import { mergeMappings, type TableMapping } from '../mapping/mapping.ts';
import {
  ACCELERATION,
  FIELD,
  GROUPS,
  QUATERNION,
  type Quantity,
  RATE,
  READING_QUANTITIES,
  TILTS,
} from '../mapping/quantities.ts';
import { hasFixColumns } from '../reading/fix.ts';
import { isOwnExport, ownExportMapping } from '../reading/own-export.ts';
import { holdsSentences, sentenceBytes } from '../reading/sentences.ts';
import type { TablePlan } from '../reading/table-plan.ts';
import { describeGuess, describeQuestion } from './describe-guess.ts';
import { guessDirections, guessUnnamedAngles } from './directions.ts';
import { Draft } from './draft.ts';
import { guessFixDetails, guessPosition, measurePositions } from './position.ts';
import { guessInertial, guessSensors } from './sensors.ts';
import { guessSharedTimes, guessTime, hasRoughTimes, settleTicks } from './time.ts';
import { guessReadings, guessVelocity } from './velocity.ts';

const USEFUL: Quantity[] = ['heading', 'fieldX', 'sentence', 'rateZ', ...TILTS, ...READING_QUANTITIES];
const MOST_HEADERS_LISTED = 12;

/** Completes the user's mapping from the headers and the values. Each step leans on those before it. */
export function planTable(name: string, survey: Survey, given: TableMapping = {}): TablePlan {
  const own = isOwnExport(survey) ? ownExportMapping(survey) : {};
  const draft = new Draft(survey, mergeMappings({ ...survey.known?.settings, ...own }, given));
  if (survey.layout.note) draft.notes.push(survey.layout.note);
  guessSentences(draft);
  guessUnnamedAngles(draft);
  guessTime(draft);
  guessPosition(draft);
  guessSharedTimes(draft);
  settleTicks(draft);
  const yardstick = measurePositions(draft);
  guessVelocity(draft, yardstick, name);
  const coursesDeg = guessDirections(draft, yardstick);
  if (hasFixColumns(draft)) guessFixDetails(draft);
  const fileName = name.replace(/.*[\\/]/, '');
  guessInertial(draft, fileName);
  guessSensors(draft, fileName, coursesDeg);
  guessReadings(draft);
  draft.take('variation');
  draft.assume(['variation'], 'deg');
  if (hasFixColumns(draft) && !draft.has('time', 'gpsTow', 'loggerTime')) {
    draft.notes.push('No column gives the time, so the rows are taken to be one second apart.');
  }
  const { mapped, notes, questions, missing, settings, sharedTimes, senseQuestion, northQuestion } = draft;
  const columns = Object.fromEntries(
    [...mapped].map(([quantity, { column, unit }]) => [quantity, { column: column.name, ...(unit && { unit }) }]),
  );
  const turnedOff = Object.entries(given.columns ?? {}).filter(([, choice]) => choice === null);
  const mapping = { ...settings, columns: { ...Object.fromEntries(turnedOff), ...columns } };
  const [sense, north] = [senseQuestion, northQuestion].map((question) => question && describeQuestion(name, question));
  const asked = questions.filter((question) => question !== senseQuestion);
  return {
    ...{ name, survey, mapped, mapping, notes, questions, missing, sharedTimes },
    receiver: describeReceiver(draft),
    assumed: sense || north ? { sense, north } : undefined,
    warnings: describeGuess(name, { notes, questions: asked }),
    problem: findProblem(name, draft),
  };
}

function describeReceiver(draft: Draft): TablePlan['receiver'] {
  const timesAreGuessed = !draft.has('time', 'gpsTow', 'loggerTime') || hasRoughTimes(draft);
  const settled =
    timesAreGuessed || isOwnExport(draft.survey) || draft.hasGivenUnit('speed', 'course', 'velocityEast', 'velocityX');
  // With nothing to check them against, x and y may be an odometer's or a command's, and must not oust a receiver.
  const secondary =
    !draft.has('latitude', 'ecefX', 'speed') &&
    draft.columnOf('velocityEast')?.meaning === 'velocityX' &&
    !draft.isGiven('velocityEast');
  return { ...(settled && { settled }), ...(secondary && { secondary }) };
}

function findProblem(name: string, draft: Draft): string | undefined {
  const { rows, layout } = draft.survey;
  if (rows.length === 0) return `${name} has a header but no rows. Export it again with its data.`;
  const width = layout.names.length;
  if (rows.filter((cells) => !cells.slice(width).every(isBlank)).length > rows.length / 2)
    return `${name}: its rows have more cells than its header has names. Give each cell a name in the header.`;
  for (const group of GROUPS) {
    const lacking = group.filter((quantity) => !draft.has(quantity));
    if (lacking.length > 0 && lacking.length < group.length) {
      return `${name}: the mapping has ${group.find((quantity) => draft.has(quantity))} but no column for ${lacking.join(' and ')}. Add that to it.`;
    }
  }
  if (hasFixColumns(draft) || draft.has(...USEFUL)) return undefined;
  const listed = layout.names
    .slice(0, MOST_HEADERS_LISTED)
    .map((header) => header.slice(0, 40))
    .join(', ');
  return (
    `${name} is a table, but none of its columns (${listed}${layout.names.length > MOST_HEADERS_LISTED ? ', …' : ''}) ` +
    'is known as a position, velocity, heading or magnetic field. Name them in a mapping (--map heading=COLUMN).'
  );
}

const SENTENCES_TRIED = 200;

/** Columns that only repeat what the sentences say are turned off, so that no sample counts twice. */
function guessSentences(draft: Draft): void {
  const holders = draft.survey.columns.filter(holdsSentences);
  draft.assign('sentence', holders[0]);
  if (!draft.has('sentence')) return;
  const found = new Set<string>();
  const note = (record: object): void => {
    for (const [key, value] of Object.entries(record)) if (!Number.isNaN(value)) found.add(key);
  };
  const wants = { fixes: true, sky: false, observations: false, inertial: true };
  const sink = Object.assign(new TallySink(), { wants, fix: note, compass: note, inertial: () => found.add('rate') });
  for (const column of new Set([draft.columnOf('sentence'), ...holders])) {
    const decoder = new StreamDecoder(sink);
    for (const [row, cell] of (column?.cells ?? []).slice(0, SENTENCES_TRIED).entries())
      decoder.push(sentenceBytes(cell), row);
    decoder.finish();
  }
  if (found.has('rate') && !draft.isGiven('rateZ')) draft.turnOff(...RATE);
  const moreVelocity = !found.has('speedMps') && (draft.numeric('course') ?? draft.numeric('velocityEast'));
  if (found.has('latDeg') && !moreVelocity && !draft.isGiven('latitude', 'speed', 'course')) {
    draft.turnOff('latitude', 'longitude', 'ecefX', 'speed', 'course', 'velocityEast', 'velocityNorth', 'velocityX');
  }
  const moreField = !found.has('fieldX') && draft.numeric('fieldX');
  if ((found.has('headingDeg') || found.has('fieldX')) && !moreField && !draft.isGiven('heading', 'fieldX')) {
    draft.turnOff('heading', ...FIELD, ...ACCELERATION, ...QUATERNION, 'roll', 'pitch');
  }
}
