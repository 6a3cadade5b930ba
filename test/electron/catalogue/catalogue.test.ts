import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { storeSimulation } from '../../../electron/recorder/store-simulation.ts';
import { changeRecordingFile } from '../../../electron/storage/recording-writer.ts';
import { analysisSettings } from '../../../shared/analysis/types/settings.ts';
import { simulateDrive } from '../../../shared/simulation/simulate-drive.ts';
import { logBytes } from '../../../shared/simulation/simulation-files.ts';
import { openWorkstation } from '../../support/open-workstation.ts';
import { findCorpus } from '../../support/prerequisites.ts';
import { scratchFolder } from '../../support/scratch.ts';

const START_UTC_S = Date.UTC(2024, 2, 15, 12) / 1000;
const simulation = (durationS = 200) =>
  simulateDrive({ scenario: 'town', startUtcS: START_UTC_S, restS: 5, durationS });
const LOG = Buffer.concat([...logBytes(simulation())]);
const SHEET = 'when,v,cog,hdg\n1,36,90,88\n2,36,91,89\n3,36,92,90\n';

function openCatalogue() {
  const opened = openWorkstation();
  const folder = scratchFolder();
  const give = (path) => ({ handle: opened.workstation.giveFiles([path])[0].handle });
  return {
    ...opened,
    give,
    folder,
    file(name, content) {
      writeFileSync(join(folder, name), content);
      return give(join(folder, name));
    },
    target: (name) => [opened.workstation.files.allowTarget(join(folder, name)), join(folder, name)],
    stored: () => readdirSync(join(opened.dataFolder, 'recordings')),
  };
}

test('an imported log is listed with its date, and gives back the very bytes', async () => {
  const { api, file, target } = openCatalogue();
  const packed = gzipSync(LOG);
  const outcome = await api.importFiles('job', [file('drive.gz', packed)], { vehicle: 'Van' }, {});
  expect(outcome.epochs).toBe(LOG.toString().match(/RMC/g).length);
  expect(outcome.tally.read['NMEA RMC']).toBe(outcome.epochs);
  const [entry] = await api.listRecordings();
  expect(entry).toMatchObject({ name: 'drive.gz', vehicle: 'Van', simulated: true, problem: null });
  expect(entry.startUtcS).toBeCloseTo(START_UTC_S, -1);
  expect(entry.durationS).toBeCloseTo(200, -1);
  const [handle, path] = target('raw');
  await api.saveExport('job', entry.id, { choices: {}, settings: {}, format: 'raw' }, handle);
  expect(readFileSync(path).equals(packed)).toBe(true);
});

test('a refused or cancelled import leaves nothing behind', async () => {
  const { api, file, stored, workstation } = openCatalogue();
  const files = [file('drive.nmea', LOG), file('notes.txt', 'Dear reader, there is nothing here.\n')];
  await expect(api.importFiles('refused', files, {}, {})).rejects.toThrow(/^notes.txt is not recognised/);
  const long = file('long.nmea', Buffer.concat(Array(200).fill(LOG)));
  workstation.subscribe(
    (name, { step } = {}) => name === 'jobProgress' && step === 'Decoding' && api.cancelJob('long'),
  );
  await expect(api.importFiles('long', [long], {}, {})).rejects.toThrow(/^Cancelled/);
  expect(stored()).toEqual([]);
});

test('a drive comes from the cache, and is rebuilt when that is damaged or its choices change', async () => {
  const { api, file, dataFolder } = openCatalogue();
  const { recording } = await api.importFiles('job', [file('drive.nmea', LOG)], {}, {});
  const cache = join(dataFolder, 'cache', `${recording.id}.drive`);
  const written = statSync(cache).ino;
  const { drive } = await api.openRecording('job', recording.id, null);
  expect(statSync(cache).ino).toBe(written);
  writeFileSync(cache, readFileSync(cache).fill(7, 5000, 6000));
  expect((await api.openRecording('job', recording.id, null)).drive).toEqual(drive);
  const shifted = await api.openRecording('job', recording.id, { compassOffsetS: 2 });
  expect(shifted.drive.compass.samples.timeS[50]).toBeCloseTo(drive.compass.samples.timeS[50] + 2, 5);
});

test('a drive that was decoded for the window is cached whole, and deleting it leaves no cache behind', async () => {
  const { api, file, dataFolder } = openCatalogue();
  const log = Buffer.concat([...logBytes(simulation(600))]);
  const { id } = (await api.importFiles('job', [file('drive.nmea', log)], {}, {})).recording;
  const cache = join(dataFolder, 'cache', `${id}.drive`);
  rmSync(cache);
  const { drive } = await api.openRecording('job', id, null);
  await expect.poll(() => existsSync(cache)).toBe(true);
  const written = statSync(cache).ino;
  expect((await api.openRecording('job', id, null)).drive).toEqual(drive);
  expect(statSync(cache).ino).toBe(written);
  const whole = readFileSync(cache);
  for (const damaged of [
    whole.subarray(0, -800),
    Buffer.from(whole).fill(7, whole.length - 9000, whole.length - 8000),
  ]) {
    writeFileSync(cache, damaged);
    expect((await api.openRecording('job', id, null)).drive).toEqual(drive);
    await expect.poll(() => readFileSync(cache).equals(whole)).toBe(true);
  }
  await api.openRecording('job', id, { compassOffsetS: 2 });
  await api.deleteRecording(id);
  expect(readdirSync(join(dataFolder, 'cache'))).toEqual([]);
});

