import { describe, expect, it } from 'vitest';
import { compareMethods } from '../../../../shared/output/answer/compare-methods.ts';
import { uncomparedEpochs } from '../../../../shared/output/answer/uncompared-epochs.ts';
import { CHARTS } from '../../../../shared/output/charts/chart-table.ts';
import { differenceAxis } from '../../../../shared/output/charts/difference-axis.ts';
import { trackPlane } from '../../../../shared/output/charts/track-chart.ts';
import { chartSvg } from '../../../../shared/output/report/drawing/chart-svg.ts';
import { analyzedLog, simulatedLog } from '../../../support/simulated-log.ts';

const paper = analyzedLog(simulatedLog({ scenario: 'paper', restS: 120, gnssRateHz: 2, compassRateHz: 2 }));
const deviation = { bDeg: 4, cDeg: -3, dDeg: 0, eDeg: 0 };
const town = analyzedLog(simulatedLog({ scenario: 'town', deviation }), {
  refine: true,
  selection: { excludeReversing: true },
});
const labelled = (chart, label) => chart.series.find((series) => series.label.startsWith(label));

describe('the charts', () => {
  it('are all drawn for a full drive, with no unknown number in the picture', () => {
    const { series } = town.analysis;
    const analysis = { ...town.analysis, series: { ...series, sideslipDeg: series.differenceDeg } };
    const sources = ['one', 'other'].map((source) => ({ source, analysis }));
    const source = { ...town, analysis, sources, methods: compareMethods(town.drive, town.analysis) };
    const flight = analyzedLog(simulatedLog({ scenario: 'flight', durationS: 70 }));
    const ofFlight = {
      ...flight,
      analysis: { ...flight.analysis, flight: { ...flight.analysis.flight, load: 'current' } },
    };
    for (const [id, define] of Object.entries(CHARTS)) {
      const svg = chartSvg(define(id === 'field' || id === 'motor' ? ofFlight : source), 500, 200);
      expect(svg).toContain('<path');
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    }
  });

  it('put Table 1 on the σv/v curve and Table 2 beside it, in the chosen unit of speed', () => {
    const chart = CHARTS.sigma({ ...paper, speedUnit: { label: 'km/h', perMps: 3.6 }, paperPoints: true });
    expect(labelled(CHARTS.sigma(paper), 'Li et al.')).toBeUndefined();
    const { x, y } = labelled(chart, 'Predicted');
    // Table 1 has 17.19° at 1 m/s.
    x.forEach((speedKmh, i) => {
      expect((y[i] * speedKmh) / 3.6).toBeCloseTo(17.19, 2);
    });
    expect(labelled(chart, 'Li et al.').marks).toEqual([
      { x: 18, y: 4.45 },
      { x: 36, y: 2.32 },
      { x: 72, y: 1.19 },
    ]);
  });

  it('hold about 95% of the differences in the predicted band when the prediction is right', () => {
    const chart = CHARTS.difference({ ...paper, paperPoints: true });
    const { high } = labelled(chart, 'Predicted');
    const inside = labelled(chart, 'Difference').y.filter((valueDeg, i) => Math.abs(valueDeg) <= high[i]);
    expect(inside.length / paper.analysis.pairs).toBeCloseTo(0.954, 1.7);
  });

  it('show the deviation that was simulated, in the curve and in the dots', () => {
    const chart = CHARTS.deviation(town);
    const curve = labelled(chart, 'Deviation');
    const dots = labelled(chart, 'Pairs');
    expect(curve.y[curve.x.indexOf(90)]).toBeCloseTo(4, 0);
    expect(curve.y[curve.x.indexOf(180)]).toBeCloseTo(3, 0);
    const nearEast = dots.y.filter((_, i) => Math.abs(dots.x[i] - 90) < 8);
    expect(nearEast.reduce((sum, value) => sum + value) / nearEast.length).toBeCloseTo(4, 0);
  });

  it('colour every pair of the track once', () => {
    const dots = CHARTS.track(town).series.filter(({ kind }) => kind === 'dots');
    expect(dots.reduce((sum, { x }) => sum + x.length, 0)).toBe(town.analysis.pairs);
  });

  it('lay out a track across the antimeridian in metres', () => {
    const plane = trackPlane({ latDeg: Float64Array.of(0, 0.001), lonDeg: Float64Array.of(179.999, -179.999) });
    expect([plane.unit, Math.round(plane.x[1]), Math.round(plane.y[1])]).toEqual(['m', 223, 111]);
  });

  it('show the azimuth and the track of a drive with no compass', () => {
    const source = { drive: town.drive, analysis: { series: uncomparedEpochs(town.drive.tracks.receiver) } };
    expect(CHARTS.angles(source).series.map(({ label }) => label)).toEqual(['GNSS azimuth']);
    expect(CHARTS.track(source).series.map(({ kind }) => kind)).toEqual(['path', 'marks']);
  });

  it('keep a few wild values from flattening the rest, and count them', () => {
    const differencesDeg = Float64Array.from({ length: 1000 }, (_, i) => (i < 30 ? 175 : Math.sin(i)));
    const { axis, note } = differenceAxis([differencesDeg]);
    expect(axis.max).toBeLessThan(5);
    expect(note).toContain('30 values');
  });
});
