import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LiveHistory } from '../../../electron/session/live-history.ts';
import { TableBuilder } from '../../../shared/math/series/table.ts';
import { COMPASS_COLUMNS } from '../../../shared/model/compass.ts';
import { openWorkstation } from '../../support/open-workstation.ts';
import { fixLine, headingLine } from '../../support/played-device.ts';
import { storedRecording, until } from '../../support/recording-run.ts';

const rowsOf = (events, pick) => events.flatMap(({ update }) => [...(pick(update) ?? [])]);
const headingsOf = (events) => rowsOf(events, (update) => update.compassSamples.headingDeg);
const speedsOf = (events) => rowsOf(events, (update) => update.tracks.receiver?.speedMps);

/** Records the demo for at least this long, from a pause to a pause. */
async function recordedDemo(durationS) {
  const opened = openWorkstation();
  const { api, live, stateWhen } = opened;
  await api.startDemo({ scenario: 'town', speed: 100, restS: 0 });
  await api.controlPlayback({ paused: true });
  const { id, startS } = await api.startRecording({});
  const from = live.length;
  await api.controlPlayback({ paused: false });
  await stateWhen(({ nowS }) => nowS > startS + durationS);
  await api.addMarker('end');
  await api.stopPlayback();
  return { ...opened, id, seen: live.splice(0).slice(from) };
}

test('the demo is labelled as simulated, and is recorded on its own faster clock', async () => {
  const { id, pathOf, seen, state } = await recordedDemo(30);
  const stored = storedRecording(pathOf(id));
  expect(stored).toMatchObject({
    simulated: true,
    state: 'closed',
    properties: { name: expect.stringMatching(/^Simulated/) },
  });
  expect(stored.durationS).toBeGreaterThan(29);
  expect(headingsOf(seen).length / stored.durationS).toBeCloseTo(10, 0);
  expect(seen.at(-1).update.simulated).toBe(true);
  expect(await state()).toMatchObject({ source: 'none', recording: null, playback: null });
});

test('a replay shows what was shown live, and cannot be recorded again', async () => {
  const { api, id, live, seen, stateWhen } = await recordedDemo(30);
  await api.startReplay(id);
  await api.controlPlayback({ speed: 200 });
  const state = await stateWhen(({ playback }) => playback.ended);
  expect(state).toMatchObject({ source: 'replay', simulated: true, markers: [{ note: 'end' }] });
  expect(headingsOf(live)).toEqual(headingsOf(seen));
  expect(speedsOf(live).slice(-100)).toEqual(speedsOf(seen).slice(-100));
  expect(speedsOf(live).length).toBeGreaterThan(100);
  await expect(api.startRecording({})).rejects.toThrow(/^A replay is already/);
});

test('a seek starts a new timeline that leads up to the place, also while paused', async () => {
  const { api, id, live, state } = await recordedDemo(100);
  await api.startReplay(id);
  const before = await state();
  const startS = before.nowS - before.playback.positionS;
  await api.controlPlayback({ paused: true, positionS: 90 });
  const after = () => live.filter(({ timeline }) => timeline > before.timeline);
  await until(() => after().filter(({ nowS }) => Math.abs(nowS - startS - 90) < 1e-3).length > 3);
  const timesS = rowsOf(after(), (update) => update.compassSamples.timeS);
  expect(timesS[0] - startS).toBeCloseTo(30, 0);
  expect(timesS.at(-1) - startS).toBeCloseTo(90, 0);
});

test('an imported log, which has no arrival times, is replayed by the times of its epochs', async () => {
  const { api, workstation, dataFolder, live, stateWhen } = openWorkstation();
  const path = join(dataFolder, 'log.nmea');
  writeFileSync(path, Array.from({ length: 50 }, (_, n) => headingLine(n) + fixLine(10 * n)).join(''));
  const files = workstation.giveFiles([path]).map(({ handle }) => ({ handle }));
  const { recording } = await api.importFiles('job', files, {}, {});
  await api.startReplay(recording.id);
  await api.controlPlayback({ speed: 100 });
  const { playback } = await stateWhen((state) => state.playback.ended);
  expect(playback.durationS).toBeCloseTo(49);
  expect(headingsOf(live)).toEqual(Array.from({ length: 50 }, (_, n) => expect.closeTo(80 + n / 10)));
  expect(speedsOf(live)).toEqual(Array(50).fill(expect.closeTo(10.289)));
});

test('a recording that does not exist, or lies outside the catalogue, is not replayed', async () => {
  const { api } = openWorkstation();
  await expect(api.startReplay('none')).rejects.toThrow('does not exist');
  await expect(api.startReplay('../preferences')).rejects.toThrow(/^There is no recording/);
});

test('the history of a long drive is bounded, and ends with the newest rows', () => {
  const history = new LiveHistory();
  for (let second = 0; second < 8 * 3600; second++) {
    const rows = new TableBuilder(COMPASS_COLUMNS);
    for (let tenth = 0; tenth < 10; tenth++) rows.push({ timeS: 10 * second + tenth });
    history.add({ tracks: {}, compassSource: { name: 'HCHDG' }, compassSamples: rows.toTable(), sky: null });
  }
  const { timeS } = history.merged().compassSamples;
  expect(timeS.length).toBeLessThan(185_000);
  expect([timeS[0], timeS.at(-1)]).toEqual([288_000 - timeS.length, 287_999]);
});
