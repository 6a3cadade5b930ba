import type { Profile } from '../../compass/profile/profile.ts';
import type { Stationary } from '../../compass/profile/results.ts';
import { measureSpan } from '../../compass/stationary/stationary-span.ts';
import { type AngleSeries, shareBetweenSamples } from '../../math/series/angle-series.ts';
import { wrap180Deg } from '../../math/series/angles.ts';
import type { TimeSpan } from '../../math/series/sampling.ts';
import { mean, robustSigma, rootMeanSquare, spreadIndices } from '../../math/statistics/samples.ts';
import type { Analysis } from '../types/analysis.ts';
import type { AnalysisSettings } from '../types/settings.ts';
import type { CompassNoise } from './bands.ts';

const MOST_SAMPLES_EXAMINED = 4096;

export interface StationarySigma extends CompassNoise {
  source: Analysis['sigmaMagSource'];
}

/** The stationary sigma from the best source there is. It is never assumed. */
export function chooseSigmaMag(
  { sigmaMagDeg, spans }: AnalysisSettings,
  profile: Profile | null,
  stationary: Stationary | null,
): StationarySigma {
  const given = (sigmaDeg: number, source: StationarySigma['source']): StationarySigma => ({
    sigmaDeg,
    interval: { low: sigmaDeg, high: sigmaDeg },
    source,
  });
  // A heading that never changes at rest is frozen or coarse, which says nothing of its noise.
  const usable = stationary && !stationary.moved && stationary.peakToPeakDeg > 0;
  const measured = usable && { sigmaDeg: stationary.sigmaMagDeg, interval: stationary.sigmaIntervalDeg };
  if (sigmaMagDeg !== 'auto') return given(sigmaMagDeg, 'typed');
  if (measured && spans.some(({ mark }) => mark === 'stationary')) return { ...measured, source: 'marked' };
  if (profile && profile.sigmaMagDeg !== null) return given(profile.sigmaMagDeg, 'profile');
  return measured ? { ...measured, source: 'parked' } : given(Number.NaN, 'unknown');
}

/**
 * The compass's noise in the headings at the given times. A heading a share w of the way between two samples has lost
 * 2w(1 − w) of the variance that is independent from sample to sample. Equation 11 must not subtract that too.
 */
export function noiseAsPaired(noise: CompassNoise, heading: AngleSeries, timesS: Float64Array): CompassNoise {
  const shares = timesS.map((timeS) => shareBetweenSamples(heading.timesS, timeS));
  const averagedShare = mean(shares.map((share) => 2 * share * (1 - share))) || 0;
  const whiteShare = Math.min(1, (jitterDeg(heading) / noise.sigmaDeg) ** 2) || 0;
  return scaled(noise, Math.sqrt(1 - averagedShare * whiteShare));
}

/**
 * The compass's noise in a heading that is the mean of so many samples. It is measured again over the same rests. A
 * sigma that was given is taken as white, so that too little is subtracted rather than too much.
 */
export function noiseAsAveraged(
  noise: StationarySigma,
  stationary: Stationary | null,
  heading: AngleSeries,
  samples: number,
): CompassNoise {
  const rests = stationary && (noise.source === 'parked' || noise.source === 'marked') ? stationary.spans : [];
  return scaled(noise, restSigmaDeg(heading, rests) / noise.sigmaDeg || 1 / Math.sqrt(samples));
}

/** A heading's scatter over the rests, each about its own mean. */
export function restSigmaDeg({ timesS, angleAt }: AngleSeries, rests: TimeSpan[]): number {
  const errors = rests.flatMap((span) => measureSpan(timesS, angleAt, span)?.errorsDeg ?? []);
  const count = errors.reduce((sum, { length }) => sum + length, 0);
  return Math.sqrt(
    errors.reduce((sum, errorsDeg) => sum + errorsDeg.length * rootMeanSquare(errorsDeg) ** 2, 0) / count,
  );
}

function scaled({ sigmaDeg, interval }: CompassNoise, scale: number): CompassNoise {
  return { sigmaDeg: scale * sigmaDeg, interval: { low: scale * interval.low, high: scale * interval.high } };
}

/** The white noise, from second differences, which a steady turn does not enter. */
function jitterDeg({ timesS, angleAt }: AngleSeries): number {
  const bendsDeg = Float64Array.from(spreadIndices(timesS.length - 2, MOST_SAMPLES_EXAMINED), (i) =>
    wrap180Deg(angleAt(i) - 2 * angleAt(i + 1) + angleAt(i + 2)),
  );
  return robustSigma(bendsDeg) / Math.sqrt(6);
}
