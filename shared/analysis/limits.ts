import type { Interval } from '../math/statistics/interval.ts';
import { UNKNOWN_INTERVAL } from '../math/statistics/interval.ts';
import { hidesIron, SLIP_KINDS, voidsFigures } from './diagnosis/ranking.ts';
import type { Band, Figures } from './types/analysis.ts';
import type { Cause, FindingKind } from './types/finding.ts';
import type { LimitCheck } from './types/judgement.ts';

/** Why a limit cannot be judged: a cause that the drive shows, or something that it lacks. */
export type Obstacle =
  | FindingKind
  | 'no-figure'
  | 'no-band'
  | 'unknown-declination'
  | 'upper-bound'
  | 'plan-unmet'
  | 'slip-adds'
  | 'slip-hides';

export interface JudgedLimit {
  figure: LimitCheck['figure'];
  band: Band | null;
  /** Only a bound on the figure is known. */
  bound: boolean;
  limitDeg: number;
  valueDeg: number;
  intervalDeg: Interval;
  passed: boolean | null;
  /** The interval holds the limit. */
  marginal: boolean;
  obstacle: Obstacle | null;
}

type Measured = Pick<JudgedLimit, 'figure' | 'valueDeg' | 'intervalDeg'> & Partial<Pick<JudgedLimit, 'band' | 'bound'>>;

/** What stands against a pass, and what against a fail. */
type Obstacles = Record<'pass' | 'fail', Obstacle | undefined>;

/** These are the compass's own, so a figure that they spoil fails. The other voiding causes say nothing about it. */
const COMPASS_FAILURES: FindingKind[] = ['frozen-compass', 'mirrored'];
/** Calibration leaves these in the difference, where the GNSS sigma would be charged with them. */
const NOT_THE_RECEIVERS: FindingKind[] = [
  'mount-moved',
  'drift',
  'disturbance',
  'compass-noise',
  'reversing',
  ...SLIP_KINDS,
];

/** A profile that does this much harm on the headings driven will do more on others. */
const PLAIN_MISFIT_DEG = 1;

/** Holds the figures against the user's limits. A limit that the drive cannot support neither passes nor fails. */
export function judgeLimits(figures: Figures, causes: Cause[]): JudgedLimit[] {
  const { maxRmsDeg, maxBiasDeg, maxSigmaMagDeg, maxSigmaGnssDeg } = figures.settings.limits;
  const grave = causes.filter(({ severity }) => severity !== 'note');
  const first = (kinds: FindingKind[]): FindingKind | undefined => grave.find(({ kind }) => kinds.includes(kind))?.kind;
  const gap = grave.find(({ kind, severity }) => kind === 'heading-gap' && severity === 'fault')?.kind;
  const voided = grave.find((each) => voidsFigures(each) || hidesIron(each))?.kind ?? gap;
  const unfair = grave.find((each) => voidsFigures(each) && !COMPASS_FAILURES.includes(each.kind))?.kind ?? gap;
  const { compassShare: own, calibrated } = figures;
  const slipAdds = own && own.leastRmsDeg <= (maxRmsDeg ?? 0) ? 'slip-adds' : undefined;
  const slipHides = own && own.rmsDeg > (maxRmsDeg ?? 0) ? 'slip-hides' : undefined;

  const misfit = grave.find(({ kind, partDeg }) => kind === 'profile-misfit' && partDeg >= PLAIN_MISFIT_DEG)?.kind;
  const unmet: Obstacle | undefined = figures.planSteps.some(({ done }) => !done) ? 'plan-unmet' : undefined;
  const north = figures.declination.source === 'unknown' ? 'unknown-declination' : undefined;
  const backwards = causes.find(({ evidence }) => evidence.forwardUnknown)?.kind;
  const noBias = voided ?? north ?? first(['one-heading', 'declination-twice']) ?? backwards;
  // Slip excuses a mean difference only as far as it can reach.
  const slips = [
    ...grave.map(({ kind, partDeg }) => ({ cause: kind, sizeDeg: partDeg })),
    ...(calibrated?.doubts ?? []),
  ].filter(({ cause }) => SLIP_KINDS.includes(cause));
  const reachDeg = slips.reduce((sum, { sizeDeg }) => sum + sizeDeg, maxBiasDeg ?? 0);
  const slipped = Math.abs(figures.estimatedBiasDeg) <= reachDeg ? slips[0]?.cause : undefined;
  const changed = grave.find(
    ({ kind, evidence }) => kind === 'drift' || (kind === 'mount-moved' && !evidence.givenBias),
  );
  const stuck = first(['frozen-compass', 'not-independent']);
  const ofBands = { pass: voided ?? unmet, fail: voided ?? first(NOT_THE_RECEIVERS) };
  return [
    ...judge({ figure: 'rmsDeg', valueDeg: figures.rmsDeg, intervalDeg: figures.rmsIntervalDeg }, maxRmsDeg, {
      pass: voided ?? misfit ?? slipHides ?? unmet,
      fail: unfair ?? (first(COMPASS_FAILURES) ? undefined : slipAdds),
    }),
    ...judge(biasOf(figures), maxBiasDeg, { pass: noBias ?? changed?.kind ?? unmet, fail: noBias ?? slipped }),
    ...judge(sigmaAtRestOf(figures), maxSigmaMagDeg, { pass: stuck ?? unmet, fail: undefined }),
    ...bandsOf(figures).flatMap((measured) => judge(measured, maxSigmaGnssDeg, ofBands)),
  ];
}

