import { describe, expect, test } from 'vitest';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { chooseTrack } from '../../../shared/drive/tracks/choose-track.ts';
import { SeededRandom } from '../../../shared/math/statistics/random.ts';
import { blankFix } from '../../../shared/model/sink.ts';
import { largestError, RAD, windingDrive } from '../../support/logged-drive.ts';

const POINTS = windingDrive();
const KNOT = 1852 / 3600;
const truth = (key, points = POINTS) => points.map((point) => point[key]);

/** A reader of any format, which gives each point as a fix with these changes. */
function stream(source, change, points = POINTS) {
  return (sink) => {
    for (const [i, p] of points.entries()) {
      const sound = { timeS: p.utc, dated: true, latDeg: p.lat, lonDeg: p.lon, speedMps: p.speed, courseDeg: p.course };
      sink.fix({ ...blankFix(source), ...sound, ...change(p, i) });
    }
  };
}
const driveOf = (...streams) => buildDrive([{ name: 'log', read: (sink) => streams.map((read) => read(sink)) }]);
const driveWith = (change, points = POINTS) => driveOf(stream('log', change, points));

/** As a phone has them: 0.4 m of noise on each position. */
function noisy(seed) {
  const random = new SeededRandom(seed);
  return (p) => ({ latDeg: p.lat + 3.6e-6 * random.gaussian(), lonDeg: p.lon + 4.3e-6 * random.gaussian() });
}

describe('a speed in another unit', () => {
  test.each([
    [3.6, 'km/h taken for m/s'],
    [1 / KNOT, 'knots taken for m/s'],
    [1 / 0.44704, 'mph taken for m/s'],
    [100, 'cm/s taken for m/s'],
    [1000 / KNOT, 'milliknots taken for m/s'],
    [KNOT, 'm/s taken for knots'],
    [3.6 * KNOT, 'km/h taken for knots'],
  ])('%f times too large is corrected as %s', (factor, said) => {
    const noise = noisy(1);
    const { tracks, warnings } = driveWith((p) => ({ ...noise(p), speedMps: p.speed * factor }));
    expect(largestError(tracks.receiver.speedMps, truth('speed'))).toBeLessThan(1e-9);
    expect(largestError(tracks.receiver.veMps, truth('ve'))).toBeLessThan(1e-9);
    expect(warnings).toEqual([expect.stringContaining(said)]);
  });

  test.each([
    ['is no known unit', { factor: 6.2 }],
    ['the user stated', { factor: 3.6, settled: true }],
  ])('that %s is only reported', (_, { factor, settled }) => {
    const { tracks, warnings } = driveWith((p) => ({ speedMps: p.speed * factor, settled }));
    expect(tracks.receiver.speedMps[0]).toBe(12 * factor);
    expect(warnings).toEqual([expect.stringContaining('left as it is')]);
  });
});

test.each([
  ['in radians', (p) => p.course * RAD],
  ['in radians', (p) => (Math.atan2(p.ve, p.vn) + 360) % 360],
  ['anticlockwise from east', (p) => (450 - p.course) % 360],
  ['in radians, counted anticlockwise from east', (p) => Math.atan2(p.vn, p.ve)],
  ['hundredths', (p) => p.course * 100],
  ['west of true north, like a magnetic track', (p) => (p.course + 25.3) % 360],
  ['east of true north', (p) => (p.course + 356.5) % 360],
])('a course that is %s is corrected', (said, courseOf) => {
  const { tracks, warnings } = driveWith((p) => ({ courseDeg: courseOf(p) }));
  expect(largestError(tracks.receiver.azimuthDeg, truth('course'), 360)).toBeLessThan(0.15);
  expect(warnings).toEqual([expect.stringContaining(said)]);
});

test.each([1, 2, 3, 4])('a sound receiver with noisy positions and a late course is left alone (seed %i)', (seed) => {
  const noise = noisy(seed);
  const late = (i) => POINTS[Math.max(0, i - 1)].course;
  const { tracks, warnings } = driveWith((p, i) => ({ ...noise(p), courseDeg: late(i) }));
  expect([warnings, tracks.receiver.azimuthDeg[50]]).toEqual([[], late(50)]);
});

test('a late course in one long turn is not taken for a magnetic track', () => {
  const circle = Array.from({ length: 120 }, (_, t) => ({
    ...{ utc: POINTS[0].utc + t, speed: 50 * 8 * RAD, course: (8 * (t - 1) + 360) % 360 },
    ...{ lat: -33.9 + (50 * Math.sin(8 * t * RAD)) / 110_920, lon: 18.4 - (50 * Math.cos(8 * t * RAD)) / 92_490 },
  }));
  expect(driveWith(() => ({}), circle).warnings).toEqual([]);
});

