import { ratesAt } from '../../math/series/angle-series.ts';
import { summariseAngles, wrap180Deg } from '../../math/series/angles.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import { cause, plainSize, severityOf } from '../evidence/cause.ts';
import type { Signals } from '../evidence/signals.ts';
import { evenPairs, keepPairs, outside, signalsOf } from '../evidence/signals.ts';
import { drivenArcDeg, isOneHeading } from '../evidence/turns.ts';
import type { Calibration } from '../fit/calibration.ts';
import { calibrationOf } from '../fit/calibration.ts';
import { doubtsOf } from '../fit/doubts.ts';
import { fitErrors } from '../fit/error-fit.ts';
import { usualFieldUt } from '../pairing/field-strength.ts';
import type { Comparable } from '../pairing/north-and-axes.ts';
import { originOf } from '../pairing/north-and-axes.ts';
import { pairedRows, TURN_RATE_REACH_S } from '../pairing/selection.ts';
import type { Examined, Screened } from '../screening/screen.ts';
import { screenFaults } from '../screening/screen.ts';
import type { Figures } from '../types/analysis.ts';
import { PAIRED } from '../types/analysis.ts';
import type { Action, Cause, Evidence } from '../types/finding.ts';
import type { FittedCauses } from './fitted-causes.ts';
import { fittedCauses } from './fitted-causes.ts';
import { asPartsOf, rank, voidsFigures } from './ranking.ts';
import { aboutBias, headingGap, profileMisfit, reversing, timeStep } from './set-up-causes.ts';

const HIDES_REVERSING_DEG = 40;
/** The share by which a field may differ from the Earth's before its direction is in doubt. */
const TOLERATED_FIELD_ERROR = 0.35;

/** What the two angles show. No limit, band, bias or declination changes it. */
export interface Examination {
  signals: Signals;
  screened: Screened;
  calibration: Calibration;
  fitted: FittedCauses;
}

/** Screens the gross faults, fits the error model once, and reads the calibration and the causes from that fit. */
export function examine(examined: Examined, disturbances: TimeSpan[], excludeDisturbed: boolean): Examination {
  const { input, model, epochs } = examined;
  // With the epochs that the compass itself had left out: a faulty one must not choose its own test.
  const rows = pairedRows(epochs.exclusion, excludeDisturbed ? ['reversing', 'disturbed'] : ['reversing']);
  const signals = signalsOf(input, rows, model);
  const screened = screenFaults(signals, examined);
  const fit = fitErrors(screened, examined);
  const doubts = doubtsOf(fit);
  const fitted = screened.testable
    ? fittedCauses(fit, doubts, screened, examined, disturbances)
    : { causes: [], unsureDeg: 0 };
  return { signals, screened, calibration: calibrationOf(fit, doubts, screened, examined), fitted };
}

