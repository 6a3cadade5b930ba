import { expect, test } from 'vitest';
import {
  creditLegs,
  creditRest,
  emptyProgress,
  holdToAnalysis,
  stepsOf,
} from '../../../../renderer/screens/guided-test/progress.ts';
import { EXCLUSION_REASONS, PAIRED } from '../../../../shared/analysis/types/analysis.ts';
import { tableOf } from '../../state/live/live-updates.ts';

const COLUMNS = ['timeS', 'speedMps', 'veMps', 'vnMps', 'exclusion', 'headingDeg'];
const SHORT_PLAN = {
  restS: 120,
  legs: [5, 10, 20].map((speedMps) => ({ speedMps, usableS: 60 })),
  tolerancePercent: 20,
};

/** One epoch a second after `fromS`, heading east. */
function stretch(fromS, lengthS, speedMps, changes = {}) {
  const epoch = { speedMps, veMps: speedMps, vnMps: 0, exclusion: PAIRED, headingDeg: 90, ...changes };
  return Array.from({ length: lengthS }, (_, i) => ({ timeS: fromS + i + 1, ...epoch }));
}

function gathered(plan, ...stretches) {
  const progress = emptyProgress(plan, 0);
  for (const rows of stretches) {
    creditRest(progress, tableOf(COLUMNS, rows), 5);
    creditLegs(plan, progress, tableOf(COLUMNS, rows), 5);
  }
  return stepsOf(plan, progress).map(({ doneS }) => doneS);
}

test('credits the rest and each leg in any order, and nothing between the speeds', () => {
  const drive = [stretch(0, 30, 19), stretch(30, 10, 14), stretch(40, 50, 0), stretch(90, 7, 5.9)];
  expect(gathered(SHORT_PLAN, ...drive)).toEqual([50, 7, 0, 30]);
});

test('time that the analysis leaves out, or across a gap in the receiver, is not usable', () => {
  const drive = [
    stretch(0, 10, 10),
    stretch(10, 10, 10, { exclusion: EXCLUSION_REASONS.indexOf('reversing') }),
    stretch(50, 11, 10),
  ];
  expect(gathered(SHORT_PLAN, ...drive)).toEqual([0, 0, 20, 0]);
});

test('a short stop and creeping are no rest, but a parked receiver’s noise is', () => {
  expect(gathered(SHORT_PLAN, stretch(0, 15, 0), stretch(15, 60, 0.8))[0]).toBe(0);
  expect(gathered(SHORT_PLAN, stretch(0, 60, 0, { headingDeg: Number.NaN }))[0]).toBe(0);
  const noisy = stretch(0, 60, 0.8).map((row, i) => ({ ...row, veMps: i % 2 ? 0.8 : -0.8 }));
  expect(gathered(SHORT_PLAN, noisy)[0]).toBe(60);
});

test('epochs that come again after a reload count once', () => {
  expect(gathered(SHORT_PLAN, stretch(0, 20, 5), stretch(5, 25, 5))[1]).toBe(30);
});

test('two legs at one speed fill one after the other', () => {
  const leg = { speedMps: 10, usableS: 20 };
  expect(gathered({ restS: 0, legs: [leg, leg], tolerancePercent: 10 }, stretch(0, 30, 10))).toEqual([20, 10]);
});

test('a step that the analysis finds short goes on from the time that it grants', () => {
  const progress = { ...emptyProgress(SHORT_PLAN, 0), restS: 130, legsS: [60, 61, 62] };
  const analysed = [100, 60, 45, 60].map((doneS, i) => ({ doneS, done: i % 2 === 1 }));
  holdToAnalysis(SHORT_PLAN, progress, analysed);
  expect(stepsOf(SHORT_PLAN, progress).map(({ doneS }) => doneS)).toEqual([100, 60, 45, 62]);
});
