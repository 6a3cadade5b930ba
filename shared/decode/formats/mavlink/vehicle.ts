import { isUnixTime } from '../../../gnss/time.ts';
import type { PlatformKind } from '../../../model/platform.ts';
import type { Leveller } from '../log/attitude.ts';
import type { LogRecords } from '../log/log-records.ts';
import { SenderClock } from '../log/sender-clock.ts';

/** Telemetry is never this late. A greater change between the two clocks is a reboot. */
const LONGEST_DELAY_S = 20;
/** A packet that arrives this soon after a timed one was sent in the same burst. */
const SAME_BURST_S = 0.5;

/**
 * One sender's clock. The radio delays packets by tenths of a second that vary, so the vehicle's own times are used,
 * and the ground station's stamp only dates them.
 */
export class Vehicle {
  /** The same for all components of one system. */
  readonly id: string;
  readonly leveller: Leveller;
  /** The names of its messages so far. */
  readonly sent = new Set<string>();
  /** MAV_AUTOPILOT, once a heartbeat has told it. */
  autopilot: number | undefined;
  platform: PlatformKind | undefined;
  /** The ground station's stamp on the packet at hand. */
  stampS = Number.NaN;
  hasFix = false;
  /** On a link, what puts the time since boot on the logger's clock. */
  private readonly clock: SenderClock | undefined;
  private isTimedByOthers = false;
  private offsetS = Number.NaN;
  private latest = { hostS: Number.NaN, stampS: Number.NaN };
  private readonly lastFixes = new Map<string, { ownS: number; hostS: number }>();

  constructor(system: string, records: LogRecords, isOnLink: boolean) {
    this.clock = isOnLink ? new SenderClock() : undefined;
    this.id = `MAVLink ${system}`;
    this.leveller = records.newLeveller();
  }

  timeOf(bootS: number): number {
    if (bootS === 0 || isUnixTime(bootS)) return this.nowS();
    this.isTimedByOthers = true;
    return this.place(bootS);
  }

  /** A fix has the time since boot, or UTC, or none. NaN for one that was sent before. */
  fixTimeOf(receiver: string, ownS: number): number {
    const last = this.lastFixes.get(receiver);
    if (ownS > 0 && ownS === last?.ownS) return Number.NaN;
    // On a link, fixes keep the clock themselves while no other message does.
    if (this.clock && ownS > 0 && !isUnixTime(ownS) && !this.isTimedByOthers) this.place(ownS);
    const hostS = ownS > 0 && this.fits(ownS) ? ownS + this.offsetS : this.nowS(last?.hostS);
    this.lastFixes.set(receiver, { ownS, hostS });
    return hostS;
  }

  private place(bootS: number): number {
    // The first packets have often waited in the radio. A prompter one may correct that while no fix depends on it.
    const isPrompter = !this.hasFix && this.stampS - bootS < this.offsetS - SAME_BURST_S;
    if (this.clock) this.offsetS = this.clock.place(bootS, this.stampS) - bootS;
    else if (isPrompter || !this.fits(bootS)) this.offsetS = this.stampS - bootS;
    this.latest = { hostS: bootS + this.offsetS, stampS: this.stampS };
    return this.latest.hostS;
  }

  private fits(bootS: number): boolean {
    return Math.abs(bootS + this.offsetS - (this.clock ? this.nowS() : this.stampS)) < LONGEST_DELAY_S;
  }

  private nowS(afterS = Number.NEGATIVE_INFINITY): number {
    const { hostS, stampS } = this.latest;
    if (Number.isNaN(hostS)) return this.stampS;
    const elapsedS = this.stampS - stampS || 0;
    return Math.abs(elapsedS) < SAME_BURST_S && hostS > afterS ? hostS : hostS + elapsedS;
  }
}
