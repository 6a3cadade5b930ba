import type { LinkRole } from '../../shared/contract/link.ts';
import { LinkDecoder } from '../../shared/decode/links/protocols.ts';
import type { StreamOptions } from '../../shared/decode/protocols/stream/stream-decoder.ts';
import { FIX_QUALITY, type Fix } from '../../shared/model/sink.ts';
import { TallySink } from '../../shared/model/tally.ts';

const RECEIVER_KIND = /^(UBX|RTCM|SBF|NovAtel|Unicore|NMEA (RMC|GGA|GNS|GLL|VTG|GSA|GSV))/;

/** Decodes a stream only to learn what it holds. It never throws. */
export class StreamProbe extends TallySink {
  messages = 0;
  errors = 0;
  /** Epochs with a position, or with raw measurements to find one from. */
  fixes = 0;
  rawEpochs = 0;
  /** Those that we have a use for. */
  readonly kinds = new Set<string>();
  private hasReceiver = false;
  private readonly options: StreamOptions;
  private decoder: LinkDecoder;

  constructor(options: StreamOptions = {}) {
    super();
    this.options = { ...options, prompt: true };
    this.decoder = new LinkDecoder(this, this.options);
  }

  get role(): LinkRole | null {
    if (this.compassSamples > 0) return this.hasReceiver ? 'both' : 'compass';
    return this.hasReceiver ? 'gnss' : null;
  }

  push(bytes: Uint8Array, hostS: number, afterBreak = false): void {
    try {
      if (afterBreak) this.decoder.finish();
      this.decoder.push(bytes, hostS);
    } catch {
      this.errors++;
      this.decoder = new LinkDecoder(this, this.options);
    }
  }

  override read(kind: string): void {
    this.messages++;
    if (this.kinds.has(kind)) return;
    this.kinds.add(kind);
    this.hasReceiver ||= RECEIVER_KIND.test(kind);
  }

  override ignored(kind: string): void {
    // Noise can pass for a comment.
    if (!kind.startsWith('Text')) this.messages++;
  }

  override skipped(): void {
    this.errors++;
  }

  override fix(fix: Fix): void {
    if (fix.quality !== FIX_QUALITY.none && !Number.isNaN(fix.latDeg)) this.fixes++;
  }

  override observations(): void {
    this.rawEpochs++;
    this.fixes++;
  }
}
