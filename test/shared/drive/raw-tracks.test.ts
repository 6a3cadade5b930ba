import { describe, expect, it } from 'vitest';
import { RawTracker } from '../../../shared/drive/raw/tracker.ts';
import { EphemerisStore } from '../../../shared/gnss/ephemeris-store.ts';
import { addSeconds } from '../../../shared/gnss/time.ts';
import { edited, simulateScene, solveScene } from '../../support/raw-scene.ts';

const scene = simulateScene();
const tracked = scene.store.all().filter(({ satellite }) => satellite[0] === 'G');

function storeOf(ephemerides) {
  const store = new EphemerisStore();
  for (const ephemeris of ephemerides) store.add(ephemeris);
  return store;
}

describe('the raw tracker', () => {
  it('counts the ephemerides that it waits for, and solves as soon as it has four', () => {
    const store = storeOf(tracked.slice(0, 3));
    const methods = [];
    const tracker = new RawTracker(store, {}, (method) => methods.push(method));
    tracker.push(scene.epochs[0]);
    expect(tracker.outcomes.waiting().doppler).toBe('waiting for ephemeris: 3 of 4 satellites');
    store.add(tracked[3]);
    tracker.push(scene.epochs[1]);
    tracker.push(scene.epochs[2]);
    expect(methods).toEqual(['doppler', 'best', 'doppler', 'carrier', 'best']);
    expect(tracker.outcomes.waiting()).toEqual({});
    expect(tracker.outcomes.unsolved('doppler')).toEqual([
      '1 of 3 raw epochs gave no velocity: no current ephemeris for enough satellites.',
    ]);
  });

  it('says that the ephemeris is missing, and for which day', () => {
    const { best } = solveScene({ ...scene, store: storeOf([]) }).tracker.outcomes.unavailable();
    expect(best).toMatch(/no ephemeris .* 2025-03-05 10:10.* navigation file/);
  });

  it('names both days when the navigation data is of the wrong one', () => {
    const store = storeOf(tracked.map((ephemeris) => ({ ...ephemeris, toe: addSeconds(ephemeris.toe, -86400) })));
    expect(solveScene({ ...scene, store }).tracker.outcomes.unavailable().best).toMatch(
      /wrong day.*2025-03-04.*2025-03-05/,
    );
  });

  it('leaves out unhealthy satellites', () => {
    const store = storeOf(tracked.map((ephemeris, i) => ({ ...ephemeris, healthy: i < 2 })));
    expect(solveScene({ ...scene, store }).tracker.outcomes.unavailable().best).toContain('only 2 of the 4 satellites');
  });

  it('offers carrier phase when there is no Doppler, and never gives zero velocities', () => {
    const { doppler, best, tracker } = solveScene(edited(scene, () => ({ dopplerHz: Number.NaN })));
    expect([doppler.length, best.length]).toEqual([0, 59]);
    expect(tracker.outcomes.unavailable()).toEqual({
      doppler: expect.stringMatching(/no Doppler.*use the method carrier/),
    });
  });

  it('offers Doppler when there is no phase', () => {
    const { tracker } = solveScene(edited(scene, () => ({ phaseCycles: Number.NaN })));
    expect(tracker.outcomes.unavailable()).toEqual({
      carrier: expect.stringMatching(/no carrier phase.*use the method doppler/),
    });
  });

  it('names the systems that it could not use', () => {
    const { tracker } = solveScene({ ...scene, store: storeOf(tracked) });
    expect(tracker.outcomes.warnings()).toEqual([expect.stringContaining('Galileo, BeiDou, GLONASS')]);
  });
});

describe('the ephemeris store', () => {
  const [first] = tracked;
  const later = { ...first, toe: addSeconds(first.toe, 7200) };
  const findAt = (store, sinceS) => store.find(first.satellite, addSeconds(first.toe, sinceS));

  it('gives the nearest, in whatever order they came, and none that is stale', () => {
    const store = storeOf([later, first, later]);
    expect(store.all()).toHaveLength(2);
    expect([-8000, -7200, 3500, 3700, 14400, 15000].map((s) => findAt(store, s))).toEqual([
      undefined,
      first,
      first,
      later,
      later,
      undefined,
    ]);
  });

  it('believes a repeat that declares the satellite unhealthy', () => {
    expect(findAt(storeOf([first, { ...first, healthy: false }, first]), 0)).toBeUndefined();
  });

  it('drops impossible orbits', () => {
    expect(
      storeOf([
        { ...first, sqrtSemiMajorAxisSqrtM: 0 },
        { ...first, cucRad: Number.NaN },
      ]).all(),
    ).toEqual([]);
  });
});
