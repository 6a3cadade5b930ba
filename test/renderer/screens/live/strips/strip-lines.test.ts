import { expect, test } from 'vitest';
import { stripLines } from '../../../../../renderer/screens/live/strips/strip-lines.ts';
import { drive, newComparison } from '../../../state/live/live-updates.ts';

const segments = (points) =>
  points
    .slice(1)
    .map((to, i) => ({ from: points[i], to }))
    .filter(({ from, to }) => !Number.isNaN(from.y + to.y));

test('a heading that wavers about north draws no line across the plot, in a bounded number of points', () => {
  const live = newComparison();
  const wavering = (timeS) => 2 * Math.sin(timeS);
  drive(live, 0, 600, wavering, wavering);
  const { heading, azimuth } = stripLines(live, { endS: 600, spanS: 600, columns: 200 }, 1);
  for (const line of [heading, azimuth]) {
    expect(line.length).toBeGreaterThan(200);
    expect(line.length).toBeLessThan(10 * 200);
    expect(Math.max(...segments(line).map(({ from, to }) => Math.abs(to.y - from.y)))).toBeLessThan(3);
  }
});

test('no line bridges a gap, and speed is in the user’s unit', () => {
  const live = newComparison();
  drive(
    live,
    0,
    60,
    () => 90,
    (timeS) => (timeS > 20 && timeS < 30 ? null : 90),
  );
  const lines = stripLines(live, { endS: 60, spanS: 60, columns: 300 }, 3.6);
  const crossesGap = (line) => segments(line).some(({ from, to }) => from.x <= -35 && to.x >= -35);
  expect([lines.heading, lines.difference, lines.bandHigh, lines.azimuth].map(crossesGap)).toEqual([
    false,
    false,
    false,
    true,
  ]);
  expect(lines.speed[0].y).toBe(36);
});
