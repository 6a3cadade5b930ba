import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readCoefficients } from '../../../shared/compass/declination/coefficients.ts';
import { resolveDeclination } from '../../../shared/compass/declination/declination.ts';
import { magneticField } from '../../../shared/compass/declination/magnetic-model.ts';
import { remarksText } from '../../../shared/output/wording/remarks.ts';
import { findCorpus } from '../../support/prerequisites.ts';

const utcS = (iso) => Date.parse(iso) / 1000;
const BOSTON = {
  typedDeg: 'auto',
  headingReference: 'magnetic',
  latDeg: 42.34,
  lonDeg: -71.09,
  heightM: 0,
  utcS: utcS('2025-11-19'),
  variationDeg: -15,
} as const;

test.each([
  ['the model comes before the log', {}, 'model', -13.98],
  ['a typed value comes first', { typedDeg: -14 }, 'typed', -14],
  ["before the model's years the log's variation is used", { utcS: utcS('2010-11-03') }, 'log', -15],
  ["and after the model's years", { utcS: utcS('2030-01-02') }, 'log', -15],
  ['a true heading gets none', { headingReference: 'true' }, 'true-heading', 0],
])('%s', (_, change, source, appliedDeg) => {
  expect(resolveDeclination({ ...BOSTON, ...change })).toMatchObject({
    source,
    appliedDeg: expect.closeTo(appliedDeg, 1),
    remarks: [],
  });
});

test.each([
  ['no model and no variation', { utcS: utcS('2010-11-03'), variationDeg: Number.NaN }, /No declination is applied/],
  ['the wrong sign', { typedDeg: 14 }, /East is positive/],
  ['a value for a true heading', { typedDeg: 14, headingReference: 'true' }, /already true/],
  ['a place near the magnetic pole', { latDeg: 86, lonDeg: 140 }, /near a magnetic pole.*unusable/],
])('%s gets a warning', (_, change, warning) => {
  expect(remarksText(resolveDeclination({ ...BOSTON, ...change }).remarks)).toEqual([expect.stringMatching(warning)]);
});

const corpus = findCorpus();
describe.skipIf(!corpus)("NOAA's test values", () => {
  test.each(['WMM2020', 'WMM2025'])('%s is met at all 100 points', (model) => {
    const rows = readFileSync(`${corpus}/wmm/${model}_TEST_VALUES.txt`, 'utf8').match(/^\d.*/gm);
    expect(rows).toHaveLength(100);
    for (const row of rows) {
      const [year, heightKm, latDeg, lonDeg, declinationDeg, , horizontalNt] = row.split(/\s+/).map(Number);
      const [startMs, endMs] = [0, 1].map((later) => Date.UTC(Math.floor(year) + later, 0));
      const field = magneticField({
        latDeg,
        lonDeg,
        heightM: 1000 * heightKm,
        utcS: (startMs + (year % 1) * (endMs - startMs)) / 1000,
      });
      expect(field.model).toBe(model);
      expect(Math.abs(field.declinationDeg - declinationDeg), row).toBeLessThan(0.01);
      expect(Math.abs(1000 * field.horizontalUt - horizontalNt), row).toBeLessThan(1);
    }
  });
});

describe.skipIf(!corpus)('a loaded WMM.COF', () => {
  const file = () => readFileSync(`${corpus}/wmm/WMM_2025.COF`, 'utf8');

  test("serves its own five years: moved on by five, it gives NOAA's test values five years later", () => {
    const later = file().replace('2025.0', '2030.0').replace('WMM-2025', 'WMM-2030');
    for (const row of readFileSync(`${corpus}/wmm/WMM2025_TEST_VALUES.txt`, 'utf8').match(/^\d.*/gm)) {
      const [year, heightKm, latDeg, lonDeg, declinationDeg] = row.split(/\s+/).map(Number);
      const field = magneticField({
        latDeg,
        lonDeg,
        heightM: 1000 * heightKm,
        utcS: utcS(`${Math.floor(year) + 5}-01-01`) + (year % 1) * 365 * 86_400,
        magneticModel: later,
      });
      expect([field.model, field.declinationDeg], row).toEqual(['WMM2030', expect.closeTo(declinationDeg, 1.7)]);
    }
    expect(resolveDeclination({ ...BOSTON, magneticModel: later }).origin).toMatchObject({ model: 'WMM2025' });
  });

  test('is read with CR LF and a byte order mark', () => {
    expect(readCoefficients(`\uFEFF${file().replace(/\r?\n/g, '\r\n')}`, 'WMM.COF')).toEqual(
      readCoefficients(file(), 'WMM.COF'),
    );
  });

  test.each([
    ['cut short', (text) => text.slice(0, 2000), /cut short/],
    ['without a row', (text) => text.replace(/^ +3 +1 .*\r?\n/m, ''), /row 7 .* damaged/],
    ['something else', () => 'time,heading', /no epoch/],
  ])('is refused when it is %s', (_, damage, message) => {
    expect(() => readCoefficients(damage(file()), 'WMM.COF')).toThrow(message);
  });
});

test("before 2015 the extrapolated field meets NOAA's test values of WMM2010 within its sigma", () => {
  // What NOAA gives for a model in its own years.
  const ownSigmaUt = 0.165;
  for (const [latDeg, lonDeg, ...fieldNt] of [
    [80, 0, 6658.0, -606.7, 54420.4],
    [0, 120, 39423.9, 608.1, -11540.5],
    [-80, 240, 5713.6, 15731.8, -53184.3],
  ]) {
    const { vectorUt, extrapolationSigmaUt } = magneticField({
      latDeg,
      lonDeg,
      heightM: 0,
      utcS: utcS('2012-07-02'),
      extrapolates: true,
    });
    for (const axis of [0, 1, 2])
      expect(Math.abs(vectorUt[axis] - fieldNt[axis] / 1000)).toBeLessThan(
        Math.hypot(ownSigmaUt, extrapolationSigmaUt),
      );
  }
});
