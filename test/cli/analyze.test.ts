import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { azimuth, azimuthJson } from '../support/command.ts';
import { saveFiles } from '../support/logged-drive.ts';
import { findCorpus } from '../support/prerequisites.ts';
import { scratchFolder } from '../support/scratch.ts';
import { simulatedLog } from '../support/simulated-log.ts';

const within = (value, tolerance) => expect.toSatisfy((actual) => Math.abs(actual - value) <= tolerance);

function simulated(...options) {
  const [log, truth] = ['drive.nmea', 'truth.csv'].map((name) => join(scratchFolder(), name));
  expect(azimuth('simulate', ...options, '-o', log, '--truth', truth).status).toBe(0);
  return { log, truth };
}

test("the paper's test returns the bias, the compass sigma and σv/v that went in", () => {
  const { log } = simulated('paper');
  const result = azimuthJson('analyze', log, '--min-speed', '3', '--bands', '3,7.5,15');
  expect(result).toMatchObject({ simulated: true, biasDeg: within(0.5, 0.06), sigmaMagDeg: within(0.88, 0.01) });
  expect(result.bands).toMatchObject(
    [3.44, 1.72, 0.86].map((deg) => ({ sigmaGnssDeg: within(deg, 0.06 * deg), predictedDeg: within(deg, 0.02 * deg) })),
  );
  expect(azimuth('analyze', log).stdout).toMatch(/\n7\.5 to 15 m\/s +[\d,]+ +10\.0\d +1\.9\d°[\s\S]*SIMULATED/);
});

test('a reference measures the receiver and the compass each by itself', () => {
  const { log, truth } = simulated('paper', '--rest', '30', '--sigma-v', '0.1', '--sigma-mag', '1.5', '--bias', '4');
  const { overall, compass } = azimuthJson('analyze', log, '--reference', truth).reference;
  expect(overall.solvedShare).toBe(1);
  expect(overall.velocityRmsMps).toEqual(within(0.1 * Math.SQRT2, 0.01));
  // Half-way between two samples a heading has 1/√2 of their noise.
  expect(compass).toMatchObject({ biasDeg: within(4, 0.1), rmsDeg: within(1.3, 0.25) });
  expect(azimuth('analyze', log, '--reference', truth).stdout).toMatch(
    /The compass is 1\.\d\d° RMS from the reference/,
  );
});

test('a decimal comma in the declination is read whole', () => {
  const [log] = saveFiles({ log: simulatedLog({ scenario: 'town', restS: 0, durationS: 30 }) });
  expect(azimuthJson('analyze', log, '--declination', '3,5').declinationDeg).toBe(3.5);
});

test.each([
  ['missing', undefined, /does not exist|no such file/i],
  ['empty', '', /is empty/],
  ['unrecognised', 'Dear diary\nToday we drove.\n', /is not recognised/],
  ['without a compass', simulatedLog({ scenario: 'town', restS: 0, durationS: 30 }, 'gnss'), /no compass heading/],
  ['without a receiver', simulatedLog({ scenario: 'town', restS: 0, durationS: 30 }, 'compass'), /no GNSS fixes/],
  ['without movement', simulatedLog({ scenario: 'town', restS: 60, durationS: 30 }), /no movement/],
])('a file that is %s gets one message that names it and says which', (_, content, message) => {
  const [path] = content === undefined ? [join(scratchFolder(), 'drive.log')] : saveFiles({ 'drive.log': content });
  const { status, stdout, stderr } = azimuth('analyze', path);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^azimuth: .*drive\.log.*\n$/);
  expect(stderr).toMatch(message);
});

