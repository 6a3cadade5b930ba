import type { LinkRole } from '../../shared/contract/link.ts';
import { LinkDecoder, protocolOf } from '../../shared/decode/links/protocols.ts';
import type { StreamOptions } from '../../shared/decode/protocols/stream/stream-decoder.ts';
import { type Fix, hasFix } from '../../shared/model/sink.ts';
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
  readonly protocols = new Set<string>();
  latestFix: Fix | undefined;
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
    this.protocols.add(protocolOf(kind));
    this.hasReceiver ||= RECEIVER_KIND.test(kind);
  }

  override ignored(kind: string): void {
    // Noise can pass for a comment.
    if (!kind.startsWith('Text')) this.messages++;
    // Corrections are of use to the receiver, if not to us.
    if (kind.startsWith('RTCM')) this.protocols.add('RTCM');
  }

  override skipped(): void {
    this.errors++;
  }

  override fix(fix: Fix): void {
    this.hasReceiver = true;
    if (!hasFix(fix) || Number.isNaN(fix.latDeg)) return;
    this.fixes++;
    this.latestFix = fix;
  }

  override observations(): void {
    this.rawEpochs++;
    this.fixes++;
  }
}
