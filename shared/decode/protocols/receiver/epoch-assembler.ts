import { DAY_S } from '../../../gnss/time.ts';
import { blankFix, FIX_QUALITY, type RecordSink } from '../../../model/sink.ts';
import { type FixReport, PART } from './fix-report.ts';
import { LOOSE_PARTS, OpenEpoch, StepWatch } from './open-epoch.ts';

/** NMEA rounds to 10 ms what UBX gives to the millisecond. */
export const SAME_TIME_S = 0.006;
/** Chart plotters send one epoch's sentences after the next has begun. */
const EPOCHS_KEPT_OPEN = 3;
/** A VTG leads its epoch if the silence before it is this many times the silence after it. */
const LEADING_SILENCE_RATIO = 3;
const NMEA_POSITION_PARTS = PART.RMC | PART.GGA | PART.GNS | PART.GLL;
/** About 0.2 m: what the digits of two sentences may differ by. */
const SAME_PLACE_DEG = 2e-6;

/** Merges one receiver's messages into one fix per time, and dates the fixes. */
export class EpochAssembler {
  /** Midnight of the latest date, or NaN. */
  latestDayStartS = Number.NaN;
  /** Every kind of message that this receiver has sent. */
  partsSeen = 0;
  private readonly source: string;
  private readonly sink: RecordSink;
  private readonly prompt: boolean;
  private readonly epochs: OpenEpoch[] = [];
  private current: OpenEpoch | undefined;
  private latestTimeS = Number.NaN;
  private lastTimedHostS = Number.NaN;
  private lastVtg: FixReport | undefined;
  private vtgLeads = false;
  /** The kinds of message that have had a fraction of a second. */
  private fractionalParts = 0;
  private readonly steps = new StepWatch();

  /** With `prompt`, an epoch is sent as soon as it has had the messages that the ones before it had. */
  constructor(source: string, sink: RecordSink, prompt: boolean) {
    this.source = source;
    this.sink = sink;
    this.prompt = prompt;
  }

  add(report: FixReport): void {
    this.partsSeen |= report.part;
    if (Number.isNaN(report.timeOfDayS)) this.addUntimed(report);
    else {
      if (!Number.isInteger(report.timeOfDayS)) this.fractionalParts |= report.part;
      // The open epochs must not swallow the times that come again.
      if (this.steps.stepsBack(report)) this.finish();
      this.current = this.find(report.timeOfDayS) ?? this.findRounded(report) ?? this.open(report);
      this.lastTimedHostS = report.hostS;
      this.lastVtg = undefined;
      this.merge(this.current, report);
    }
  }

  addHdop(hdop: number): void {
    if (this.current && !this.current.sent && Number.isNaN(this.current.fix.hdop)) this.current.fix.hdop = hdop;
  }

  addSignal(cn0DbHz: number): void {
    this.current?.addSignal(cn0DbHz);
  }

  /** Forgets the open epochs that turned out to be another receiver's. */
  discard(isForeign: (openedBy: FixReport) => boolean): void {
    const own = this.epochs.filter((epoch) => epoch.sent || !isForeign(epoch.openedBy));
    this.epochs.splice(0, this.epochs.length, ...own);
  }

  finish(): void {
    for (const epoch of this.epochs.splice(0)) this.send(epoch);
    this.current = undefined;
  }

  private addUntimed(report: FixReport): void {
    if (report.part === PART.VTG) {
      this.lastVtg = report;
      if (this.current && !this.vtgLeads) this.merge(this.current, report);
    } else if (report.void) {
      this.current = undefined;
      this.sink.fix({ ...blankFix(this.source), hostS: report.hostS, quality: FIX_QUALITY.none });
    } else if (this.current && report.part === PART.GLL) this.merge(this.current, report);
  }

  private find(timeOfDayS: number): OpenEpoch | undefined {
    for (const epoch of this.epochs) if (Math.abs(epoch.timeOfDayS - timeOfDayS) < SAME_TIME_S) return epoch;
    return undefined;
  }

