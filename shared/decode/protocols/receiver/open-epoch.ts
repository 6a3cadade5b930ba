import { blankFix, FIX_QUALITY, type Fix } from '../../../model/sink.ts';
import { type FixReport, PART } from './fix-report.ts';

/** Instrument systems repeat these on a schedule of their own, so they do not mark when an epoch began. */
export const LOOSE_PARTS = PART.GLL | PART.ZDA | PART.TIMEUTC;

/** One epoch while its messages are still arriving. */
export class OpenEpoch {
  readonly fix: Fix;
  timeOfDayS: number;
  readonly openedBy: FixReport;
  parts = 0;
  dayStartS = Number.NaN;
  /** The sink has had it. It is kept for a while, so that a late message does not open it again. */
  sent = false;
  private positionRank = Number.NEGATIVE_INFINITY;
  private velocityRank = 0;
  private voidParts = 0;
  private signals = 0;

  constructor(source: string, report: FixReport) {
    this.fix = blankFix(source);
    this.timeOfDayS = report.timeOfDayS;
    this.openedBy = report;
  }

  add(report: FixReport, compassSamples: number): void {
    const { fix } = this;
    if (this.parts === 0 || ((this.parts & ~LOOSE_PARTS) === 0 && (report.part & LOOSE_PARTS) === 0)) {
      fix.hostS = report.hostS;
      fix.compassSamplesBefore = compassSamples;
    }
    this.parts |= report.part;
    fix.satellites = firstKnown(fix.satellites, report.satellites);
    if (report.void) {
      this.voidParts |= report.part;
      return;
    }
    if (report.positionRank > this.positionRank && !Number.isNaN(report.latDeg + report.lonDeg)) {
      this.positionRank = report.positionRank;
      fix.latDeg = report.latDeg;
      fix.lonDeg = report.lonDeg;
    }
    if (report.velocityRank > this.velocityRank && !Number.isNaN(report.speedMps)) {
      this.velocityRank = report.velocityRank;
      fix.speedMps = report.speedMps;
      fix.courseDeg = report.courseDeg;
      fix.vuMps = report.vuMps;
      fix.sigmaVelocityMps = report.sigmaVelocityMps;
    } else if (report.speedMps > 0) fix.courseDeg = firstKnown(fix.courseDeg, report.courseDeg);
    fix.quality = moreTelling(fix.quality, report.quality);
    this.dayStartS = firstKnown(this.dayStartS, report.dayStartS);
    fix.heightM = firstKnown(fix.heightM, report.heightM);
    fix.sigmaPositionM = firstKnown(fix.sigmaPositionM, report.sigmaPositionM);
    fix.hdop = firstKnown(fix.hdop, report.hdop);
    fix.variationDeg = firstKnown(fix.variationDeg, report.variationDeg);
  }

  addSignal(cn0DbHz: number): void {
    if (this.sent) return;
    const meanDbHz = this.fix.cn0DbHz || 0;
    this.fix.cn0DbHz = meanDbHz + (cn0DbHz - meanDbHz) / ++this.signals;
  }

  /** VTG and NAV-VELNED repeat a velocity without saying whether there is a fix, so the other messages decide. */
  get hasFix(): boolean {
    if (this.voidParts & PART.PVT) return false;
    return !Number.isNaN(this.fix.latDeg) || (this.voidParts === 0 && !Number.isNaN(this.fix.speedMps));
  }

  get saysNoFix(): boolean {
    return this.voidParts !== 0 && !this.hasFix;
  }
}

function firstKnown(first: number, second: number): number {
  return Number.isNaN(first) ? second : first;
}

/** Older sentences can only say "a fix", so a message that says anything else knows better. */
function moreTelling(quality: number, other: number): number {
  if (Number.isNaN(other) || other === FIX_QUALITY.single) return firstKnown(quality, other);
  return quality > FIX_QUALITY.single ? Math.max(quality, other) : other;
}

const TIMED_PARTS = PART.RMC | PART.GGA | PART.GNS | PART.PVT;
const LEAST_STEP_S = 0.5;
const LEAST_REPEAT_DELAY_S = 0.5;
/** Time that runs back more often than this is that of two receivers. */
const FEWEST_EPOCHS_BETWEEN_STEPS = 5;

/** Notices when a receiver sets its clock back. It watches one kind of message, since others may lag behind it. */
export class StepWatch {
  private latest: FixReport | undefined;
  private epochsSinceStep = 0;

  stepsBack(report: FixReport): boolean {
    const before = this.latest;
    if (report.void || !(report.part & (before?.part ?? TIMED_PARTS))) return false;
    this.latest = report;
    if (!before) return false;
    const backS = before.timeOfDayS - report.timeOfDayS;
    const comesAgain = backS >= 0 && report.hostS - before.hostS > LEAST_REPEAT_DELAY_S;
    if (!(backS > LEAST_STEP_S || comesAgain)) {
      this.epochsSinceStep++;
      return false;
    }
    const rare = this.epochsSinceStep >= FEWEST_EPOCHS_BETWEEN_STEPS;
    this.epochsSinceStep = 0;
    return rare;
  }
}
