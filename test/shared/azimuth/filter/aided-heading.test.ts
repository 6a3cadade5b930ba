import { describe, expect, test } from 'vitest';
import { smoothHeading } from '../../../../shared/azimuth/filter/aided-heading.ts';
import { AzimuthFilter } from '../../../../shared/azimuth/filter/azimuth-filter.ts';
import { smoothTrack } from '../../../../shared/azimuth/filter/smoother.ts';
import { RAD_PER_DEG, wrap180Deg, wrap360Deg } from '../../../../shared/series/angles.ts';
import { SeededRandom } from '../../../../shared/statistics/random.ts';
import { filterLive, measuredRows, rms, scriptedTruth, TOWN, toTrack } from './scripted-drive.ts';

const truth = scriptedTruth(TOWN, 0.1);
const STOP = [151, 167];
const REVERSING = [170, 178];
/** It holds a turn of 350°. */
const OUTAGE = [186, 220];
const within = (timeS, [fromS, toS]) => timeS >= fromS && timeS < toS;
const rows = measuredRows(truth).filter((row, i) => i % 10 === 0 && !within(row.timeS, OUTAGE));

function compassOffBy(offsetDeg) {
  const random = new SeededRandom(5);
  const read = (deg) => wrap360Deg(deg - offsetDeg + 2 * Math.sin(deg * RAD_PER_DEG) + 0.9 * random.gaussian());
  return { timeS: truth.map((real) => real.timeS), headingDeg: truth.map((real) => read(real.headingDeg)) };
}

function live(compass) {
  const filter = new AzimuthFilter();
  const due = new Map(rows.map((row) => [row.timeS, row]));
  const filtered = [];
  const headings = compass.timeS.map((timeS, i) => {
    filter.pushHeading(timeS, compass.headingDeg[i]);
    if (due.has(timeS)) filtered.push(filter.push(due.get(timeS)));
    return filter.heading();
  });
  const column = (name) => headings.map((heading) => heading[name]);
  return { ...headings[0], headingDeg: column('headingDeg'), sigmaHeadingDeg: column('sigmaHeadingDeg'), filtered };
}

describe.each([
  ['offline', (compass) => smoothHeading(smoothTrack(toTrack(rows)), compass)],
  ['live', live],
])('the compass-aided heading, %s', (_, run) => {
  test.each([7, -100, 180])('holds at a stop, in reverse and in an outage, with the compass %i° off', (offsetDeg) => {
    const { usedCompass, headingDeg, sigmaHeadingDeg } = run(compassOffBy(offsetDeg));
    expect(usedCompass).toBe(true);
    for (const [span, limitDeg] of [
      [STOP, 1.5],
      [REVERSING, 3],
      [OUTAGE, 3.5],
    ]) {
      const samples = [...truth.keys()].filter((i) => within(truth[i].timeS, span));
      const errorsDeg = samples.map((i) => wrap180Deg(headingDeg[i] - truth[i].headingDeg));
      expect(rms(errorsDeg)).toBeLessThan(limitDeg);
      expect(rms(errorsDeg.map((errorDeg, k) => errorDeg / sigmaHeadingDeg[samples[k]]))).toBeLessThan(1.3);
    }
    expect(sigmaHeadingDeg[2000]).toBeGreaterThan(1.5 * sigmaHeadingDeg[1000]);
  });
});

test('offline, the heading before the first movement is known too', () => {
  const { headingDeg } = smoothHeading(smoothTrack(toTrack(rows)), compassOffBy(180));
  expect(Math.abs(wrap180Deg(headingDeg[50] - truth[50].headingDeg))).toBeLessThan(2);
});

test('the compass never reaches the azimuth that it is compared with', () => {
  expect(live(compassOffBy(40)).filtered).toEqual(filterLive(rows));
});

test('without a compass there is no aided heading', () => {
  const filter = new AzimuthFilter();
  for (const row of rows) filter.push(row);
  expect(filter.heading().headingDeg).toBeNaN();
});
