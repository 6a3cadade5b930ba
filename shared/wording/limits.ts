import type { Analysis, Band, LimitCheck } from '../comparison/terms/analysis.ts';
import { bandLabel } from './figures.ts';

type Figures = Pick<Analysis, 'settings' | 'rmsDeg' | 'estimatedBiasDeg' | 'sigmaMagDeg' | 'bands'>;

/** Holds the paper's figures against the user's limits. */
export function checkLimits(figures: Figures): Pick<Analysis, 'checks' | 'passed'> {
  const { limits } = figures.settings;
  const checks = [
    ...check('RMS difference', figures.rmsDeg, limits.maxRmsDeg),
    ...check('Mounting bias', Math.abs(figures.estimatedBiasDeg), limits.maxBiasDeg),
    ...check('Stationary sigma', figures.sigmaMagDeg, limits.maxSigmaMagDeg),
    ...checkBands(
      figures.bands.filter((band) => band.pairs > 0 && band.minMps >= limits.fromSpeedMps),
      limits.maxSigmaGnssDeg,
    ),
  ];
  if (checks.some(({ passed }) => passed === false)) return { checks, passed: false };
  return { checks, passed: checks.length > 0 && checks.every(({ passed }) => passed) ? true : null };
}

function check(label: string, valueDeg: number, limitDeg: number | null): LimitCheck[] {
  if (limitDeg === null) return [];
  return [{ label, limitDeg, valueDeg, passed: Number.isNaN(valueDeg) ? null : valueDeg <= limitDeg }];
}

function checkBands(bands: Band[], limitDeg: number | null): LimitCheck[] {
  if (bands.length === 0) return check('GNSS sigma (no band is fast enough)', Number.NaN, limitDeg);
  return bands.flatMap((band) => {
    const label = `GNSS sigma, ${bandLabel(band)}`;
    if (!Number.isNaN(band.sigmaGnssDeg)) return check(label, band.sigmaGnssDeg, limitDeg);
    // Only an upper bound is known. It can show a pass, but not a failure.
    const boundDeg = band.belowCompassNoise ? band.sigmaGnssIntervalDeg.high : band.rmsDeg;
    return check(`${label} (upper bound)`, boundDeg, limitDeg).map((each) => ({
      ...each,
      passed: each.passed || null,
    }));
  });
}
