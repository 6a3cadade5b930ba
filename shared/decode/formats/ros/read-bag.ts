import { overriding, type RecordSink } from '../../../model/sink.ts';
import { listed } from '../../../text/about-inputs.ts';
import { textOf } from '../../protocols/framing/field-layout.ts';
import type { TableMapping } from '../../tables/mapping/mapping.ts';
import { openRowTables, type RowTable } from '../../tables/open-rows.ts';
import type { OpenedTable } from '../../tables/read-table.ts';
import { LogRecords } from '../log/log-records.ts';
import { Bag, type BagOptions } from './bag.ts';
import { shortName } from './definitions.ts';
import { type Part, readImus, readReceivers, standardParts } from './standard-topics.ts';
import { rowsOf, type Topic } from './topic.ts';

const TIME_COLUMN = '%time';
const BOOKKEEPING = /(^|\.)header\.|covariance/i;
const SENTENCE = /\$[A-Z][A-Z0-9]{2,9},[ -)+-~]*\*[\dA-Fa-f]{2}/g;

/** What no standard type accounts for in a topic, as a table for the guesser. */
function customTable(topic: Topic, parts: Part[]): RowTable | undefined {
  const { name, layout, store } = topic;
  if (!store) return undefined;
  if (!layout) return sentenceTable(topic);
  const isLeft = (column: string): boolean =>
    !BOOKKEEPING.test(column) && !parts.some(({ prefix }) => column.startsWith(prefix));
  const indices = layout.columns.flatMap((column, index) => (isLeft(column) ? [index] : []));
  if (indices.length === 0 || /^(Twist|Vector3)/.test(shortName(topic.type))) return undefined;
  // A bare number means what its topic is called. MAVROS calls the autopilot's true heading a compass's.
  const meaning = name.endsWith('global_position/compass_hdg') ? 'true_heading' : shortName(name);
  const isBare = /^Float(32|64)$/.test(shortName(topic.type));
  return {
    name,
    headers: [TIME_COLUMN, ...indices.map((index) => (isBare ? meaning : layout.columns[index]))],
    *rows() {
      for (const { timeS, values } of rowsOf(topic))
        yield [timeS, ...indices.map((index) => values[index]).map((v) => (typeof v === 'string' ? v.trim() : v))];
    },
  };
}

/** Without its definition a message is only bytes, but a sentence among them shows itself, and has a checksum. */
function sentenceTable({ name, store }: Topic): RowTable {
  return {
    name,
    headers: [TIME_COLUMN, 'sentence'],
    *rows() {
      for (const { receivedS, bytes } of store?.messages() ?? [])
        for (const [sentence] of textOf(bytes).matchAll(SENTENCE)) yield [receivedS, sentence];
    },
  };
}

const MOST_LISTED = 8;
const few = (names: string[]): string => listed(names, MOST_LISTED);

/** `fill` reads the container. Then the standard types are read by their documents, and the rest go to the guesser. */
export function readBag(fileName: string, fill: (bag: Bag) => void, sink: RecordSink, options: BagOptions): void {
  const records = new LogRecords(fileName, sink);
  const bag = new Bag(records, options);
  fill(bag);
  const topics = [...bag.topics.values()].filter(({ count }) => count > 0);
  const partsOfTopics = topics.map(standardParts);
  const parts = partsOfTopics.flat();
  const tables = topics.flatMap((topic, i) => customTable(topic, partsOfTopics[i]) ?? []);
  const custom = openRowTables(tables, options.mapping);
  const used = new Set([...parts.map(({ topic }) => topic.name), ...custom.tables.map(({ plan }) => plan.name)]);
  for (const topic of topics) tally(topic, used.has(topic.name), records);
  const undefinedNote = describeUndefined(fileName, topics);
  if (used.size === 0) {
    const names = topics.map(({ name }) => name);
    const holds = topics.length > 0 ? `Its topics are ${few(names)}.` : 'No message in it is sound.';
    const hindered = topics.find(({ obstacle }) => obstacle);
    const cause = hindered ? ` ${hindered.name} ${hindered.obstacle}.` : '';
    sink.warn(undefinedNote ?? `${fileName} has no topic with a fix, a heading or a magnetic field. ${holds}${cause}`);
  } else if (undefinedNote) sink.warn(undefinedNote);
  for (const note of describeGuesses(custom.tables, options.mapping)) sink.warn(note);
  // A namespace is a vehicle only if its fixes lie apart from the others', which the drive decides.
  for (const name of [...parts.map((part) => part.name), ...used])
    sink.vehicle({ id: /^\/[^/]+(?=\/)/.exec(name)?.[0] ?? '/', sources: [name, `${name} as NED`] });
  readReceivers(parts, records);
  readImus(parts, records);
  custom.read(asSecondChoice(sink, records.holds));
  records.finish();
}

/** A guess never displaces a standard message: a receiver's own types often call its course a heading. */
function asSecondChoice(sink: RecordSink, standard: LogRecords['holds']): RecordSink {
  return overriding(sink, {
    fix: (fix) => sink.fix(standard.fixes ? { ...fix, secondary: true } : fix),
    compass(sample) {
      if (standard.compass) sample.source.secondary = true;
      sink.compass(sample);
    },
  });
}

function tally(topic: Topic, isUsed: boolean, { sink, damage }: LogRecords): void {
  const kind = `ROS ${topic.name}`;
  if (isUsed && topic.layout) for (const _ of rowsOf(topic, damage)) sink.read(kind);
  else if (!isUsed) for (const _ of topic.store?.messages() ?? []) sink.ignored(kind);
}

/** A bag's fields are not on show as a table's columns are, so the user is told what each was taken for. */
function describeGuesses(tables: OpenedTable[], mapping: TableMapping | undefined): string[] {
  const guesses = tables.flatMap(({ plan }) => {
    const taken = Object.entries(plan.mapping.columns ?? {}).flatMap(([quantity, choice]) =>
      choice && choice.column !== TIME_COLUMN && quantity !== 'sentence' ? `${choice.column} as ${quantity}` : [],
    );
    return taken.length > 0 ? `${plan.name} is of no standard type, and is read with ${taken.join(', ')} (--map).` : [];
  });
  const missing = Object.values(mapping?.columns ?? {})
    .flatMap((choice) => choice?.column ?? [])
    .filter((column) => tables.length > 0 && tables.every(({ plan }) => plan.missing.includes(column)));
  return [...guesses, ...missing.map((column) => `No custom topic has the field "${column}" that the mapping names.`)];
}

function describeUndefined(fileName: string, topics: Topic[]): string | undefined {
  const lacking = topics.filter(({ layout, store }) => store && !layout);
  if (lacking.length === 0) return undefined;
  const files = [...new Set(lacking.map(({ type }) => `${shortName(type)}.msg`))];
  return (
    `${fileName} does not define the messages of ${few(lacking.map(({ name }) => name))}, so only sentences in them ` +
    `can be read. Put ${few(files)}, and any that they use, in the bag's folder and open the folder.`
  );
}
