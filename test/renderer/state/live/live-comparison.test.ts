import { expect, test } from 'vitest';
import { valuesNow } from '../../../../renderer/state/live/values-now.ts';
import { blankProfile } from '../../../../shared/compass/profile/profile.ts';
import { COMPASS_COLUMNS } from '../../../../shared/model/compass.ts';
import { drive, liveUpdate, newComparison, SOURCE, tableOf } from './live-updates.ts';

/** Passes north at 5 s and every 18 s after. */
const turning = (timeS) => 260 + 20 * timeS;
const band = (live) => live.analyse().bands[0];

test('pairs each epoch with the heading at its own time, through north, and finds the bias', () => {
  const live = newComparison({ declinationDeg: 3 });
  drive(live, 0, 30, turning, (timeS) => turning(timeS) - 3 - 1.5);
  expect(band(live).pairs).toBe(299);
  expect(live.chosen.remainingBiasDeg).toBeCloseTo(1.5, 6);
  expect(band(live).rmsDeg).toBeCloseTo(0, 4);
  expect(band(live).predictedDeg).toBeCloseTo(1.72, 2);
});

test.each([0.4, -0.4])('applies a profile’s bias, deviation and latency of %s s', (latencyS) => {
  const deviation = { bDeg: 2, cDeg: 0, dDeg: 0, eDeg: 0 };
  const live = newComparison({ profile: { ...blankProfile('van'), biasDeg: 180, latencyS, deviation } });
  const azimuthAt = (timeS) => turning(timeS - latencyS) + 2 * Math.sin((turning(timeS - latencyS) * Math.PI) / 180);
  drive(live, 0, 30, (timeS) => azimuthAt(timeS) + 180, turning);
  expect(band(live).pairs).toBeGreaterThan(290);
  expect(band(live).rmsDeg).toBeLessThan(0.001);
});

test('pairs nothing across a gap in the compass, and stops showing its last heading', () => {
  const live = newComparison();
  const headingAt = (timeS) => (timeS > 10 && timeS < 20 ? null : turning(timeS));
  drive(live, 0, 13, turning, headingAt);
  expect([live.isFresh(live.epochs), live.isFresh(live.chosen.headings)]).toEqual([true, false]);
  drive(live, 13, 30, turning, headingAt);
  expect(band(live).pairs).toBe(299 - 101);
});

test('a change of settings keeps the rows held, and does not count the repeated past twice', () => {
  const first = newComparison();
  drive(first, 0, 20, turning, turning);
  first.analyse();
  const reloaded = newComparison({ minSpeedMps: 2 }, first.soFar);
  drive(reloaded, 10, 30, turning, turning);
  expect(band(reloaded).pairs).toBe(299);
});

test('says why the chosen method gives nothing, and does not fall back to another', () => {
  const live = newComparison({ method: 'doppler' });
  const waiting = { doppler: 'waiting for ephemeris: 3 of 4 satellites' };
  live.ingest(liveUpdate([{ timeS: 1, speedMps: 5, azimuthDeg: 90 }], [], { waiting }), 1);
  expect(live.track.waiting).toBe('waiting for ephemeris: 3 of 4 satellites');
  expect(live.isFresh(live.epochs)).toBe(false);
});

test('the filter steadies a noisy azimuth', () => {
  const live = newComparison({ method: 'filter' });
  for (let i = 0; i < 300; i++) {
    const epoch = {
      timeS: i / 10,
      veMps: 10,
      vnMps: i % 2 ? 0.3 : -0.3,
      speedMps: 10,
      azimuthDeg: i % 2 ? 88.3 : 91.7,
    };
    live.ingest(liveUpdate([epoch], []), i / 10);
  }
  expect(Math.abs(live.epochs.last('azimuthDeg') - 90)).toBeLessThan(1.2);
});

test('the read-outs belong to one epoch in a fast turn, and add up as they are shown', () => {
  const live = newComparison();
  for (let fromS = 0; fromS < 30; fromS++) {
    drive(
      live,
      fromS,
      fromS + 1,
      (timeS) => turning(timeS) + 0.26 * Math.sin(timeS),
      (timeS) => turning(timeS) - 3.74,
    );
    if (fromS === 20) live.analyse();
    if (fromS < 20) continue;
    const { azimuthDeg, headingDeg, differenceDeg } = valuesNow(live, live.chosen);
    const [azimuth, heading, bias] = [azimuthDeg, headingDeg, live.chosen.remainingBiasDeg].map((deg) =>
      Number(deg.toFixed(1)),
    );
    expect(differenceDeg).toBeCloseTo(((azimuth - heading - bias + 540) % 360) - 180, 9);
    // One epoch apart, they would differ by 2°.
    expect(Math.abs(differenceDeg)).toBeLessThan(0.5);
  }
});

test('another heading source is compared with the same azimuth, without the chosen one’s profile', () => {
  const live = newComparison({ profile: { ...blankProfile('van'), biasDeg: 2 } });
  for (let i = 0; i < 300; i++) {
    const timeS = i / 10;
    const samples = tableOf(COMPASS_COLUMNS, [{ timeS, headingDeg: turning(timeS) % 360 }]);
    const otherCompasses = [{ source: { ...SOURCE, name: 'second' }, samples }];
    const epoch = { timeS, speedMps: 10, azimuthDeg: (turning(timeS) + 7) % 360 };
    live.feed(liveUpdate([epoch], [{ timeS, headingDeg: (turning(timeS) + 4) % 360 }], { otherCompasses }), timeS);
  }
  live.analyse();
  const shown = live.sources.map((source) => [
    source.name,
    source.analysis.biasDeg,
    valuesNow(live, source).differenceDeg,
  ]);
  expect(shown).toEqual([
    ['$HCHDM', 2, expect.closeTo(1)],
    ['second', expect.closeTo(7), expect.closeTo(0)],
  ]);
});

test('the sky is cleared when it is no longer listed', () => {
  const live = newComparison();
  live.feed(liveUpdate([], [], { sky: [{ satellite: 'G08' }] }), 100);
  live.feed(liveUpdate([], []), 110);
  expect(live.sky).toHaveLength(1);
  live.feed(liveUpdate([], []), 130);
  expect(live.sky).toBeNull();
});

test('a frozen compass stays raised when the analysis loses sight of it, until it turns again', () => {
  const live = newComparison();
  const turning = (timeS) => 5 * timeS;
  const raised = () => live.chosen.faults.map(({ kind }) => kind);
  drive(live, 0, 40, turning, () => 10);
  const blind = { ...live.analyse(), faults: [] };
  for (const analysis of [blind, null]) {
    live.chosen.takeAnalysis(analysis);
    expect(raised()).toEqual(['frozen-compass']);
  }
  drive(live, 40, 42, turning, turning);
  live.chosen.takeAnalysis(blind);
  expect(raised()).toEqual([]);
});
