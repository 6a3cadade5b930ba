import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fortranNumber } from '../../../../shared/decode/formats/rinex/fields.ts';
import { createRinexDecoder, isLog as isRinex } from '../../../../shared/decode/formats/rinex/rinex.ts';
import { SceneSink } from '../../../support/raw-scene.ts';

const labelled = (text, label) => text.padEnd(60) + label;
const first = (version, type, system) =>
  labelled(`${version.padStart(9)}${' '.repeat(11)}${type.padEnd(20)}${system}`, 'RINEX VERSION / TYPE');
const END = labelled('', 'END OF HEADER');
const values = (...cells) => cells.map(([value, flags = '  ']) => value.padStart(14) + flags).join('');

function decode(lines, { ending = '\n', chunk = 1 << 20 } = {}) {
  const bytes = typeof lines === 'string' ? Buffer.from(lines) : Buffer.from(lines.join(ending) + ending);
  const sink = new SceneSink();
  const decoder = createRinexDecoder(sink);
  for (let at = 0; at < bytes.length; at += chunk) decoder.push(bytes.subarray(at, at + chunk), Number.NaN);
  decoder.finish();
  return sink;
}

const VERSION_3 = [
  first('3.04', 'OBSERVATION DATA', 'M'),
  labelled('G    9 X1  C1C L1C D1C S1C C5Q L5Q D5Q', 'SYS / # / OBS TYPES'),
  labelled('       S5Q', 'SYS / # / OBS TYPES'),
  labelled('R    2 C1C L1C', 'SYS / # / OBS TYPES'),
  labelled('  1 R09 -2', 'GLONASS SLOT / FRQ #'),
  END,
  '> 2024 06 24 08 20  0.2500000  0  3',
  `G 8${values(['9.000'], ['21000000.125'], ['-110000000.250', '27'], ['-1234.500'], ['44.250'], [''], ['-0.000', '23'], ['-921.750'])}`,
  `R09${values(['20000000.500'], ['107000000.750', '16'])}`,
  `S27${values(['38000000.000'])}`,
  `>${' '.repeat(30)}4  1`,
  labelled('G    1 D1C', 'SYS / # / OBS TYPES'),
  '> 2024 06 24 08 20  1.2500000  1  1',
  `G08${values(['-1235.000'])}`,
];

const LISTED = Array.from({ length: 13 }, (_, i) => String(i + 1).padStart(3));
const VERSION_2 = [
  first('2.11', 'Observation', 'G (GPS)'),
  labelled('     6    L1    L2    C1    P2    D1    S1', '# / TYPES OF OBSERV'),
  END,
  ` 99  8 22  0  0 30.0000000  0 13${LISTED.slice(0, 12).join('')}`,
  `${' '.repeat(32)}R13`,
  ...LISTED.flatMap((n) => [values(['-5.500'], ['6.500', '1 '], [`2${n.trim()}.000`], ['22.000'], ['7.000']), '']),
  `${' '.repeat(28)}4  1`,
  labelled('the antenna was moved', 'COMMENT'),
  ' 99  8 22  0  1  0.0000000  0  1G 8',
  values(['1.000'], ['0.000'], ['21.000']),
  values(['41.000']),
];

/** A navigation record whose n-th number is n, apart from those given. */
function record(start, count, given, margin = 4) {
  const numbers = Array.from({ length: count }, (_, n) => {
    const [mantissa, exponent] = (given[n] ?? -n).toExponential(12).split('e');
    return `${mantissa}D${exponent[0]}${exponent.slice(1).padStart(2, '0')}`.padStart(19);
  });
  const lines = [start + numbers.splice(0, 3).join('')];
  while (numbers.length > 0) lines.push(' '.repeat(margin) + numbers.splice(0, 4).join(''));
  return lines;
}

const NAVIGATION_4 = [
  first('4.01', 'NAVIGATION DATA', 'M'),
  END,
  '> STO G01 LNAV',
  '    2024 06 24 00 00 00 GPUT',
  '> EPH G01 CNAV',
  ...record('G01 2024 06 24 10 00 00', 33, { 24: 0 }),
  '> EPH C01 D2',
  ...record('C01 2024 06 24 10 00 00', 29, { 11: 122400, 24: 0 }),
  '> EPH E11 INAV',
  ...record('E11 2024 06 22 23 50 00', 28, { 11: 0, 20: 517, 24: 8 }),
  '> EPH R02 FDMA',
  ...record('R02 2024 06 24 10 15 00', 19, { 6: 0, 10: -4 }),
  '> EPH J02 LNAV',
  ...record('J02 2024 06 24 10 00 00', 29, { 11: 122400, 24: 1 }),
];

