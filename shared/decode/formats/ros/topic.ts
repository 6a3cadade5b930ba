import { median } from '../../../math/statistics/samples.ts';
import { viewOf } from '../log/byte-cursor.ts';
import { type Damage, SteadyClock } from '../log/damage.ts';
import { shortName } from './definitions.ts';
import type { MessageType, Value } from './message-type.ts';

/** Keeps a block, in memory or on disk, and gives a way to get it back. */
export type Keep = (block: Uint8Array) => () => Uint8Array;

const FIRST_BLOCK_BYTES = 16 * 1024;
const LARGEST_BLOCK_BYTES = 256 * 1024;
const PREFIX_BYTES = 12;
/** A fix or an IMU's sample takes a few hundred bytes. What is larger than this is a picture, a scan or a map. */
export const LARGEST_MESSAGE_BYTES = 8 * 1024;

/** The messages of one topic, so that a bag is read once however often the guesser goes through them. */
export class MessageStore {
  private readonly keep: Keep;
  private readonly kept: (() => Uint8Array)[] = [];
  private block = new Uint8Array(0);
  private used = 0;

  constructor(keep: Keep) {
    this.keep = keep;
  }

  add(receivedS: number, bytes: Uint8Array): void {
    if (this.used + PREFIX_BYTES + bytes.length > this.block.length) {
      if (this.used > 0) this.kept.push(this.keep(this.block.subarray(0, this.used)));
      this.block = new Uint8Array(this.kept.length < 4 ? FIRST_BLOCK_BYTES : LARGEST_BLOCK_BYTES);
      this.used = 0;
    }
    const view = viewOf(this.block);
    view.setFloat64(this.used, receivedS);
    view.setUint32(this.used + 8, bytes.length);
    this.block.set(bytes, this.used + PREFIX_BYTES);
    this.used += PREFIX_BYTES + bytes.length;
  }

  /** Each with the time at which the recorder received it. */
  *messages(): Generator<{ receivedS: number; bytes: Uint8Array }> {
    for (const fetch of [...this.kept, () => this.block.subarray(0, this.used)]) {
      const block = fetch();
      const view = viewOf(block);
      for (let at = 0; at < block.length; ) {
        const end = at + PREFIX_BYTES + view.getUint32(at + 8);
        yield { receivedS: view.getFloat64(at), bytes: block.subarray(at + PREFIX_BYTES, end) };
        at = end;
      }
    }
  }
}

const STANDARD_TYPES =
  /^(NavSatFix|GPSFix|Imu|MagneticField|Twist(WithCovariance)?Stamped|Vector3Stamped|String|Float(32|64))$/;
/** Packages of ROS itself, whose other types hold no reading of a receiver or a compass. */
const CORE_PACKAGES =
  /^((std|sensor|geometry|nav|tf2?|rosgraph|diagnostic|visualization|actionlib|action|control|trajectory|shape|stereo|map|lifecycle|statistics|move_base|nav2|foxglove)(_msgs)?|rcl_interfaces|rosbag2_interfaces|dynamic_reconfigure|bond|theora_image_transport)\//;
const OF_INTEREST = /lat|lon|head(?!er)|yaw|mag|course|azimuth|bearing|compass|east|north|quat|orient|gyr|acc/i;
/** Where a vehicle is told to go is no measurement. A namespace, such as /target_vehicle, may be called anything. */
const COMMANDS =
  /(?<![a-z])(cmd|commands?|commanded|setpoints?|targets?|goals?|desired|waypoints?|missions?|home|origin)(?![a-z])[^/]*$|\/(in|cmd|commands?|setpoints?(_\w+)?|(?<=mavros\/)mission|home_position|desired|goals?|waypoints?)\//i;

const MESSAGES_EXAMINED = 200;
/** A stamp further than this from the recorder's time is on another clock, or is a driver's mistake. */
const LONGEST_DELAY_S = 1;
const LONGEST_STALL_S = 10;

/** Without a layout, a custom type is kept for the sentences that it may hold. */
export function isWorthKeeping(name: string, type: string, layout: MessageType | undefined): boolean {
  if (COMMANDS.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_'))) return false;
  if (CORE_PACKAGES.test(type)) return STANDARD_TYPES.test(shortName(type));
  return !layout || layout.hasText || layout.columns.some((column) => OF_INTEREST.test(column));
}

export interface Topic {
  name: string;
  type: string;
  layout?: MessageType;
  /** Undefined if its messages are not kept. */
  store?: MessageStore;
  count: number;
  /** Why some of its messages are not read, though they might be of use. */
  obstacle?: string;
}

/** Timed by the stamps in their headers where those can be believed, since the recorder's times jitter. */
export function* rowsOf(topic: Topic, damage?: Damage): Generator<{ timeS: number; values: Value[] }> {
  const stampAt = believedStampColumn(topic);
  const clock = new SteadyClock();
  for (const { receivedS, bytes } of topic.store?.messages() ?? []) {
    const values = topic.layout?.read(bytes);
    const stampS = Number(values?.[stampAt]);
    if (!values || !clock.accepts(receivedS)) damage?.skipped(bytes.length);
    else yield { timeS: Math.abs(stampS - receivedS) < LONGEST_STALL_S ? stampS : receivedS, values };
  }
}

function believedStampColumn({ layout, store }: Topic): number {
  const column = layout?.columns.findIndex((name) => /(^|\.)header\.stamp$/i.test(name)) ?? -1;
  const [delaysS, stampsS]: [number[], Set<number>] = [[], new Set()];
  for (const { receivedS, bytes } of column < 0 ? [] : (store?.messages() ?? [])) {
    const stampS = Number(layout?.read(bytes)?.[column] ?? 0);
    stampsS.add(stampS);
    if (delaysS.push(receivedS - stampS) === MESSAGES_EXAMINED) break;
  }
  // Stamps of whole seconds repeat.
  return Math.abs(median(delaysS)) < LONGEST_DELAY_S && stampsS.size > 0.9 * delaysS.length ? column : -1;
}
