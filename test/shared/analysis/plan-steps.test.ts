import { expect, test } from 'vitest';
import { planSteps, restedS } from '../../../shared/analysis/installed/plan-steps.ts';

const plan = (...speedsMps: number[]) => ({
  restS: 0,
  legs: speedsMps.map((speedMps) => ({ speedMps, usableS: 120 })),
  tolerancePercent: 20,
});
const done = (ofPlan, seconds: number, speedMps: number) =>
  planSteps(ofPlan, new Float64Array(10 * seconds).fill(speedMps), 0.1, 0).map((step) => step.done);

test('a leg is done with its whole time, and not at 1:41 or 1:57 of 2:00', () => {
  expect([101, 117, 120].flatMap((seconds) => done(plan(20), seconds, 19))).toEqual([false, false, true]);
});

test('one stretch does not serve two legs whose speeds overlap', () => {
  expect(done(plan(10, 12), 130, 10.5)).toEqual([true, false]);
  expect(done(plan(10, 12), 240, 10.5)).toEqual([true, true]);
});

test('a rest gets back the ends that were cut where the vehicle stopped or started', () => {
  const timeS = Float64Array.of(0, 1000);
  const rest = (startS: number, moved = false) => ({ spans: [{ startS, endS: startS + 112 }], durationS: 112, moved });
  expect([rest(0), rest(300), rest(300, true)].map((each) => restedS(each, timeS))).toEqual([116, 120, 0]);
});