describe('RINEX observations', () => {
  it('are read by column, with zero as missing, on both sides of an event that changes the types', () => {
    const { epochs } = decode(VERSION_3);
    expect(epochs.map(({ time }) => time)).toEqual([
      { week: 2320, towS: 116400.25 },
      { week: 2320, towS: 116401.25 },
    ]);
    expect(epochs[0].observations).toMatchObject([
      {
        satellite: 'G08',
        signal: '1C',
        pseudorangeM: 21000000.125,
        phaseCycles: -110000000.25,
        dopplerHz: -1234.5,
        cn0DbHz: 44.25,
        lostLock: false,
        halfCycleUnresolved: true,
      },
      { satellite: 'G08', signal: '5Q', pseudorangeM: Number.NaN, phaseCycles: Number.NaN, dopplerHz: -921.75 },
      { satellite: 'R09', glonassChannel: -2, dopplerHz: Number.NaN, cn0DbHz: 39, lostLock: true },
    ]);
    expect(epochs[1].observations).toMatchObject([{ dopplerHz: -1235, lostLock: true }]);
  });

  it('are read in version 2, with wrapped lists and records, blank lines and an undated event', () => {
    const sink = decode(VERSION_2);
    expect(sink.epochs.map(({ time }) => time)).toEqual([
      { week: 1024, towS: 30 },
      { week: 1024, towS: 60 },
    ]);
    expect(sink.epochs[0].observations.slice(-3)).toMatchObject([
      { satellite: 'G12' },
      { satellite: 'R13', signal: '1C', pseudorangeM: 213, phaseCycles: -5.5, dopplerHz: 7 },
      { satellite: 'R13', signal: '2X', pseudorangeM: 22, lostLock: true },
    ]);
    expect(sink.epochs[1].observations).toMatchObject([{ satellite: 'G08', cn0DbHz: 41 }]);
    expect(sink.tally().skipped).toEqual({});
  });

  it.each([
    ['GLO', 18],
    ['BDT', 14],
    ['GAL', 0],
  ])('dated in %s time are put on GPS time', (scale, aheadS) => {
    const lines = VERSION_3.toSpliced(1, 0, labelled(' '.repeat(48) + scale, 'TIME OF FIRST OBS'));
    expect(decode(lines).epochs[0].time.towS).toBe(116400.25 + aheadS);
  });

  it('are divided by their scale factor', () => {
    const [observation] = decode(VERSION_3.toSpliced(1, 0, labelled('G   10   1 D1C', 'SYS / SCALE FACTOR'))).epochs[0]
      .observations;
    expect(observation).toMatchObject({ dopplerHz: -123.45, cn0DbHz: 44.25 });
  });

  it.each([
    ['3.02', '1X', '2X'],
    ['3.04', '1X', '1X'],
    ['3.04', '1I', '2I'],
  ])('of version %s take BeiDou %s as %s', (version, written, signal) => {
    const lines = [
      first(version, 'O', 'M'),
      labelled(`C    1 D${written}`, 'SYS / # / OBS TYPES'),
      END,
      VERSION_3[6],
      `C06${values(['1.000'])}`,
    ];
    expect(decode(lines).epochs[0].observations[0].signal).toBe(signal);
  });

  it('lose one epoch to a damaged epoch line, and a value to a cut', () => {
    const lines = [...VERSION_3.slice(0, 10), '> 2024 06 2', VERSION_3[7], VERSION_3[6], VERSION_3[7].slice(0, 60)];
    const sink = decode(lines);
    expect(sink.epochs.map(({ observations }) => observations.length)).toEqual([3, 1]);
    expect(sink.epochs[1].observations[0].dopplerHz).toBeNaN();
    expect(sink.tally().skipped['damaged RINEX record'].count).toBe(3);
  });
});

