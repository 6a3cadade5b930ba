import { readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { storeSimulation } from '../../../electron/recorder/store-simulation.ts';
import { readRecordingFile } from '../../../electron/storage/recording-reader.ts';
import { simulateDrive } from '../../../shared/simulation/simulate-drive.ts';
import { flipBit } from '../../support/damaged-recording.ts';
import { openWorkstation } from '../../support/open-workstation.ts';
import { scratchFolder } from '../../support/scratch.ts';

test.each([
  ['cut', (path) => truncateSync(path, statSync(path).size - 4096)],
  ['flipped', (path) => flipBit(path, 8 * readFileSync(path).indexOf('$HCHDG', 60_000))],
])('a %s recording is listed, opened, replayed and copied in the window, and never written to', async (_, damage) => {
  const { api, pathOf, workstation, stateWhen } = openWorkstation();
  const path = pathOf('town');
  storeSimulation(path, 'Town', simulateDrive({ scenario: 'town', durationS: 60 }));
  damage(path);
  const before = readFileSync(path);
  expect(await api.listRecordings()).toMatchObject([{ name: 'Town', problem: null }]);

  const { drive, settings, recording } = await api.openRecording('job', 'town', null);
  expect([recording.damaged, drive.warnings.join()]).toEqual([true, expect.stringContaining('Town is damaged')]);
  expect(drive.tracks.receiver.length + drive.compass.samples.length).toBeGreaterThanOrEqual(900 - 150);
  await api.saveAnalysis('town', {}, settings, null);
  await expect(api.editRecording('town', { name: 'Other' })).rejects.toThrow(/^This recording is damaged/);

  await api.startReplay('town');
  await api.controlPlayback({ speed: 200 });
  await stateWhen(({ playback, notices }) => playback.ended && notices[0]?.message.includes('is damaged'));

  const copy = join(scratchFolder(), 'copy.azdb');
  await api.saveRecordingCopy('job', 'town', workstation.files.allowTarget(copy));
  readRecordingFile(copy, (reader) => reader.verify());
  expect(readFileSync(path).equals(before)).toBe(true);
});
