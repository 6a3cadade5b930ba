import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { storeSimulation } from '../../../electron/recorder/store-simulation.ts';
import { simulateDrive } from '../../../shared/simulation/simulate-drive.ts';
import { openWorkstation } from '../../support/open-workstation.ts';
import { fixLine } from '../../support/played-device.ts';
import { storedRecording } from '../../support/recording-run.ts';
import { scratchFolder } from '../../support/scratch.ts';

const lines = (count, lineOf) => Array.from({ length: count }, (_, n) => lineOf(n)).join('');
const LOG = lines(601, fixLine);
const UNDATED = `time,lat,lon,speed,course\n${lines(900, (n) => `${n},48.1,${11.5 + n * 1.3e-4},10,90\n`)}`;

function openDesk() {
  const opened = openWorkstation();
  const folder = scratchFolder();
  const file = (name, content) => {
    writeFileSync(join(folder, name), content);
    return { handle: opened.workstation.giveFiles([join(folder, name)])[0].handle };
  };
  return { ...opened, file };
}

test('an undated file does not stretch a recording over the years, and can be removed again', async () => {
  const { api, file, pathOf } = openDesk();
  const before = await api.importFiles('job', [file('drive.nmea', LOG)], {}, {});
  const { id } = before.recording;
  const { recording } = await api.addFilesToRecording('job', id, [file('undated.csv', UNDATED)]);
  expect(recording.durationS).toBeLessThan(1000);
  expect(recording.files.map(({ name }) => name)).toEqual(['drive.nmea', 'undated.csv']);

  const after = await api.removeFileFromRecording('job', id, recording.files[1].stream);
  expect(after).toMatchObject({ epochs: 601, recording: { durationS: 60, startUtcS: before.recording.startUtcS } });
  expect(storedRecording(pathOf(id)).streams.map(({ bytes }) => bytes.toString())).toEqual([LOG]);
  await expect(api.removeFileFromRecording('job', id, 0)).rejects.toThrow(/^drive.nmea is all that/);
});

test('what a port sent cannot be removed', async () => {
  const { api, pathOf } = openDesk();
  storeSimulation(pathOf('town'), 'Town', simulateDrive({ scenario: 'town', durationS: 5 }));
  await expect(api.removeFileFromRecording('job', 'town', 0)).rejects.toThrow(/^That is no file/);
});

test('markers are added to an imported drive at its own times, edited and deleted', async () => {
  const { api, file } = openDesk();
  const { id, startUtcS } = (await api.importFiles('job', [file('drive.nmea', LOG)], {}, {})).recording;
  const [late, early, wrong] = [
    await api.addRecordingMarker(id, startUtcS + 30, ''),
    await api.addRecordingMarker(id, startUtcS + 10, 'tram'),
    await api.addRecordingMarker(id, startUtcS + 20, 'slip'),
  ];
  await api.editRecordingMarker(id, late, 'bridge');
  await api.deleteRecordingMarker(id, wrong);
  expect((await api.openRecording('job', id, null)).drive.markers).toEqual([
    { id: early, timeS: startUtcS + 10, note: 'tram' },
    { id: late, timeS: startUtcS + 30, note: 'bridge' },
  ]);
  await expect(api.editRecordingMarker(id, wrong, '')).rejects.toThrow(/^That marker is no longer/);
});

test('a marker gets its note, or goes, while recording, after the stop and in a replay', async () => {
  const { api, state, stateWhen, pathOf } = openDesk();
  await api.startDemo({ scenario: 'town', speed: 5 });
  const { id } = await api.startRecording({});
  await stateWhen(({ recording }) => recording.bytes > 5000);
  const [first, second, third, fourth] = await Promise.all([0, 1, 2, 3].map(() => api.addMarker('')));
  await api.deleteMarker(first.id);
  await api.stopRecording();
  await api.editMarker(second.id, 'after the stop');
  await api.startReplay(id);
  await api.editMarker(third.id, 'in the replay');
  await api.deleteMarker(fourth.id);
  const notes = ['after the stop', 'in the replay'];
  expect(await state()).toMatchObject({ markersOf: id, markers: notes.map((note) => ({ note })) });
  expect(storedRecording(pathOf(id)).eventsOf('marker')).toMatchObject(notes.map((text) => ({ text })));
});
