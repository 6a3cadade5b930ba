import { STARTUP_S } from './link-monitor.ts';

/** Long enough for a device at 1 Hz to finish the message that we came in on, and to send a whole one. */
const LISTEN_S = 1.3;
const SILENT_LISTEN_S = 1.5;
/** How long a rate that worked may give only garbage before the search starts again. */
const PATIENCE_S = 5;
/** A line coming up can give a stray byte or two. */
const LEAST_GARBAGE_BYTES = 8;
const TEXT_SHARE = 0.9;

/** Finds the rate at which a port can be read, by listening only. */
export class BaudSearch {
  found = false;
  /** Every rate has been tried. */
  exhausted = false;
  private readonly rates: number[];
  private index = 0;
  private onlySilence = true;
  private silentUntilS: number;
  private heard = nothingHeard();

  /** `rates[0]` is the rate that the port is open at. */
  constructor(rates: number[], nowS: number) {
    this.rates = [...new Set(rates)];
    this.silentUntilS = nowS + STARTUP_S;
  }

  /** `messages` is how many these bytes completed. */
  hear(bytes: Uint8Array, messages: number, hostS: number): void {
    if (messages > 0) {
      this.accept();
      return;
    }
    const { heard } = this;
    heard.bytes += bytes.length;
    if (heard.bytes >= LEAST_GARBAGE_BYTES) heard.sinceS = Math.min(heard.sinceS, hostS);
    heard.untilS = hostS;
    for (const byte of bytes) {
      const endsLine = byte === 0x0a || byte === 0x0d;
      if (endsLine) heard.lineEnds++;
      if (endsLine || byte === 0x09 || (byte >= 0x20 && byte < 0x7f)) heard.text++;
    }
  }

  /** The rate to change to now, if any. */
  next(nowS: number): number | null {
    const { bytes, text, lineEnds, sinceS, untilS } = this.heard;
    if (this.found && untilS - sinceS < PATIENCE_S) return null;
    const heardGarbage = bytes >= LEAST_GARBAGE_BYTES;
    if (nowS < (heardGarbage ? sinceS + LISTEN_S : this.silentUntilS)) return null;
    // Lines that mean nothing to us, such as a banner, still prove the rate.
    if (heardGarbage && lineEnds > 0 && text >= TEXT_SHARE * bytes) {
      this.accept();
      return null;
    }
    this.found = false;
    // Silence ruled nothing out, so a device that starts late is tried at the likeliest rates first.
    const startsOver = heardGarbage && this.onlySilence && this.index > 0;
    this.index = startsOver ? 0 : (this.index + 1) % this.rates.length;
    this.onlySilence &&= !heardGarbage;
    this.exhausted ||= this.index === 0 && !this.onlySilence && !startsOver;
    this.silentUntilS = nowS + SILENT_LISTEN_S;
    this.heard = nothingHeard();
    return this.rates[this.index];
  }

  private accept(): void {
    this.onlySilence = false;
    this.found = true;
    this.exhausted = false;
    this.heard = nothingHeard();
  }
}

function nothingHeard(): { bytes: number; text: number; lineEnds: number; sinceS: number; untilS: number } {
  return { bytes: 0, text: 0, lineEnds: 0, sinceS: Number.POSITIVE_INFINITY, untilS: Number.NEGATIVE_INFINITY };
}
