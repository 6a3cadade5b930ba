import type { Damage } from '../log/damage.ts';
import type { LogRecords } from '../log/log-records.ts';
import { gatherDefinitions } from './definitions.ts';
import { messageType } from './message-type.ts';
import { isWorthKeeping, type Keep, LARGEST_MESSAGE_BYTES, MessageStore, Topic } from './topic.ts';

const MOST_CHANNELS = 5000;
/** Of channels that nothing has described yet. Damage makes up numbers for them without end. */
const MOST_ORPHANS = 100;

export interface Channel {
  topic: string;
  type: string;
  /** Only `ros1` and `cdr` are read. */
  encoding: string;
  /** The text of the type's .msg file, and of those that it uses. */
  definition: string | undefined;
}

/** What a container's reader needs from the machine. */
export interface Unpacker {
  /** Shorter than `sizeBytes` if the data is cut off. Undefined if it is damaged. */
  unpack(method: string, packed: Uint8Array, sizeBytes: number): Uint8Array | undefined;
  crc32(bytes: Uint8Array): number;
}

/** Recorders close a chunk at 1 to 4 MB, or after the one message that takes it beyond. */
export const LARGEST_CHUNK_BYTES = 256 * 2 ** 20;

/** Takes the channels and messages of any kind of bag, and keeps those that could be of a receiver or a compass. */
export class Bag {
  readonly topics = new Map<string, Topic>();
  readonly damage: Damage;
  private readonly records: LogRecords;
  private readonly keep: Keep;
  private readonly given: Record<string, string>;
  private readonly channels = new Map<number, Topic>();
  /** Where the start of a bag is damaged, its channels are described only by the index at its end. */
  private readonly orphans = new Map<number, MessageStore>();

  constructor(records: LogRecords, keep: Keep, givenDefinitions: Record<string, string> = {}) {
    this.records = records;
    this.damage = records.damage;
    this.keep = keep;
    this.given = givenDefinitions;
  }

  describe(id: number, { topic: name, type, encoding, definition }: Channel): void {
    if (this.channels.has(id) || this.channels.size >= MOST_CHANNELS) return;
    const key = `${name} ${type}`;
    let topic = this.topics.get(key);
    if (!topic) {
      const isRos = encoding === 'ros1' || encoding === 'cdr';
      const layout = isRos ? messageType(gatherDefinitions(type, definition, this.given), encoding) : undefined;
      const store = isRos && isWorthKeeping(name, type, layout) ? new MessageStore(this.keep) : undefined;
      topic = new Topic(name.replace(/\p{Cc}/gu, '?').slice(0, 200), type, layout, store);
      if (!isRos)
        topic.obstacle = `is encoded in ${encoding.slice(0, 20)}, which is not read. Take it out with "mcap cat --json", and make a CSV table of that`;
      this.topics.set(key, topic);
    }
    this.channels.set(id, topic);
    for (const { receivedS, bytes } of this.orphans.get(id)?.messages() ?? []) this.add(id, receivedS, bytes);
    this.orphans.delete(id);
  }

  knows(id: number): boolean {
    return this.channels.has(id);
  }

  /** A message that is not wanted need not be fetched, and is added without its bytes. */
  wants(id: number, sizeBytes: number): boolean {
    return sizeBytes <= LARGEST_MESSAGE_BYTES && (!this.knows(id) || this.channels.get(id)?.store !== undefined);
  }

  add(id: number, receivedS: number, bytes: Uint8Array | undefined): void {
    const topic = this.channels.get(id);
    if (topic) topic.count++;
    if (topic?.store && !bytes)
      topic.obstacle = `has messages of more than the limit of ${LARGEST_MESSAGE_BYTES / 1024} KiB`;
    if (bytes && this.wants(id, bytes.length)) (topic?.store ?? this.orphanStore(id))?.add(receivedS, bytes);
    else this.records.sink.ignored(`ROS ${topic?.name ?? 'unknown topic'}`);
  }

  private orphanStore(id: number): MessageStore | undefined {
    if (!this.orphans.has(id) && this.orphans.size < MOST_ORPHANS) this.orphans.set(id, new MessageStore(this.keep));
    return this.orphans.get(id);
  }
}
