import { expect, test } from 'vitest';
import { heldNow, valuesNow } from '../../../../renderer/state/live/values-now.ts';
import { blankProfile } from '../../../../shared/compass/profile/profile.ts';
import { LiveDecoder } from '../../../../shared/drive/live/live-decoder.ts';
import { simulateDrive } from '../../../../shared/simulation/simulate-drive.ts';
import { analyzedLog, simulatedLog } from '../../../support/simulated-log.ts';
import { newComparison } from './live-updates.ts';

/** Plays the town demo's bytes through the live decoder. `each` runs every `everyS`, and stops it by giving true. */
function playTown(
  live,
  everyS: number,
  each: (timeS: number) => unknown,
  spoil = (update, _timeS) => update,
  options = {},
): number {
  const decoder = new LiveDecoder({ streams: [{}, {}] });
  let nextS = everyS;
  for (const { stream, timeS, bytes } of simulateDrive({ scenario: 'town', ...options }).chunks()) {
    decoder.push(stream === 'gnss' ? 0 : 1, bytes, timeS);
    if (stream === 'compass') continue;
    live.feed(spoil(decoder.take(), timeS), timeS);
    if (timeS < nextS) continue;
    nextS += everyS;
    if (each(timeS) === true) return timeS;
  }
  return Number.POSITIVE_INFINITY;
}

test('the town demo has the figures of Explore, with its reversing left out, and raises no fault on the way', () => {
  const live = newComparison({ declinationDeg: 'auto' });
  let reversingS = 0;
  playTown(live, 1, (timeS) => {
    if (Math.floor(timeS) % 60 === 0) live.analyse();
    reversingS += Number(valuesNow(live, live.chosen).reversing);
    expect(live.chosen.faults).toEqual([]);
  });
  const inCar = live.analyse();
  const { analysis: atDesk } = analyzedLog(simulatedLog({ scenario: 'town' }));
  expect(inCar.exclusions.reversing).toBe(atDesk.exclusions.reversing);
  expect(inCar.exclusions.reversing / 5).toBeCloseTo(reversingS, -0.6);
  expect(reversingS).toBeGreaterThan(10);
  expect(inCar.pairs).toBeCloseTo(atDesk.pairs, -1);
  expect(inCar.rmsDeg).toBeLessThan(4);
  for (const key of ['rmsDeg', 'biasDeg', 'sigmaMagDeg']) expect(inCar[key], key).toBeCloseTo(atDesk[key], 0.5);
});

/** Rewrites each heading, knowing the time and the receiver's latest course. */
function spoiling(headingOf: (deg: number, timeS: number, courseDeg: number) => number) {
  let courseDeg = 0;
  return (update, timeS) => {
    courseDeg = update.tracks.receiver?.azimuthDeg.at(-1) || courseDeg;
    const headingDeg = update.compassSamples.headingDeg.map((deg) => (headingOf(deg, timeS, courseDeg) + 720) % 360);
    return { ...update, compassSamples: { ...update.compassSamples, headingDeg } };
  };
}

const OTHER_VAN = { ...blankProfile('other van'), biasDeg: 3, deviation: { bDeg: 9, cDeg: -7, dDeg: 0, eDeg: 0 } };

// The drive sets off at 90 s. The last figure is the time by which the fault must stand on the screen.
test.each([
  ['frozen-compass', {}, spoiling(() => 123.4), 150],
  ['frozen-compass', {}, spoiling((deg, timeS) => (timeS < 300 ? deg : 77.7)), 390],
  ['mirrored', {}, spoiling((deg) => -deg), 180],
  ['not-independent', {}, spoiling((_deg, _timeS, courseDeg) => courseDeg), 210],
  ['profile-misfit', { profile: OTHER_VAN }, undefined, 210],
  ['mount-moved', {}, spoiling((deg, timeS) => deg + (timeS < 300 ? 0 : 10)), 450],
])('%s is raised while there is time to drive again', (kind, settings, spoil, byS) => {
  const live = newComparison({ declinationDeg: 'auto', ...settings });
  const isRaised = () => live.analyse() && live.chosen.faults[0]?.kind === kind;
  expect(playTown(live, 30, (timeS) => isRaised() || timeS > byS + 1, spoil)).toBeLessThan(byS + 1);
});

test('in an outage through a corner, the gyro holds the heading that the receiver would have given', () => {
  const live = newComparison({ declinationDeg: 'auto' });
  let withheldDeg = Number.NaN;
  const inTunnel = (update, timeS) => {
    withheldDeg = update.tracks.best?.azimuthDeg.at(-1) || withheldDeg;
    return timeS < 250 ? update : { ...update, tracks: {}, fix: null };
  };
  const errorsDeg = [];
  const coursesDeg = [];
  const score = (timeS) => {
    const held = heldNow(live, valuesNow(live, live.chosen));
    if (timeS > 200 && timeS < 250) expect(held).toBeNull();
    if (timeS < 255) return false;
    expect(held.usedGyro).toBe(true);
    errorsDeg.push(Math.abs(((held.headingDeg - withheldDeg + 540) % 360) - 180));
    coursesDeg.push(withheldDeg);
    return timeS > 310;
  };
  playTown(live, 5, score, inTunnel, { compassFormat: 'vectornav' });
  expect(Math.max(...coursesDeg) - Math.min(...coursesDeg)).toBeGreaterThan(45);
  expect(errorsDeg.sort((a, b) => a - b)[errorsDeg.length >> 1]).toBeLessThan(2);
});

test('a disturbance that only the gyro can show is left out live, when the test asks for that', () => {
  const live = newComparison({ declinationDeg: 'auto', selection: { excludeDisturbed: true } });
  const passingSteel = spoiling((deg, timeS) => deg + (timeS > 200 && timeS < 210 ? 25 : 0));
  playTown(live, 260, () => true, passingSteel, { compassFormat: 'vectornav' });
  const { disturbances, exclusions } = live.analyse();
  expect(disturbances).toEqual([{ startS: expect.closeTo(200, -1), endS: expect.closeTo(210, -1) }]);
  expect(exclusions.disturbed).toBeGreaterThan(40);
});