/** One fail is a fail. Null when no limit is set, or when one could not be judged. */
export function overallResult(checks: Pick<JudgedLimit, 'passed'>[]): boolean | null {
  if (checks.some(({ passed }) => passed === false)) return false;
  return checks.length > 0 && checks.every(({ passed }) => passed) ? true : null;
}

function judge(measured: Measured, limitDeg: number | null, obstacles: Obstacles): JudgedLimit[] {
  if (limitDeg === null) return [];
  const { figure, valueDeg, intervalDeg, band = null, bound = false } = measured;
  const within = valueDeg <= limitDeg;
  const missing = figure === 'sigmaGnssDeg' && !band ? 'no-band' : 'no-figure';
  const ofValue = within ? obstacles.pass : (obstacles.fail ?? (bound ? 'upper-bound' : undefined));
  const obstacle = Number.isNaN(valueDeg) ? missing : (ofValue ?? null);
  const marginal = intervalDeg.low <= limitDeg && limitDeg < intervalDeg.high;
  return [
    { figure, band, bound, limitDeg, valueDeg, intervalDeg, passed: obstacle ? null : within, marginal, obstacle },
  ];
}

function biasOf({ estimatedBiasDeg, estimatedBiasIntervalDeg: { low, high } }: Figures): Measured {
  const intervalDeg = { low: Math.max(low, -high, 0), high: Math.max(-low, high) };
  return { figure: 'estimatedBiasDeg', valueDeg: Math.abs(estimatedBiasDeg), intervalDeg };
}

function sigmaAtRestOf({ sigmaMagDeg, sigmaMagSource, stationary }: Figures): Measured {
  const measured = stationary && (sigmaMagSource === 'marked' || sigmaMagSource === 'parked');
  return {
    figure: 'sigmaMagDeg',
    valueDeg: sigmaMagDeg,
    intervalDeg: measured ? stationary.sigmaIntervalDeg : UNKNOWN_INTERVAL,
  };
}

function bandsOf({ azimuthQuality: { bands }, settings }: Figures): Measured[] {
  const figure = 'sigmaGnssDeg';
  const judged = bands.filter((band) => band.pairs > 0 && band.minMps >= settings.limits.fromSpeedMps);
  if (judged.length === 0) return [{ figure, valueDeg: Number.NaN, intervalDeg: UNKNOWN_INTERVAL }];
  return judged.map((band) => {
    const { sigmaGnssDeg, sigmaGnssIntervalDeg } = band;
    if (!Number.isNaN(sigmaGnssDeg)) return { figure, band, valueDeg: sigmaGnssDeg, intervalDeg: sigmaGnssIntervalDeg };
    return band.belowCompassNoise
      ? { figure, band, bound: true, valueDeg: sigmaGnssIntervalDeg.high, intervalDeg: UNKNOWN_INTERVAL }
      : { figure, band, bound: true, valueDeg: band.rmsDeg, intervalDeg: band.rmsIntervalDeg };
  });
}
