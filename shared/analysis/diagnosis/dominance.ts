import type { Figures, SpeedFit } from '../types/analysis.ts';
import type { Cause, FindingKind } from '../types/finding.ts';
import type { Verdict } from '../types/judgement.ts';
import { isOrdinaryScatter } from './ranking.ts';

/** What no calibration removes may add up to this much before a compass is of no use. */
const BAD_COMPASS_DEG = 7;
const BROKEN: FindingKind[] = ['frozen-compass', 'unrelated'];
const LASTING: FindingKind[] = ['mount-moved', 'drift', 'disturbance', 'compass-noise'];
const CORRECTABLE: FindingKind[] = ['deviation', 'mirrored', 'latency', 'wrong-rotation', 'motor-interference'];
/** A cause leads the verdict if it holds this share of the variance, or if it voids the figures. */
const LEADING_SHARE = 0.2;

/** What the verdict rests on: a cause, the fit across speeds, the compass's noise at rest, the azimuth's scatter, or nothing. */
export type Dominance = { kind: Verdict['kind'] } & (
  | { by: 'cause' }
  | { by: 'speed'; fit: SpeedFit }
  | { by: 'rest' | 'scatter' | 'nothing' }
);

export function dominanceOf(figures: Figures, causes: Cause[]): Dominance {
  const [lead] = causes;
  const minor = lead?.severity === 'caution' && lead.partDeg ** 2 < LEADING_SHARE * figures.rmsDeg ** 2;
  if (lead && lead.severity !== 'note' && lead.kind !== 'one-heading' && !minor) {
    return { kind: kindOf(lead, causes), by: 'cause' };
  }
  const { speedFit: fit, bands } = figures.azimuthQuality;
  const speedsMps = bands.filter(({ pairs }) => pairs > 0).map(({ meanSpeedMps }) => meanSpeedMps);
  const fastestMps = Math.max(...speedsMps);
  const kind = fit && kindBySpeed(fit, Math.min(...speedsMps), fastestMps);
  if (fit && kind) return { kind, by: 'speed', fit };
  if (2 * figures.pairedSigmaMagDeg ** 2 > figures.rmsDeg ** 2) return { kind: 'compass-dominates', by: 'rest' };
  const scatters = lead?.kind === 'gnss-noise' && lead.alternatives.length === 0 && !isOrdinaryScatter(lead);
  if (scatters && 2 * lead.partDeg ** 2 > figures.rmsDeg ** 2) return { kind: 'gnss-dominates', by: 'scatter' };
  return { kind: 'undetermined', by: 'nothing' };
}

function kindOf({ kind, alternatives, evidence }: Cause, causes: Cause[]): Verdict['kind'] {
  if (evidence.givenBias) return 'undetermined';
  if (evidence.culprit === 'receiver' || (kind === 'gnss-noise' && alternatives.length === 0)) return 'gnss-dominates';
  if (BROKEN.includes(kind) || (kind === 'deviation' && alternatives.includes('one-heading'))) return 'bad-compass';
  const ofCompass = (each: FindingKind): boolean => LASTING.includes(each) || CORRECTABLE.includes(each);
  if (![kind, ...alternatives].every(ofCompass)) return 'undetermined';
  const lastingDeg = Math.hypot(...causes.filter((each) => LASTING.includes(each.kind)).map(({ partDeg }) => partDeg));
  return lastingDeg > BAD_COMPASS_DEG ? 'bad-compass' : 'compass-dominates';
}

/** Null unless the fit shows, at the speed in question, the term that it would name. */
function kindBySpeed(fit: SpeedFit, slowestMps: number, fastestMps: number): Verdict['kind'] | null {
  const compassShown = fit.sigmaCompassIntervalDeg.low > 0;
  const gnssShown = fit.sigmaVelocityIntervalMps.low > 0;
  if (fit.crossoverMps <= slowestMps) return compassShown ? 'compass-dominates' : null;
  if (fit.crossoverMps >= fastestMps) return gnssShown ? 'gnss-dominates' : null;
  return compassShown || gnssShown ? 'crossover' : null;
}