/** Every cause that the drive shows. The one that matters most comes first. */
export function diagnose(input: Comparable, { signals, screened, fitted }: Examination, figures: Figures): Cause[] {
  const { settings, mounting, calibrated, compassShare, rmsDeg } = figures;
  const originS = originOf(input);
  const always = [timeStep(input.timeSteps ?? [], originS), headingGap(figures, originS)];
  if (screened.causes[0]?.kind === 'too-little-data') return rank([...screened.causes, ...always]);

  const straight = isOneHeading(signals);
  // It matters only to a limit on the bias: every other figure holds, for that heading.
  if (straight) {
    const evidence = { directionDeg: summariseAngles(signals.pairs.azimuthDeg).meanDeg };
    const severity = settings.limits.maxBiasDeg === null ? 'note' : 'caution';
    always.push(cause('one-heading', severity, { size: plainSize(drivenArcDeg(signals), 'deg'), evidence }));
  }
  const { suggestedAxes: axes } = mounting;
  const actions: Action[] = [axes ? { type: 'set-axes', axes } : { type: 'calibrate' }];
  const mirror =
    screened.mirroredDeg === null ? [] : [cause('mirrored', 'fault', { partDeg: screened.mirroredDeg, actions })];
  // What is left of a clock's offset is no lag.
  const shiftedClock = screened.causes.some(({ kind }) => kind === 'clock-offset');
  const found =
    fitted.causes[0]?.kind === 'unrelated'
      ? fitted.causes
      : joinAlike([
          ...mirror,
          ...screened.causes,
          ...fitted.causes.filter(({ kind }) => !shiftedClock || kind !== 'latency'),
        ]);

  // A heading that is not the vehicle's has no bias, and tells nothing of reversing.
  const aboutSetUp = found.some(voidsFigures)
    ? []
    : [
        profileMisfit(figures.profileTrial, wrap180Deg(figures.estimatedBiasDeg - figures.biasDeg)) ??
          aboutBias(figures, straight),
        // Strong iron turns the heading about as reversing does.
        found.some(({ partDeg }) => partDeg > HIDES_REVERSING_DEG)
          ? null
          : reversing(figures.reversing, rmsDeg, originS),
      ];
  const field = aboutSetUp.length > 0 ? wrongField(input, figures) : null;
  // A field that is mostly the vehicle's hardly moves, so on one heading it agrees with any azimuth.
  const ofField = field && straight ? cause('deviation', 'fault', { alternatives: ['one-heading'] }) : null;
  // A current can hide a deviation, and then the parts add up to more than the whole.
  const wholeDeg = compassShare && compassShare.rmsDeg > rmsDeg ? Number.POSITIVE_INFINITY : rmsDeg;
  const compared = evenPairs(keepPairs(signals, (i) => figures.series.exclusion[signals.pairs.row[i]] === PAIRED));
  return asPartsOf(wholeDeg, rank([ofField, ...found, ...aboutSetUp, ...always])).map((each) => {
    const correctable =
      (each.kind === 'deviation' || each.kind === 'latency') && each.partDeg > 0 && calibrated?.improves;
    const remedies: Action[] = correctable ? [{ type: 'calibrate' }] : each.actions;
    return {
      ...each,
      actions: remedies.map((action) => withShareLeftOut(action, compared, figures)),
      evidence: { ...each.evidence, ...(each.kind === 'deviation' && field) },
    };
  });
}

/** Iron and the curve that is left after it are one cause, as are a current and its change. */
function joinAlike(causes: Cause[]): Cause[] {
  return [...Map.groupBy(causes, ({ kind }) => kind).values()].flatMap((alike) => {
    const [first, second] = alike;
    if (!second || (first.kind !== 'deviation' && first.kind !== 'current')) return alike;
    const partDeg = Math.hypot(...alike.map((each) => each.partDeg));
    const largest = second.partDeg > first.partDeg ? second : first;
    const evidence = { ...first.evidence, ...second.evidence };
    return {
      ...first,
      size: largest.size,
      partDeg,
      severity: severityOf(partDeg, largest.severity !== 'note'),
      evidence,
    };
  });
}

function wrongField(
  { compass }: Comparable,
  { heading, profileTrial, settings, declination }: Figures,
): Evidence | null {
  const corrected = profileTrial?.status === 'fits' && (settings.profile?.iron || settings.profile?.threeAxis);
  const fieldUt = heading.source === 'field' && !corrected ? usualFieldUt(compass) : Number.NaN;
  const earthFieldUt = declination.modelFieldUt;
  return Math.abs(fieldUt / earthFieldUt - 1) > TOLERATED_FIELD_ERROR ? { fieldUt, earthFieldUt } : null;
}

function withShareLeftOut(action: Action, compared: Signals, figures: Figures): Action {
  const { pairs, azimuth } = compared;
  const without = (kept: number): Action => ({ ...action, leavesOutShare: 1 - kept / pairs.length });
  switch (action.type) {
    case 'keep-span':
      return without(pairs.length - outside(compared, [action.span]).pairs.length);
    case 'leave-out-span':
      return without(outside(compared, [action.span]).pairs.length);
    case 'exclude-disturbed':
      return without(outside(compared, figures.disturbances).pairs.length);
    case 'exclude-reversing':
      return { ...action, leavesOutShare: (figures.reversing?.pairs ?? 0) / figures.pairs };
    case 'set-min-speed':
      return without(pairs.speedMps.filter((mps) => mps >= action.speedMps).length);
    case 'set-max-turn-rate':
      return without(
        ratesAt(azimuth, pairs.timeS, 0, TURN_RATE_REACH_S).filter((rate) => !(Math.abs(rate) > action.rateDegps))
          .length,
      );
    default:
      return action;
  }
}
