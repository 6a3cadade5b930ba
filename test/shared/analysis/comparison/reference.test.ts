import { describe, expect, it } from 'vitest';
import { scoreAgainstReference } from '../../../../shared/analysis/receiver/reference-score.ts';
import { blankTrackRow, deriveAzimuth } from '../../../../shared/azimuth/azimuth.ts';
import { TableBuilder } from '../../../../shared/math/series/table.ts';
import { TRACK_COLUMNS } from '../../../../shared/model/track.ts';

const START_S = 1.7e9;
const seconds = (count, firstS = 0) => Array.from({ length: count }, (_, i) => firstS + i);

function trackOf(timesS, velocityAt) {
  const rows = new TableBuilder(TRACK_COLUMNS);
  const covariance = { varianceEastM2ps2: 0.0025, varianceNorthM2ps2: 0.0025, covarianceEastNorthM2ps2: 0 };
  for (const t of timesS)
    rows.push(deriveAzimuth({ ...blankTrackRow(), ...covariance, timeS: START_S + t, ...velocityAt(t) }));
  return rows.toTable();
}

describe('the score against a reference', () => {
  it('gives each speed band its own errors, also across north', () => {
    const speedAt = (t) => (t < 50 ? 5 : 20);
    const reference = trackOf(seconds(100), (t) => ({ veMps: 0, vnMps: speedAt(t) }));
    const track = trackOf(seconds(100), (t) => ({ veMps: t % 2 ? 0.2 : -0.2, vnMps: speedAt(t) }));
    const { bands, overall } = scoreAgainstReference(track, reference);
    expect(bands.map(({ minMps, epochs, within1DegShare }) => [minMps, epochs, within1DegShare])).toEqual([
      [3, 50, 0],
      [15, 50, 1],
    ]);
    expect(bands[0].azimuthRmsDeg).toBeCloseTo(2.2906, 3);
    expect(bands[1].azimuthMedianDeg).toBeCloseTo(0.5729, 3);
    expect(overall.velocityRmsMps).toBeCloseTo(0.2, 9);
    expect(overall.within2SigmaShare).toBe(0);
  });

  it('interpolates the reference to each instant, but not across its gaps', () => {
    const accelerating = (t) => ({ veMps: 4 + t / 10, vnMps: 0 });
    const reference = trackOf([...seconds(11), ...seconds(11, 30)], accelerating);
    const { overall } = scoreAgainstReference(trackOf(seconds(40, 0.5), accelerating), reference);
    expect(overall.epochs).toBe(20);
    expect(overall.velocityRmsMps).toBeLessThan(1e-6);
  });

  it('follows a corner between rows a second apart', () => {
    // At 30°/s a straight line between the rows is 10 × (1 − cos 15°) = 0.34 m/s short.
    const turning = (t) => ({ veMps: 10 * Math.sin((t * Math.PI) / 6), vnMps: 10 * Math.cos((t * Math.PI) / 6) });
    const { overall } = scoreAgainstReference(trackOf(seconds(30, 2.5), turning), trackOf(seconds(40), turning));
    expect(overall.velocityRmsMps).toBeLessThan(0.02);
  });

  it('counts unsolved epochs', () => {
    const steady = () => ({ veMps: 10, vnMps: 0 });
    const track = trackOf([...seconds(40), ...seconds(40, 60)], steady);
    expect(scoreAgainstReference(track, trackOf(seconds(100), steady)).overall.solvedShare).toBe(0.8);
  });

  it('names both spans when they do not overlap', () => {
    const steady = () => ({ veMps: 10, vnMps: 0 });
    expect(() => scoreAgainstReference(trackOf(seconds(5), steady), trackOf(seconds(5, 86400), steady))).toThrow(
      /2023-11-15.*2023-11-14/,
    );
  });
});
