import { type FixReport, PART } from './fix-report.ts';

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
