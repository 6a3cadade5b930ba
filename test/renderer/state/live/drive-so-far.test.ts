import { expect, test } from 'vitest';
import { valuesNow } from '../../../../renderer/state/live/values-now.ts';
import { LiveDecoder } from '../../../../shared/drive/live/live-decoder.ts';
import { simulateDrive } from '../../../../shared/simulation/simulate-drive.ts';
import { analyzedLog, simulatedLog } from '../../../support/simulated-log.ts';
import { newComparison } from './live-updates.ts';

/** Plays the town demo's bytes through the live decoder. `each` runs every `everyS`, and stops it by giving true. */
function playTown(live, everyS: number, each: (timeS: number) => unknown, spoil = (update, _timeS) => update): number {
  const decoder = new LiveDecoder({ streams: [{}, {}] });
  let nextS = everyS;
  for (const { stream, timeS, bytes } of simulateDrive({ scenario: 'town' }).chunks()) {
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
