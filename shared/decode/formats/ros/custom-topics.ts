import type { RowTable } from '../../tables/open-rows.ts';
import { shortName } from './definitions.ts';
import type { Part } from './standard-parts.ts';
import type { Topic } from './topic.ts';

export const TIME_COLUMN = '%time';
const BOOKKEEPING = /(^|\.)header\.|covariance/i;
const SENTENCE = /\$[A-Z][A-Z0-9]{2,9},[ -)+-~]*\*[\dA-Fa-f]{2}/g;
const LATIN_1 = new TextDecoder('latin1');

/** What no standard type accounts for in a topic, as a table for the guesser. */
export function customTable(topic: Topic, parts: Part[]): RowTable | undefined {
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
      for (const { timeS, values } of topic.rows()) {
        yield [timeS, ...indices.map((index) => values[index]).map((v) => (typeof v === 'string' ? v.trim() : v))];
      }
    },
  };
}

/** Without its definition a message is only bytes, but a sentence among them shows itself, and has a checksum. */
function sentenceTable({ name, store }: Topic): RowTable {
  return {
    name,
    headers: [TIME_COLUMN, 'sentence'],
    *rows() {
      for (const { receivedS, bytes } of store?.messages() ?? []) {
        for (const [sentence] of LATIN_1.decode(bytes).matchAll(SENTENCE)) yield [receivedS, sentence];
      }
    },
  };
}