test("a saved copy opens in a colleague's catalogue with its notes, settings and result", async () => {
  const mine = openCatalogue();
  const { recording } = await mine.api.importFiles('job', [mine.file('drive.nmea', LOG)], {}, {});
  const result = { pairs: 12, biasDeg: 0.5, rmsDeg: 2, verdict: 'Good.' };
  await mine.api.editRecording(recording.id, { name: 'Ring road', notes: '=1+1 <b>' });
  await mine.api.saveAnalysis(recording.id, { compassOffsetS: 1 }, { minSpeedMps: 4 }, result);
  const [handle, path] = mine.target('copy.azdb');
  await mine.api.saveRecordingCopy('job', recording.id, handle);
  expect(readdirSync(mine.folder).sort()).toEqual(['copy.azdb', 'drive.nmea']);

  const theirs = openCatalogue();
  expect((await theirs.api.inspectFile(theirs.give(path))).format).toBe('recording');
  const { recording: copy } = await theirs.api.importFiles('job', [theirs.give(path)], {}, {});
  expect(copy).toMatchObject({ name: 'Ring road', notes: '=1+1 <b>', result });
  const opened = await theirs.api.openRecording('job', copy.id, null);
  expect(opened.settings).toEqual(analysisSettings({ minSpeedMps: 4 }));
  expect(opened.choices).toEqual({ compassOffsetS: 1 });
  expect(opened.drive).toEqual((await mine.api.openRecording('job', recording.id, null)).drive);
});

test('a file of two recordings becomes two in the catalogue, and each can be deleted', async () => {
  const { api, give, folder, stored, dataFolder } = openCatalogue();
  const path = join(folder, 'day.azdb');
  storeSimulation(path, 'Morning', simulation(20));
  changeRecordingFile(path, (writer) => {
    const id = writer.addRecording({
      startUtcS: 1,
      state: 'closed',
      simulated: false,
      properties: { name: 'Evening' },
    });
    writer.addFile(id, { name: 'log', options: {} }, [LOG]);
  });
  await api.importFiles('job', [give(path)], {}, {});
  const entries = await api.listRecordings();
  expect(entries.map(({ name }) => name).sort()).toEqual(['Evening', 'Morning']);
  for (const { id } of entries) await api.deleteRecording(id);
  expect([...stored(), ...readdirSync(join(dataFolder, 'cache'))]).toEqual([]);
  await expect(api.openRecording('job', entries[0].id, null)).rejects.toThrow(/^That recording is no longer/);
  expect(existsSync(path)).toBe(true);
});

test('a drive keeps the settings that it was recorded with', async () => {
  const { api, pathOf } = openCatalogue();
  storeSimulation(pathOf('drive'), 'Morning', simulation(20));
  changeRecordingFile(pathOf('drive'), (writer) => writer.setProperties(1, { settings: { declinationDeg: 3 } }));
  for (const declinationDeg of [4, 5]) await api.saveAnalysis('drive', {}, { declinationDeg }, null);
  const { settings, recordedSettings } = await api.openRecording('job', 'drive', null);
  expect([settings.declinationDeg, recordedSettings.declinationDeg]).toEqual([5, 3]);
});

test('a damaged file is listed with its problem beside the good ones', async () => {
  const { api, file, pathOf } = openCatalogue();
  await api.importFiles('job', [file('drive.nmea', LOG)], {}, {});
  writeFileSync(pathOf('broken'), 'not a database');
  const problems = Object.fromEntries((await api.listRecordings()).map(({ name, problem }) => [name, problem]));
  expect(problems).toEqual({ 'drive.nmea': null, broken: expect.stringContaining('broken.azdb') });
});

test('a corrected mapping is saved, and serves the next table with those columns', async () => {
  const { api, file } = openCatalogue();
  const first = await api.inspectFile(file('monday.csv', SHEET));
  expect(first.table.rows[0]).toEqual(['1', '36', '90', '88']);
  const answer = first.table.questions[0].answers.find(({ label }) => label === 'km/h');
  await api.saveMapping('Our sheet', { columns: { ...answer.mapping.columns, time: { column: 'when' } } });

  const second = file('tuesday.csv', SHEET);
  expect(await api.inspectFile(second)).toMatchObject({ savedMapping: 'Our sheet', table: { questions: [] } });
  const { recording } = await api.importFiles('job', [second], {}, {});
  await api.deleteMapping('Our sheet');
  const { drive } = await api.openRecording('job', recording.id, { weekRollovers: 0 });
  expect([...drive.tracks.receiver.speedMps]).toEqual([10, 10, 10]);
  expect([...drive.tracks.receiver.timeS]).toEqual([1, 2, 3]);
});

test('a report is written in a worker', async () => {
  const { api, file, target } = openCatalogue();
  const { recording } = await api.importFiles('job', [file('drive.nmea', LOG)], { name: 'Ring road' }, {});
  const [handle, path] = target('report.html');
  await api.saveReport('job', recording.id, { choices: {}, settings: {}, format: 'html' }, handle);
  expect(readFileSync(path, 'utf8')).toContain('Ring road');
});

const corpus = findCorpus();
describe.skipIf(!corpus)('with real recordings', () => {
  test('a navigation file added later lets the observations be solved', async () => {
    const { api, give } = openCatalogue();
    const real = (name) => give(join(corpus, 'raw/static-rinex2-austin', name));
    const { recording } = await api.importFiles('job', [real('arlm200a.15o')], {}, {});
    expect((await api.openRecording('job', recording.id, null)).drive.tracks.doppler).toBeUndefined();
    const outcome = await api.addFilesToRecording('job', recording.id, [real('arlm200a.15n')]);
    expect(outcome.recording.streams).toEqual(['arlm200a.15o', 'arlm200a.15n']);
    expect((await api.openRecording('job', recording.id, null)).drive.tracks.doppler.length).toBeGreaterThan(100);
  });
});
