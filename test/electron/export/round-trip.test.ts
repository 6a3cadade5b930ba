import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { writeExport } from '../../../electron/export/write-export.ts';
import { openInputs } from '../../../electron/import/open-inputs.ts';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { analyzeDrive } from '../../../shared/output/answer/analyze-drive.ts';
import { findCorpus, findProgram } from '../../support/prerequisites.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { simulatedLog } from '../../support/simulated-log.ts';

const corpus = findCorpus();

async function open(paths, chosen = {}) {
  const inputs = await openInputs(paths);
  return {
    inputs,
    drive: buildDrive(inputs),
    choices: {},
    settings: analysisSettings({ ...inputs[0].settings, ...chosen }),
  };
}

function logFile(options) {
  const path = join(scratchFolder(), 'drive.log');
  writeFileSync(path, simulatedLog({ scenario: 'town', durationS: 300, ...options }));
  return path;
}

function figures({ drive, settings }) {
  const { epochs, pairs, declination, biasDeg, rmsDeg, bands } = analyzeDrive(drive, settings);
  const byBand = bands.flatMap((band) => [band.pairs, band.rmsDeg, band.sigmaGnssDeg, band.predictedDeg]);
  return [Number(drive.simulated), epochs, pairs, declination.appliedDeg, biasDeg, rmsDeg, ...byBand];
}

async function expectSameAgain(paths, chosen, decimalComma = false) {
  const original = await open(paths, chosen);
  const csv = join(scratchFolder(), 'export.csv');
  writeExport(csv, original, { format: 'csv', decimalComma });
  const near = (value) => (Number.isNaN(value) ? value : expect.closeTo(value, 2));
  expect(figures(await open([csv], chosen))).toEqual(figures(original).map(near));
}

describe('our CSV imports again to the same result', () => {
  it.each([
    ['a magnetic heading', {}, {}, false],
    ['decimal commas', {}, {}, true],
    ['a receiver that states its sigma', { gnssFormat: 'ubx' }, {}, false],
    ['a heading from the field', { compassFormat: 'vectornav' }, { heading: 'field' }, true],
    ['raw measurements', { gnssFormat: 'raw', gnssRateHz: 1, durationS: 200 }, {}, false],
  ])('with %s', (_, simulation, chosen, decimalComma) => expectSameAgain([logFile(simulation)], chosen, decimalComma));

  it.skipIf(!corpus).each([
    [['boat-taiohae-swing/2010-11-03.Taiohae.nmea'], { declinationDeg: 10, minSpeedMps: 1.5 }],
    [['boat-taiohae-swing/2010-11-03.Taiohae.nmea'], {}],
    [['car-phone-sensorlogger/2025-03-01_16-46-39.csv'], {}],
  ])('for the real %s', (files, chosen) =>
    expectSameAgain(
      files.map((file) => join(corpus, 'compass', file)),
      chosen,
    ),
  );
});

describe.skipIf(!findProgram('gpsbabel'))('gpsbabel', () => {
  it.each(['gpx', 'kml'])('reads every epoch of our %s', async (format) => {
    const opened = await open([logFile({ gnssRateHz: 1 })]);
    const path = join(scratchFolder(), `track.${format}`);
    writeExport(path, opened, { format });
    const table = execFileSync('gpsbabel', ['-t', '-i', format, '-f', path, '-o', 'unicsv,utc=0', '-F', '-']);
    const points = Papa.parse(table.toString(), { header: true, skipEmptyLines: true }).data;
    const track = opened.drive.tracks.receiver;
    expect(points).toHaveLength(300);
    const { Latitude, Longitude, Date: date, Time } = points[250];
    expect(Number(Latitude)).toBeCloseTo(track.latDeg[250], 5);
    expect(Number(Longitude)).toBeCloseTo(track.lonDeg[250], 5);
    expect(Date.parse(`${date} ${Time} UTC`) / 1000).toBe(track.timeS[250]);
  });
});
