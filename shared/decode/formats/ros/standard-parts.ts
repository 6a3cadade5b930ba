import type { Fields } from '../log/scalars.ts';
import { shortName } from './definitions.ts';
import type { Topic } from './topic.ts';

export type PartKind = 'fix' | 'velocity' | 'imu' | 'field';

/** A message of a standard type: a whole topic, or a field of a custom message. */
export interface Part {
  kind: PartKind;
  name: string;
  topic: Topic;
  /** What its columns' names begin with. */
  prefix: string;
  /** The `frame_id` in its first header. */
  frame: string;
  samples(): Generator<{ timeS: number; fields: Fields }>;
}

const KINDS = new Map<string, PartKind>([
  ['NavSatFix', 'fix'],
  ['GPSFix', 'fix'],
  ['Imu', 'imu'],
  ['MagneticField', 'field'],
]);
const KNOWN_BY: Record<PartKind, string[]> = {
  fix: ['status.status', 'latitude'],
  velocity: [],
  imu: ['orientation.w', 'angular_velocity.z'],
  field: ['magnetic_field.x'],
};

/** A twist or a vector could be anything, so only its topic's name says that it is a receiver's or a magnetometer's. */
function kindByName({ name, type }: Topic): PartKind | undefined {
  if (shortName(type) === 'Vector3Stamped') return /(^|[/_])mag/i.test(name) ? 'field' : undefined;
  const isReceivers = /(^|\/)vel$|gps|gnss|fix|navsat|ublox/i.test(name) && !/body|wheel|odom|ecef|ned/i.test(name);
  return /^Twist/.test(shortName(type)) && isReceivers ? 'velocity' : undefined;
}

export function standardParts(topic: Topic): Part[] {
  const { layout } = topic;
  if (!layout || !topic.store) return [];
  const partOf = (kind: PartKind, prefix: string): Part => ({
    kind,
    name: prefix ? `${topic.name}.${prefix.slice(0, -1)}` : topic.name,
    topic,
    prefix,
    frame: String(topic.rows().next().value?.values[layout.columns.indexOf(`${prefix}header.frame_id`)] ?? ''),
    *samples() {
      const fieldsOf = topic.fieldsAt(prefix);
      for (const row of topic.rows()) yield { timeS: row.timeS, fields: fieldsOf(row) };
    },
  });
  const named = kindByName(topic);
  if (named) return [partOf(named, '')];
  return [{ type: shortName(topic.type), prefix: '' }, ...layout.parts].flatMap(({ type, prefix }) => {
    const kind = KINDS.get(type);
    // A package may have its own type of the same name.
    return kind && KNOWN_BY[kind].every((name) => layout.columns.includes(prefix + name)) ? [partOf(kind, prefix)] : [];
  });
}

/** The one whose name begins most like this part's, as the topics of one driver do. */
export function closestTo({ name }: Part, others: Part[]): Part | undefined {
  const shared = (other: Part): number => [...`${name}\0`].findIndex((letter, i) => letter !== other.name[i]);
  return others.toSorted((a, b) => shared(b) - shared(a))[0];
}

export function vectorAt(fields: Fields, name: string, axes = 'xyz'): number[] {
  return [...axes].map((axis) => fields(`${name}.${axis}`));
}
