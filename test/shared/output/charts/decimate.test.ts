import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decimateLine } from '../../../../shared/output/charts/plotting/decimate-line.ts';
import { decimateBand, decimateSeries } from '../../../../shared/output/charts/plotting/decimate-series.ts';

const column = (length, valueAt) => Float64Array.from({ length }, (_, i) => valueAt(i));
const counting = (length) => column(length, (i) => i);
const known = (values) => [...values].filter((value) => !Number.isNaN(value));

function segments({ x, y }) {
  const all = [...x].slice(1).map((toX, i) => ({ fromX: x[i], toX, fromY: y[i], toY: y[i + 1] }));
  return all.filter(({ fromY, toY }) => !Number.isNaN(fromY + toY));
}

describe('a decimated line', () => {
  it('leaves by the top and comes back by the bottom at north', () => {
    const line = { x: counting(4), y: Float64Array.of(358, 359, 1, 2), wrapsFromDeg: 0 };
    const { x, y } = decimateLine(line, { minX: 0, maxX: 3, widthPx: 300 });
    expect([...y]).toEqual([358, 359, 360, Number.NaN, 0, 1, 2]);
    expect([...x]).toEqual([0, 1, 1.5, 1.5, 1.5, 2, 3]);
  });

  it.each([0, -180])('never crosses the plot when an angle jitters about its edge at %d°', (edgeDeg) => {
    const jitter = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 2, maxLength: 3000, size: 'max' });
    fc.assert(
      fc.property(jitter, fc.integer({ min: 1, max: 400 }), (offsets, widthPx) => {
        const y = column(offsets.length, (i) => edgeDeg + ((offsets[i] + 360) % 360));
        const line = { x: counting(y.length), y, wrapsFromDeg: edgeDeg };
        const drawn = segments(decimateLine(line, { minX: 0, maxX: y.length, widthPx }));
        expect(drawn.length).toBeGreaterThan(0);
        expect(Math.max(...drawn.map(({ fromY, toY }) => Math.abs(toY - fromY)))).toBeLessThanOrEqual(5);
      }),
    );
  });

  it('keeps a single spike each way in eight hours, in at most four points a column', () => {
    const y = column(288_000, (i) => Math.sin(i));
    y[123_457] = 40;
    y[200_001] = -25;
    const drawn = decimateLine({ x: counting(y.length), y }, { minX: 0, maxX: y.length, widthPx: 800 });
    expect(drawn.x[drawn.y.indexOf(40)]).toBe(123_457);
    expect(drawn.x[drawn.y.indexOf(-25)]).toBe(200_001);
    expect(drawn.x.length).toBeLessThanOrEqual(3200);
  });

  it('draws nothing across a silence or an unknown stretch', () => {
    const x = column(3000, (i) => (i < 1000 ? i : i + 500));
    const y = column(3000, (i) => (i >= 2000 && i < 2300 ? Number.NaN : 7));
    const drawn = segments(decimateLine({ x, y, longestStep: 5 }, { minX: 0, maxX: 3500, widthPx: 50 }));
    const covers = (at) => drawn.some(({ fromX, toX }) => fromX < at && toX > at);
    expect([500.5, 1200, 2000.5, 2650, 3200.5].map(covers)).toEqual([true, false, true, false, true]);
  });

  it('stays small when every other sample is unknown and the rest spin', () => {
    const y = column(288_000, (i) => (i % 2 ? Number.NaN : (i * 50) % 360));
    const line = { x: counting(y.length), y, wrapsFromDeg: 0 };
    const drawn = decimateLine(line, { minX: 0, maxX: y.length, widthPx: 500 });
    expect(drawn.x.length).toBeLessThan(20 * 500);
    expect(known(drawn.y).every((value) => value >= 0 && value <= 360)).toBe(true);
  });

  it('gives every sample of a close zoom, and one beyond each edge', () => {
    const line = { x: counting(1000), y: column(1000, (i) => i % 7) };
    expect([...decimateLine(line, { minX: 10.5, maxX: 13.5, widthPx: 600 }).x]).toEqual([10, 11, 12, 13, 14]);
  });

  it('doubles a lone sample so that it can be seen', () => {
    const line = { x: counting(3), y: Float64Array.of(Number.NaN, 5, Number.NaN) };
    expect([...decimateLine(line, { minX: 0, maxX: 2, widthPx: 100 }).y]).toEqual([5, 5]);
  });
});

describe('other decimated series', () => {
  const view = { minX: 0, maxX: 100, minY: 0, maxY: 100, widthPx: 100, heightPx: 100 };

  it('a band keeps its widest extent and its gaps', () => {
    const high = column(1000, (i) => (i === 150 ? 9 : i >= 400 && i < 600 ? Number.NaN : 1));
    const band = { x: counting(1000), low: high.map((value) => -value), high };
    const drawn = decimateBand(band, { minX: 0, maxX: 1000, widthPx: 10 });
    expect([...drawn.high]).toEqual([1, 9, 1, 1, Number.NaN, 1, 1, 1, 1]);
    expect(drawn.low[1]).toBe(-9);
  });

  it('a dense cloud is thinned and its outlier stays', () => {
    const x = column(50_000, (i) => 50 + Math.sin(i));
    const y = column(50_000, (i) => (i === 31_000 ? 95 : 50 + Math.cos(i * 3)));
    const drawn = decimateSeries({ kind: 'dots', label: '', colour: 'muted', x, y }, view);
    expect(drawn.x.length).toBeLessThan(10);
    expect([...drawn.y]).toContain(95);
  });

  it('a path keeps its ends and its breaks', () => {
    const x = column(10_001, (i) => (i === 5000 ? Number.NaN : i / 100));
    const drawn = decimateSeries({ kind: 'path', label: '', colour: 'muted', x, y: x }, view);
    const lift = drawn.y.findIndex(Number.isNaN);
    expect(drawn.x.length).toBeLessThan(110);
    expect([drawn.x[0], drawn.x[lift - 1], drawn.x[lift + 1], drawn.x.at(-1)]).toEqual([0, 49.99, 50.01, 100]);
  });
});
