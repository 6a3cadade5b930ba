import { describe, expect, test } from 'vitest';
import { analyse, pair } from '../../../../shared/analysis/analyse.ts';
import { compareAsPaper } from '../../../../shared/analysis/installed/compare.ts';
import { compassStage, epochStage } from '../../../../shared/analysis/pairing/compared-epochs.ts';
import { settleHeading } from '../../../../shared/analysis/pairing/north-and-axes.ts';
import { analysisSettings } from '../../../../shared/analysis/types/settings.ts';
import { analyzeSynthetic, type Leg, SWING, syntheticDrive } from '../../../support/synthetic-drive.ts';

const PAPER_LEGS: Leg[] = [
  [300, 0],
  [300, 5],
  [300, 10],
  [300, 20],
];
const DEG_PER_RAD = 180 / Math.PI;

test('the fit across speeds separates the receiver from the compass, and the verdict names the crossover', () => {
  const { speedFit, verdict } = analyzeSynthetic(PAPER_LEGS, { gnssHz: 10, sigmaVelocityMps: 0.15, sigmaMagDeg: 1 });
  expect(speedFit.sigmaVelocityMps).toBeCloseTo(0.15, 1.7);
  expect(speedFit.sigmaCompassDeg).toBeCloseTo(1, 1);
  expect(verdict.headline).toMatch(/The compass dominates above [89](\.\d)? m\/s/);
});

test('the median and the 95th percentile of a band are those of a normal error', () => {
  const [band] = analyzeSynthetic([[1000, 10]], { gnssHz: 10, sigmaVelocityMps: 1e-6, sigmaMagDeg: 1 }).bands;
  expect([band.rmsDeg, band.medianDeg, band.percentile95Deg]).toEqual(
    [1, 0.674, 1.96].map((deg) => expect.closeTo(deg, 1)),
  );
});

test('a difference below the compass noise gets an upper bound, and no sigma', () => {
  const [band] = analyzeSynthetic([[300, 20]], { sigmaVelocityMps: 0.01, sigmaMagDeg: 0.8 }, { sigmaMagDeg: 1 }).bands;
  expect(band).toMatchObject({ belowCompassNoise: true, sigmaGnssDeg: Number.NaN });
  expect(band.sigmaGnssIntervalDeg.high).toBeGreaterThan(0);
  expect(band.sigmaGnssIntervalDeg.high).toBeLessThan(0.8);
});

test('a compass that is stuck is a bad compass', () => {
  const { verdict } = analyzeSynthetic(SWING, { device: (_, timeS) => 100 + Math.sin(timeS) });
  expect(verdict).toMatchObject({
    kind: 'bad-compass',
    headline: expect.stringMatching(/is frozen/),
  });
});

const SETTINGS = analysisSettings({ declinationDeg: 0 });

/** Without the calibration and the diagnosis, which thousands of runs cannot afford. */
function paperFigures(input) {
  const heading = settleHeading(input, SETTINGS);
  const stage = compassStage(input, heading.model, []);
  return compareAsPaper(input, heading, stage, epochStage(input, heading, stage, SETTINGS), SETTINGS).figures;
}

/** For each named interval, the percentage of seeded runs in which it holds the truth. */
function coveragePercent(
  runs: number,
  intervalsOf: (seed: number) => Record<string, [{ low: number; high: number }, number]>,
) {
  const percents: Record<string, number> = {};
  for (let seed = 1; seed <= runs; seed++) {
    for (const [name, [{ low, high }, truth]] of Object.entries(intervalsOf(seed))) {
      percents[name] = (percents[name] ?? 0) + (low <= truth && truth <= high ? 100 / runs : 0);
    }
  }
  return percents;
}

const outside90To98 = (percents) => Object.entries(percents).filter(([, percent]) => !(percent >= 90 && percent <= 98));

describe.each([0, 2, 8])('with noise that is correlated over %i s, the intervals hold the truth', (memoryS) => {
  const truth = { memoryS, compassHz: 1, sigmaVelocityMps: 0.2, sigmaMagDeg: 0.8, biasDeg: 2 };

  test("in the paper's figures", { tags: 'long' }, () => {
    const percents = coveragePercent(1000, (seed) => {
      const analysis = paperFigures(syntheticDrive(PAPER_LEGS, { ...truth, seed }));
      const [slow, , fast] = analysis.bands.slice(-3);
      const gnssDeg = (speedMps) => (DEG_PER_RAD * truth.sigmaVelocityMps) / speedMps;
      return {
        bias: [analysis.estimatedBiasIntervalDeg, truth.biasDeg],
        stationary: [analysis.stationary.sigmaIntervalDeg, truth.sigmaMagDeg],
        slowRms: [slow.rmsIntervalDeg, Math.hypot(gnssDeg(5), truth.sigmaMagDeg)],
        fastRms: [fast.rmsIntervalDeg, Math.hypot(gnssDeg(20), truth.sigmaMagDeg)],
        slowGnss: [slow.sigmaGnssIntervalDeg, gnssDeg(5)],
        velocity: [analysis.speedFit.sigmaVelocityIntervalMps, truth.sigmaVelocityMps],
        compass: [analysis.speedFit.sigmaCompassIntervalDeg, truth.sigmaMagDeg],
      };
    });
    expect(outside90To98(percents)).toEqual([]);
  });

  test('in the refined fit', { tags: 'long' }, () => {
    const percents = coveragePercent(200, (seed) => {
      const swing = { ...truth, seed, compassHz: 2, latencyS: 0.4, deviation: [3, -2, 1, 0.5] };
      const input = syntheticDrive([...SWING, ...SWING], swing);
      const refined = analyse(pair(input, SETTINGS)).figures.calibrated;
      return { bias: [refined.biasIntervalDeg, truth.biasDeg], latency: [refined.latencyIntervalS, 0.4] };
    });
    expect(outside90To98(percents)).toEqual([]);
  });
});