  /** Some receivers cut the fraction of the second from one sentence, and keep it in another of the same fix. */
  private findRounded({ timeOfDayS, part, latDeg, lonDeg }: FixReport): OpenEpoch | undefined {
    const epoch = this.current;
    if (
      !epoch ||
      !(part & NMEA_POSITION_PARTS) ||
      epoch.parts & part ||
      this.fractionalParts & wholeOf(epoch, part, timeOfDayS)
    )
      return undefined;
    const [earlierS, laterS] = [Math.min(timeOfDayS, epoch.timeOfDayS), Math.max(timeOfDayS, epoch.timeOfDayS)];
    const samePlace = Math.abs(latDeg - epoch.fix.latDeg) + Math.abs(lonDeg - epoch.fix.lonDeg) < SAME_PLACE_DEG;
    if (!samePlace || !Number.isInteger(earlierS) || laterS - earlierS >= 1) return undefined;
    epoch.timeOfDayS = laterS;
    return epoch;
  }

  private open(report: FixReport): OpenEpoch {
    const epoch = new OpenEpoch(this.source, report);
    if (this.epochs.length === EPOCHS_KEPT_OPEN) this.send(this.epochs.shift() as OpenEpoch);
    let at = this.epochs.length;
    while (at > 0 && isJustBefore(epoch, this.epochs[at - 1])) at--;
    if (at === this.epochs.length) this.epochs.push(epoch);
    else this.epochs.splice(at, 0, epoch);
    if (this.lastVtg) this.placeVtg(this.lastVtg, report, epoch);
    return epoch;
  }

  /** VTG has no time. It follows its epoch's first sentence, unless arrival times show that it comes just ahead. */
  private placeVtg(vtg: FixReport, next: FixReport, epoch: OpenEpoch): void {
    const heldBack = this.vtgLeads;
    const [beforeS, afterS] = [vtg.hostS - this.lastTimedHostS, next.hostS - vtg.hostS];
    if (beforeS > LEADING_SILENCE_RATIO * afterS) this.vtgLeads = true;
    else if (afterS > beforeS) this.vtgLeads = false;
    if (this.vtgLeads) epoch.add(vtg, this.sink.compassSamples);
    else if (heldBack && this.current) this.merge(this.current, vtg);
  }

  private merge(epoch: OpenEpoch, report: FixReport): void {
    if (epoch.sent) epoch.parts |= report.part;
    else epoch.add(report, this.sink.compassSamples);
    if (!this.prompt || this.epochs.length < 2) return;
    const index = this.epochs.indexOf(epoch);
    const expected = this.epochs.reduce((parts, other) => parts | other.parts, 0) & ~LOOSE_PARTS;
    if (index > 0 && (epoch.parts & expected) === expected) {
      for (let i = 0; i <= index; i++) this.send(this.epochs[i]);
    }
  }

  private send(epoch: OpenEpoch): void {
    if (epoch.sent) return;
    epoch.sent = true;
    const { fix } = epoch;
    if (epoch.hasFix) {
      fix.timeS = this.timeOf(epoch);
      fix.dated = !Number.isNaN(this.latestDayStartS);
      this.sink.fix(fix);
    } else if (epoch.saysNoFix) {
      const { hostS, satellites } = fix;
      this.sink.fix({ ...blankFix(this.source), hostS, satellites, quality: FIX_QUALITY.none });
    }
  }

  /** An epoch with no date of its own falls on the day that puts it nearest to the one before. */
  private timeOf({ dayStartS, timeOfDayS }: OpenEpoch): number {
    const nearestDayStartS = Math.round((this.latestTimeS - timeOfDayS) / DAY_S) * DAY_S || 0;
    if (!Number.isNaN(dayStartS)) this.latestDayStartS = dayStartS;
    this.latestTimeS = (Number.isNaN(dayStartS) ? nearestDayStartS : dayStartS) + timeOfDayS;
    return this.latestTimeS;
  }
}

/** The kinds of message on the side that has the whole second. */
function wholeOf(epoch: OpenEpoch, part: number, timeOfDayS: number): number {
  return Number.isInteger(timeOfDayS) ? part : epoch.openedBy.part;
}

function isJustBefore(epoch: OpenEpoch, other: OpenEpoch): boolean {
  const aheadS = other.timeOfDayS - epoch.timeOfDayS;
  return !other.sent && aheadS > 0 && aheadS <= EPOCHS_KEPT_OPEN;
}