describe('RINEX navigation', () => {
  it.each([
    ['.250000000000D-10', 2.5e-11],
    ['-.25d+01', -2.5],
    ['0.500000000000-269', 5e-270],
    [' 7 ', 7],
    ['', Number.NaN],
    ['1.0x', Number.NaN],
  ])('reads "%s" as %d', (text, value) => expect(fortranNumber(text)).toBe(value));

  it('takes the legacy records of version 4, with touching numbers, on GPS time', () => {
    const sink = decode(NAVIGATION_4);
    expect(sink.ephemerides).toMatchObject([
      {
        satellite: 'C01',
        healthy: true,
        toe: { week: 2320, towS: 122414 },
        toc: { week: 2320, towS: 122414 },
        crsM: -4,
        inclinationRateRadps: -19,
        groupDelayS: -25,
      },
      {
        satellite: 'E11',
        healthy: false,
        toc: { week: 2319, towS: 604200 },
        toe: { week: 2320, towS: 0 },
        groupDelayS: -26,
      },
      {
        satellite: 'R02',
        healthy: true,
        toe: { week: 2320, towS: 123318 },
        channel: -4,
        positionM: [-3000, -7000, -11000],
      },
      { satellite: 'J02', healthy: true },
    ]);
    expect(Object.keys(sink.tally().ignored)).toEqual(['RINEX STO LNAV', 'RINEX EPH CNAV']);
  });

  it('reads files of version 2 that were joined end to end, and skips a record that is cut short', () => {
    const gps = record(' 8 15  7 19  1 59 28.0', 29, { 11: 7168, 24: 0 }, 3);
    const sink = decode([
      ...[first('2', 'NAVIGATION DATA', ''), END, ...gps.slice(0, 5), ...gps],
      ...[first('2.01', 'GLONASS NAV DATA', ''), END, ...record('12 15  7 19  0 15  0.0', 15, { 10: 255 }, 3)],
    ]);
    expect(sink.ephemerides).toMatchObject([
      { satellite: 'G08', toe: { week: 1854, towS: 7168 } },
      { satellite: 'R12', toe: { week: 1854, towS: 917 }, channel: -1 },
    ]);
    expect(sink.tally().skipped['damaged RINEX record'].count).toBe(1);
  });
});

describe('any RINEX file', () => {
  const files = [VERSION_2, VERSION_3, NAVIGATION_4];
  const contents = ({ epochs, ephemerides }) => ({ epochs, ephemerides });

  it('is recognised by its first line, also after a byte-order mark', () => {
    expect([VERSION_3[0], `\uFEFF${VERSION_2[0]}`, '$GPGGA,', 'RINEX VERSION / TYPE'].map(isRinex)).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect(contents(decode(`\uFEFF${VERSION_3.join('\n')}`))).toEqual(contents(decode(VERSION_3)));
  });

  it('reads the same at any chunk size and line ending', () => {
    fc.assert(
      fc.property(
        fc.constantFrom(...files),
        fc.constantFrom('\n', '\r\n', '\r'),
        fc.integer({ min: 1, max: 200 }),
        (lines, ending, chunk) => {
          expect(contents(decode(lines, { ending, chunk }))).toEqual(contents(decode(lines)));
        },
      ),
    );
  });

  it('is read again after damage', () => {
    fc.assert(
      fc.property(
        fc.constantFrom(...files),
        fc.nat(2500),
        fc.nat(2500),
        fc.string({ unit: 'binary' }),
        (lines, cut, resume, junk) => {
          const text = lines.join('\n');
          const whole = decode(text);
          const damaged = decode(`${text.slice(0, cut)}${junk}${text.slice(resume)}\n${text}`);
          const records = ({ epochs, ephemerides }) => [...epochs, ...ephemerides];
          expect(records(damaged).slice(-records(whole).length)).toEqual(records(whole));
        },
      ),
      { numRuns: 300 },
    );
  });

  it.each([
    [[labelled('3.0                 COMPACT RINEX FORMAT', 'CRINEX VERS   / TYPE'), ...VERSION_3], 'crx2rnx'],
    [[first('3.04', 'METEOROLOGICAL DATA', ''), END], 'observation or navigation'],
    [VERSION_3.slice(0, 3), 'END OF HEADER'],
  ])('that cannot be read says why', (lines, advice) => {
    const sink = decode(lines);
    expect([...sink.warnings]).toEqual([expect.stringContaining(advice)]);
    expect(sink.epochs).toEqual([]);
  });
});
