import { expect, test } from 'vitest';
import { azimuth, azimuthJson } from '../support/command.ts';
import { saveFiles } from '../support/logged-drive.ts';

const RAD = Math.PI / 180;
const sentence = (body) =>
  `$${body}*${[...body]
    .reduce((sum, c) => sum ^ c.charCodeAt(0), 0)
    .toString(16)
    .toUpperCase()
    .padStart(2, '0')}`;
const minutes = (deg, width) =>
  `${String(Math.floor(deg)).padStart(width, '0')}${((deg % 1) * 60).toFixed(5).padStart(8, '0')}`;
const bearing = (deg) => ((deg + 3600) % 360).toFixed(2);

/** A minute at rest, 20 s astern and then turns, crabbing 3° to the right: a true heading, a sound compass and one with iron. */
function threeHeadings() {
  let [latDeg, lonDeg] = [48, 11];
  const lines = Array.from({ length: 480 }, (_, t) => {
    const speedMps = t < 60 || (t >= 80 && t < 85) ? 0 : t < 80 ? -2 : 6;
    const trueDeg = t < 85 ? 30 : 30 + 250 * Math.sin((t - 85) / 45);
    const courseDeg = trueDeg + (speedMps < 0 ? 180 : 3) + 0.3 * Math.sin(t * 2.9);
    latDeg += (Math.abs(speedMps) * Math.cos(courseDeg * RAD)) / 111_200;
    lonDeg += (Math.abs(speedMps) * Math.sin(courseDeg * RAD)) / 74_600;
    const iso = new Date(Date.UTC(2025, 5, 1, 10, 0, t)).toISOString();
    const magneticDeg = trueDeg - 4 - 1.5 + 0.5 * Math.SQRT2 * Math.sin(t * 1.7);
    return [
      `GPHDT,${bearing(trueDeg)},T`,
      `HCHDM,${bearing(magneticDeg)},M`,
      `IIHDM,${bearing(magneticDeg + 8 * Math.sin(trueDeg * RAD))},M`,
      `GPRMC,${iso.slice(11, 19).replaceAll(':', '')},A,${minutes(latDeg, 2)},N,${minutes(lonDeg, 3)},E,${(Math.abs(speedMps) / 0.514444).toFixed(3)},${speedMps ? bearing(courseDeg) : ''},010625,,,A`,
    ].map((body) => `${iso} ${sentence(body)}\r\n`);
  });
  return [saveFiles({ 'drive.log': lines.flat().join('') })[0], '--declination', '4', '--compass', 'HCHDM'];
}

test('every heading source is compared with the same azimuth, each with its own calibration and findings', () => {
  const { sources } = azimuthJson('analyze', ...threeHeadings(), '--limit-rms', '2');
  const of = (name) => sources.find(({ source }) => source === name);
  expect([sources.length, sources[0].source]).toEqual([3, 'HCHDM']);
  expect(of('HCHDM')).toMatchObject({ biasDeg: expect.closeTo(4.5, 1), passed: true });
  expect(of('GPHDT')).toMatchObject({ biasDeg: expect.closeTo(3, 1), declinationDeg: 0 });
  expect([of('IIHDM').findings[0].kind, of('IIHDM').passed]).toEqual(['deviation', false]);
  expect(of('IIHDM').calibrated.heldOutRmsDeg).toBeLessThan(0.7);
  expect(azimuth('analyze', ...threeHeadings(), '--details').stdout).toMatch(
    /Every heading source[\s\S]*Findings for IIHDM\nfault/,
  );
});

test('a true heading judges the compass at rest and in reverse too, and gives the sideslip', () => {
  const result = azimuthJson('analyze', ...threeHeadings(), '--reference-heading', '$GPHDT');
  expect(result).toMatchObject({
    pairs: 480,
    biasDeg: expect.closeTo(1.5, 1),
    rmsDeg: expect.closeTo(0.5, 1),
    reversing: null,
  });
  expect(result.settings.referenceHeading).toBe('GPHDT');
  expect(result.verdict.headline).toMatch(/^Enter a mounting bias of 1\.5\d°: .* agrees with the true heading/);
  expect(result.sideslip).toMatchObject({ pairs: 395, meanDeg: expect.closeTo(3, 1), rmsDeg: expect.closeTo(0.21, 1) });
  expect(result.sources.map(({ source }) => source)).toEqual(['HCHDM', 'IIHDM']);
});

test('a magnetic heading is refused as the reference', () => {
  const { status, stderr } = azimuth('analyze', ...threeHeadings(), '--reference-heading', 'IIHDM');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/no true heading from IIHDM.*GPHDT/)]);
});
