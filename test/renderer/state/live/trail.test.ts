import { expect, test } from 'vitest';
import { emptyTrail, extendTrail, MOST_TRAIL_POINTS } from '../../../../renderer/state/live/trail.ts';

/** About 11 m. */
const STEP_DEG = 1e-4;

test('keeps all of a long drive in a bounded number of points, with its one gap', () => {
  const trail = emptyTrail();
  for (let i = 0; i < 50_000; i++) extendTrail(trail, i === 7001 ? Number.NaN : i * STEP_DEG, 0, 1);
  expect(trail.points.length).toBeLessThanOrEqual(MOST_TRAIL_POINTS);
  expect(trail.points.length).toBeGreaterThan(MOST_TRAIL_POINTS / 3);
  expect(trail.points[0].northM).toBe(0);
  expect(trail.points.at(-1).northM / 1000).toBeCloseTo(553, -0.5);
  const gaps = trail.points.slice(1).filter(({ afterGap }) => afterGap);
  expect(gaps.map(({ northM }) => Math.round(northM / 2000))).toEqual([39]);
});

test('does not jump around the world at the antimeridian', () => {
  const trail = emptyTrail();
  extendTrail(trail, 0, 179.9999, 0);
  extendTrail(trail, 0, -179.9999, 0);
  expect(trail.points[1].eastM).toBeCloseTo(22.3, 1);
});
