import { expect, test } from 'vitest';
import { emptyTrail, extendTrail, MOST_TRAIL_POINTS } from '../../../../renderer/state/live/live-track.ts';

/** About 11 m. */
const STEP_DEG = 1e-4;

test('keeps all of a long drive in a bounded number of points, with its one gap', () => {
  const trail = emptyTrail();
  for (let i = 0; i < 50_000; i++) extendTrail(trail, i === 7001 ? Number.NaN : i * STEP_DEG, 0, 1);
  expect(trail.points.length).toBeLessThanOrEqual(MOST_TRAIL_POINTS);
  expect(trail.points.length).toBeGreaterThan(MOST_TRAIL_POINTS / 3);
  expect(trail.points[0].latDeg).toBe(0);
  expect(trail.points.at(-1).latDeg).toBeCloseTo(5, 1);
  const gaps = trail.points.slice(1).filter(({ afterGap }) => afterGap);
  expect(gaps.map(({ latDeg }) => latDeg.toFixed(1))).toEqual(['0.7']);
});

test('a step of 20 cm across the antimeridian is too short for a new point', () => {
  const trail = emptyTrail();
  extendTrail(trail, 0, 179.999999, 0);
  extendTrail(trail, 0, -179.999999, 0);
  expect(trail.points).toHaveLength(1);
});
