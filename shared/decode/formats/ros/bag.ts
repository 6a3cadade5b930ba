import type { TableMapping } from '../../tables/mapping/mapping.ts';
import type { Damage } from '../log/damage.ts';
import type { LogRecords } from '../log/log-records.ts';
import { gatherDefinitions } from './definitions.ts';
import { messageType } from './message-type.ts';
import { isWorthKeeping, type Keep, LARGEST_MESSAGE_BYTES, MessageStore, type Topic } from './topic.ts';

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

export interface BagOptions {
  keep: Keep;
  mapping?: TableMapping;
  messageDefinitions?: Record<string, string>;
}

/** Takes the channels and messages of any kind of bag, and keeps those that could be of a receiver or a compass. */
export class Bag {
  readonly topics = new Map<string, Topic>();
  readonly damage: Damage;
  private readonly records: LogRecords;
  private readonly options: BagOptions;
  private readonly channels = new Map<number, Topic>();
  /** Where the start of a bag is damaged, its channels are described only by the index at its end. */
  private readonly orphans = new Map<number, MessageStore>();

  constructor(records: LogRecords, options: BagOptions) {
    this.records = records;
    this.damage = records.damage;
    this.options = options;
  }

  describe(id: number, channel: Channel): void {
    if (this.channels.has(id) || this.channels.size >= MOST_CHANNELS) return;
    const key = `${channel.topic} ${channel.type}`;
    const topic = this.topics.get(key) ?? newTopic(channel, this.options);
    this.topics.set(key, topic);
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
    if (!this.orphans.has(id) && this.orphans.size < MOST_ORPHANS)
      this.orphans.set(id, new MessageStore(this.options.keep));
    return this.orphans.get(id);
  }
}

function newTopic(
  { topic, type, encoding, definition }: Channel,
  { keep, messageDefinitions = {} }: BagOptions,
): Topic {
  const named = { name: topic.replace(/\p{Cc}/gu, '?').slice(0, 200), type, count: 0 };
  const obstacle = `is encoded in ${encoding.slice(0, 20)}, which is not read. Take it out with "mcap cat --json", and make a CSV table of that`;
  if (encoding !== 'ros1' && encoding !== 'cdr') return { ...named, obstacle };
  const layout = messageType(gatherDefinitions(type, definition, messageDefinitions), encoding);
  return { ...named, layout, store: isWorthKeeping(topic, type, layout) ? new MessageStore(keep) : undefined };
}
