import { PROTOCOLS } from '../../../../shared/decode/links/protocols.ts';
import { describeMessages, type WireMessage } from '../../../../shared/decode/protocols/monitor/describe-messages.ts';

/** Names come from the wire, so garbage must not be able to add them without end. */
const MOST_KINDS = 200;
/** Longer than any frame: a tail of this size that is still no message never will be. */
const LONGEST_UNFINISHED_BYTES = 16_384;

export interface MessageKind {
  name: string;
  count: number;
  damaged: number;
  latest: WireMessage;
  /** The latest of each talker, since `$GPGSV` and `$GLGSV` take turns. */
  byAddress: Map<string, WireMessage>;
}

/** The latest message of each kind, which can be read while dozens arrive each second. */
export class MessageBoard {
  private readonly kinds = new Map<string, MessageKind>();
  private readToByte = 0;

  /** `bytes` end at byte `totalBytes` of the link. What was read before counts once. */
  read(bytes: Uint8Array, totalBytes: number): void {
    if (totalBytes < this.readToByte) this.readToByte = 0;
    const unread = bytes.subarray(Math.max(0, bytes.length - (totalBytes - this.readToByte)));
    const messages = describeMessages(unread, PROTOCOLS);
    const last = messages.at(-1);
    const mayGrow =
      last?.end === unread.length && isNoMessage(last) && last.end - last.start < LONGEST_UNFINISHED_BYTES;
    const whole = mayGrow ? messages.slice(0, -1) : messages;
    for (const message of whole) this.add(message);
    this.readToByte = totalBytes - unread.length + (whole.at(-1)?.end ?? 0);
  }

  /** By name, else by field, which keeps only the fields that match, else by the line itself, as for `GNRMC`. */
  matching(filter: string): MessageKind[] {
    const matches = (text: string): boolean => text.toLowerCase().includes(filter.trim().toLowerCase());
    const narrowed = [...this.kinds.values()].flatMap((kind) => {
      if (matches(kind.name)) return [kind];
      const fields = kind.latest.fields.filter(({ name }) => matches(name));
      if (fields.length > 0) return [{ ...kind, latest: { ...kind.latest, fields } }];
      const latest = [...kind.byAddress.values()].find(({ text }) => matches(text ?? ''));
      return latest ? [{ ...kind, latest }] : [];
    });
    return narrowed.sort((a, b) => a.name.localeCompare(b.name));
  }

  private add(latest: WireMessage): void {
    const { name } = latest;
    const before = this.kinds.get(name);
    if (!before && this.kinds.size >= MOST_KINDS) return;
    const damaged = (before?.damaged ?? 0) + Number(latest.damaged);
    const byAddress = before?.byAddress ?? new Map<string, WireMessage>();
    const address = /^\$\w+/.exec(latest.text ?? '')?.[0] ?? '';
    if (byAddress.size < MOST_KINDS) byAddress.set(address, latest);
    this.kinds.set(name, { name, latest, byAddress, damaged, count: (before?.count ?? 0) + 1 });
  }
}

function isNoMessage({ name }: WireMessage): boolean {
  return name === 'Unrecognised bytes';
}
