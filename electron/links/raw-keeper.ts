import type { UbloxResult } from '../../shared/contract/session.ts';
import type { Link } from './link.ts';
import { configureUblox, RefusalError } from './ublox-setup.ts';

/** A receiver that sends no raw epoch for this long has been reset. Each try in vain doubles it, up to the longest. */
const PATIENCE_S = { first: 3, longest: 60 };

/** Keeps a u-blox sending raw measurements. Its set-up lives in RAM, and is gone after every replug or reset. */
export class RawKeeper {
  private readonly link: Link;
  private readonly rateHz: number;
  private readonly nowS: () => number;
  /** The link's count of reconnections when the set-up was last sent. */
  private sentAfter = Number.NaN;
  private rawEpochs = 0;
  private rawEpochsWhenSent = 0;
  private quietSinceS = Number.NaN;
  private patienceS = PATIENCE_S.first;
  private isSending = false;
  private wasRefused = false;

  constructor(link: Link, rateHz: number, nowS: () => number) {
    this.link = link;
    this.rateHz = rateHz;
    this.nowS = nowS;
  }

  async send(): Promise<UbloxResult> {
    this.sentAfter = this.link.status().reconnects;
    this.isSending = true;
    try {
      const result = await configureUblox(this.link, this.rateHz);
      this.link.raw = { rateHz: this.rateHz, advice: result.warnings.join(' ') || null };
      this.wasRefused = false;
      return result;
    } catch (error) {
      this.wasRefused = error instanceof RefusalError;
      throw error;
    } finally {
      this.isSending = false;
      this.quietSinceS = this.nowS();
    }
  }

  /** A few times a second. What goes wrong becomes the link's advice. */
  tick(): void {
    const { link } = this;
    const { rawEpochs } = link.monitor.probe;
    if (rawEpochs !== this.rawEpochs) [this.rawEpochs, this.quietSinceS] = [rawEpochs, this.nowS()];
    if (this.isSending || link.onReply) return;
    const { health, reconnects } = link.status();
    if (health === 'unplugged' || health === 'detecting' || health === 'garbage') return;
    const isNew = reconnects !== this.sentAfter;
    if (!isNew && (this.wasRefused || this.nowS() - this.quietSinceS < this.patienceS)) return;
    const hasWorked = isNew || rawEpochs !== this.rawEpochsWhenSent;
    this.patienceS = hasWorked ? PATIENCE_S.first : Math.min(2 * this.patienceS, PATIENCE_S.longest);
    this.rawEpochsWhenSent = rawEpochs;
    this.send().catch((error: Error) => {
      link.raw = { rateHz: this.rateHz, advice: error.message };
    });
  }
}
