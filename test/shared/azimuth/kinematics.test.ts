import { describe, expect, it } from 'vitest';
import { blankTrackRow, deriveAzimuth } from '../../../shared/azimuth/azimuth.ts';
import { KinematicsWindow } from '../../../shared/azimuth/kinematics.ts';

function derive(timesS, velocityAt) {
  const results = [];
  const window = new KinematicsWindow((row, kinematics) => results.push({ timeS: row.timeS, ...kinematics }));
  for (const timeS of timesS) window.push(deriveAzimuth({ ...blankTrackRow(), timeS, vuMps: 0, ...velocityAt(timeS) }));
  window.finish();
  return results;
}

describe('kinematics', () => {
  it('are exact for a constant jerk, also at uneven times', () => {
    const results = derive([0, 1, 1.5, 3, 4, 4.5], (t) => ({ veMps: 5 + 2 * t + 0.15 * t * t, vnMps: 0 }));
    expect(results).toHaveLength(6);
    for (const { timeS, accelerationMps2, jerkMps3 } of results.slice(1, -1)) {
      expect(accelerationMps2[0]).toBeCloseTo(2 + 0.3 * timeS, 9);
      expect(jerkMps3[0]).toBeCloseTo(0.3, 9);
    }
  });

  it('give a clockwise turn through north a positive rate', () => {
    const courseRad = (t) => ((350 + 10 * t) * Math.PI) / 180;
    const timesS = Array.from({ length: 40 }, (_, i) => i / 10);
    const results = derive(timesS, (t) => ({ veMps: 8 * Math.sin(courseRad(t)), vnMps: 8 * Math.cos(courseRad(t)) }));
    for (const { turnRateDegps } of results.slice(1, -1)) expect(turnRateDegps).toBeCloseTo(10, 1);
  });

  it('are unknown at the ends and beside a gap, and the turn rate is at a standstill', () => {
    const results = derive([0, 1, 2, 3, 60, 61, 62], (t) => ({ veMps: t / 100, vnMps: 0 }));
    expect(results.map(({ accelerationMps2 }) => Number.isNaN(accelerationMps2[0]))).toEqual([
      true,
      false,
      false,
      true,
      true,
      false,
      true,
    ]);
    expect(results[1].turnRateDegps).toBeNaN();
  });
});