const corpus = findCorpus();
describe.skipIf(!corpus)('real logs give the figures of their SOURCE.md', () => {
  const at = (path) => join(corpus, 'compass', path);
  const swing = () => [at('boat-taiohae-swing/2010-11-03.Taiohae.nmea'), '--declination', '10', '--min-speed', '1.5'];

  test('the compass swing', () => {
    const result = azimuthJson('analyze', ...swing(), '--refine');
    expect(result).toMatchObject({ pairs: 455, biasDeg: within(6.1, 0.1), rmsDeg: within(10.1, 0.1) });
    expect(result.refined.latencyS).toEqual(within(7.6, 1));
    expect(result.refined.rmsDeg).toBeLessThanOrEqual(2.1);
    expect(result.refined.heldOutRmsDeg).toBeLessThanOrEqual(3);
  });

  test('a profile saved from the swing gives the refined figure again', () => {
    const profile = join(scratchFolder(), 'yacht.json');
    const { refined } = azimuthJson('analyze', ...swing(), '--refine', '--save-profile', profile);
    expect(JSON.parse(readFileSync(profile, 'utf8')).name).toBe('yacht');
    const again = azimuthJson('analyze', ...swing(), '--profile', profile);
    expect(again.rmsDeg).toBeCloseTo(refined.rmsDeg, 2);
    expect(again.warnings.join()).toMatch(/"yacht" is in doubt/);
  });

  test('a straight course, which is given no deviation curve', () => {
    const result = azimuthJson(
      'analyze',
      at('boat-zeus-ijsselmeer/bundg_zeus_9.log'),
      '--declination',
      '0',
      '--refine',
    );
    expect(result).toMatchObject({
      biasDeg: within(0.15, 0.3),
      rmsDeg: within(3.95, 0.3),
      refined: { deviation: null },
    });
  });

  test('circles with strong iron', () => {
    const tables = ['gps', 'imu'].map((part) => at(`car-circles-vn100/circle_data_0_${part}.csv`));
    const result = azimuthJson('analyze', ...tables, '--heading', 'field', '--min-speed', '2', '--refine');
    expect(result.rmsDeg).toEqual(within(60, 10));
    expect(result.refined.rmsDeg).toBeLessThanOrEqual(2);
    expect(result.mounting.facing).toBe('backward');
  });

  test.each(['--no-refine', '--refine'])(
    'a phone in a field five times too strong is a bad compass, with %s',
    (flag) => {
      const { verdict } = azimuthJson('analyze', at('car-phone-sensorlogger/2023-08-09_16-37-41.csv'), flag);
      expect(verdict.kind).toBe('bad-compass');
    },
  );

  test('a phone trip is calibrated better with its field averaged, and better again without its disturbances', () => {
    const trip = [at('car-phone-sensorlogger/2025-03-01_16-46-39.csv'), '--include', ':3300', '--min-speed', '3'];
    const { pairs, calibrated, allSamples } = azimuthJson('analyze', ...trip, '--exclude-disturbed');
    expect(allSamples.heldOutRmsDeg).toBeLessThan(7.2);
    expect(calibrated.heldOutRmsDeg).toBeLessThan(6.3);
    expect(pairs / allSamples.pairs).toBeGreaterThan(0.85);
  });

  test.each([
    ['boat-taiohae-swing/2010-11-03.Taiohae.nmea', /^Calibrate this compass.*\nIn doubt.*\nIIVHW is an echo of IIHDG/],
    ['boat-zeus-ijsselmeer/bundg_zeus_9.log', /^Drive a slow, full circle.*SDVHW is an echo of SDHDG/s],
    ['car-phone-sensorlogger/2025-03-01_16-46-39.csv', /^Fix the sensor firmly.* at 17:42:\d\d/],
    ['../logs/n2k-two-compasses/triton-engine-setup.all', /^Repeat the test in flat water.*\nTrust N2K/s],
  ])('the answer on %s fits on a screen, and says first what to do', (file, lead) => {
    const { stdout, stderr } = azimuth('analyze', at(file));
    expect(stdout).toMatch(lead);
    expect(stdout.trimEnd().split('\n').length).toBeLessThanOrEqual(25);
    expect(stderr.match(/^warning/gm)?.length ?? 0).toBeLessThanOrEqual(3);
  });

  test('--details adds the paper, and the mean difference is not called the mounting bias', () => {
    const { stdout } = azimuth('analyze', ...swing(), '--details');
    expect(stdout).toMatch(/\nMounting bias +0\.[3-7]\d°[\s\S]*\nMean difference +6\.11°[\s\S]*The paper's figures/);
  });

  test('a moored boat', () => {
    expect(azimuthJson('calibrate', at('stationary-moored-boats/gofree-merrimac.log'))).toMatchObject({
      samples: 1375,
      meanDeg: within(181.87, 0.005),
      sigmaMagDeg: within(0.1051, 0.0005),
      driftDeg: within(0.19, 0.005),
    });
  });

  test('two compasses under one name are not blended', () => {
    const { sigmaMagDeg, warnings } = azimuthJson('calibrate', at('stationary-moored-boats/la.reveuse.01.nmea'));
    expect(sigmaMagDeg).toEqual(within(0.0212, 0.001));
    expect(warnings.join()).toMatch(/HCHDG #2/);
  });
});