test.each([
  ['none', Number.NaN],
  ['always 0', 0],
])('with a speed and a course that is %s, the azimuth comes from the positions', (_, courseDeg) => {
  const drive = driveWith(() => ({ courseDeg }));
  const { method, track } = chooseTrack(drive, 'best');
  expect(method).toBe('position');
  expect(largestError(track.azimuthDeg.slice(1, -1), truth('course').slice(1, -1), 360)).toBeLessThan(1);
  expect(drive.warnings.join()).toContain('a speed but no course');
});

test('a zero that the positions contradict is unknown, and a true north is not', () => {
  const { tracks, warnings } = driveWith((_, i) =>
    i % 20 === 9 ? { courseDeg: 0 } : i === 100 ? { speedMps: 0 } : {},
  );
  expect(tracks.receiver.azimuthDeg.filter(Number.isNaN)).toHaveLength(12);
  expect(tracks.receiver.speedMps[100]).toBeNaN();
  expect(warnings).toEqual([expect.stringContaining('in 11 of the 200'), expect.stringContaining('in 1 of the 200')]);
  const north = driveWith((p) => ({ latDeg: 48 + (p.t * 10) / 111_200, lonDeg: 11, speedMps: 10, courseDeg: 0 }));
  expect([new Set(north.tracks.receiver.azimuthDeg), north.warnings]).toEqual([new Set([0]), []]);
});

test('fixes at 0° N 0° E are counted, and are no place', () => {
  const { tracks, tally } = driveWith((_, i) => (i < 120 ? { latDeg: 0, lonDeg: 0, speedMps: 0, courseDeg: 0 } : {}));
  expect([tracks.receiver.length, tally.skipped['fix at 0° N 0° E'].count]).toEqual([80, 120]);
});

describe('a fix that is repeated until the next', () => {
  const positionOf = ({ lat, lon }) => ({ latDeg: lat, lonDeg: lon, speedMps: Number.NaN, courseDeg: Number.NaN });
  const fixOf = (p) => ({ ...positionOf(p), speedMps: p.speed, courseDeg: p.course });

  test.each([
    ['a position', positionOf, 2],
    ['a position', positionOf, 5],
    ['a whole fix', fixOf, 4],
  ])('counts once: %s', (_, heldOf, rows) => {
    const { tracks, warnings } = driveWith((_, i) => heldOf(POINTS[i - (i % rows)]));
    expect([...tracks.receiver.timeS]).toEqual(truth('utc').filter((_, i) => i % rows === 0));
    expect(warnings).toEqual([expect.stringContaining(`in ${200 - 200 / rows} of the 200`)]);
  });

  test('is a gap when it is held through a tunnel, but not at a stop', () => {
    expect(driveWith((p, i) => positionOf(i > 50 && i < 80 ? POINTS[50] : p)).tracks.receiver.length).toBe(171);
    const stop = driveWith((_, i) => positionOf(POINTS[i <= 50 ? i : Math.max(50, i - 30)]));
    expect([stop.tracks.receiver.length, stop.warnings]).toEqual([200, []]);
  });

  test('is not what positions of few digits are', () => {
    const coarse = (deg) => Math.round(deg * 2000) / 2000;
    expect(driveWith((p) => ({ latDeg: coarse(p.lat), lonDeg: coarse(p.lon) })).tracks.receiver.length).toBe(200);
  });
});

describe('positions and velocities in a stream each', () => {
  const positions = stream('fix', () => ({ speedMps: Number.NaN, courseDeg: Number.NaN }));
  const nowhere = { latDeg: Number.NaN, lonDeg: Number.NaN };

  test('are one receiver, and are checked against each other', () => {
    const swapped = stream('vel', (p) => ({ ...nowhere, timeS: p.utc + 0.004, courseDeg: (450 - p.course) % 360 }));
    const { tracks, sources } = driveOf(swapped, positions);
    expect(sources.receivers).toEqual(['fix']);
    expect(largestError(tracks.receiver.azimuthDeg, truth('course'), 360)).toBeLessThan(1e-9);
    expect(largestError(tracks.receiver.latDeg, truth('lat'))).toBe(0);
  });

  test('are two devices if their rates differ', () => {
    const odometer = stream('odometer', () => nowhere, windingDrive(2000, 0.1));
    expect(driveOf(positions, odometer).sources.receivers).toEqual(['fix', 'odometer']);
  });
});
