import type { LinkRole } from '../../../shared/contract/link.ts';
import { LinkDecoder, protocolOf } from '../../../shared/decode/links/protocols.ts';
import { TallySink } from '../../../shared/model/tally.ts';
import { MOST_BYTES_TRIED } from '../bytes/limits.ts';
import { decodeAll, type Format } from './format.ts';

const BYTES_PER_TRY = 16 * 1024;
const CONVINCING_MESSAGES = 20;
/** A number on a line, or a frame with a one-byte checksum, also turns up by chance. */
const WEAK_EVIDENCE = /^(Text|WitMotion|GY)/;
const MOST_SKIPPED_BYTES_PER_WEAK_MESSAGE = 200;

class TrialSink extends TallySink {
  hasGnss = false;

  override fix(): void {
    this.hasGnss = true;
  }

  override observations(): void {
    this.hasGnss = true;
  }

  get role(): LinkRole | null {
    if (this.compassSamples > 0) return this.hasGnss ? 'both' : 'compass';
    return this.hasGnss ? 'gnss' : null;
  }

  /** The kinds of message that can be believed, with their counts. */
  evidence(): [kind: string, count: number][] {
    const { read, ignored, skipped } = this.tally();
    const skippedBytes = Object.values(skipped).reduce((sum, { bytes }) => sum + bytes, 0);
    const isWeak = (kind: string): boolean => WEAK_EVIDENCE.test(kind);
    return [
      ...Object.entries(read).filter(
        ([kind, count]) => !isWeak(kind) || count * MOST_SKIPPED_BYTES_PER_WEAK_MESSAGE > skippedBytes,
      ),
      ...Object.entries(ignored).filter(([kind]) => !isWeak(kind)),
    ];
  }
}

/** Whatever a link carries, in any mix. */
export const deviceLog: Format = async ({ bytes }, { headingField }) => {
  const sink = new TrialSink();
  decodeAll(new LinkDecoder(sink, { headingField }), untilConvinced(bytes.chunks(), sink));
  const protocols = new Set(sink.evidence().map(([kind]) => protocolOf(kind).replace('Text', 'plain text')));
  if (protocols.size === 0) return undefined;
  return {
    format: `${[...protocols].join(' + ')} log`,
    role: sink.role,
    doubtful: sink.role === null,
    bytes,
    decode: (chunks, target) => decodeAll(new LinkDecoder(target, { headingField }), chunks),
  };
};

function* untilConvinced(chunks: Iterable<Uint8Array>, sink: TrialSink): Iterable<Uint8Array> {
  let tried = 0;
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += BYTES_PER_TRY) {
      yield chunk.subarray(start, start + BYTES_PER_TRY);
      if (sink.evidence().some(([, count]) => count >= CONVINCING_MESSAGES)) return;
    }
    tried += chunk.length;
    if (tried >= MOST_BYTES_TRIED) return;
  }
}
