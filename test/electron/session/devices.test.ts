import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { watchPorts } from '../../../electron/session/port-watch.ts';
import { blankProfile } from '../../../shared/compass/profile/profile.ts';
import { StreamDecoder } from '../../../shared/decode/protocols/stream/stream-decoder.ts';
import { usbEntry } from '../../support/device-bench.ts';
import { openWorkstation } from '../../support/open-workstation.ts';
import { fixLine, headingLine, playedDevice } from '../../support/played-device.ts';
import { findProgram } from '../../support/prerequisites.ts';
import { startRecord, storedRecording, until } from '../../support/recording-run.ts';
import { scratchFolder } from '../../support/scratch.ts';

afterEach(() => vi.restoreAllMocks());

async function recording(dataFolder = scratchFolder()) {
  const keepAwake = vi.fn();
  const opened = openWorkstation(dataFolder, { keepAwake });
  const [gnss, compass] = [await playedDevice(dataFolder, 'a'), await playedDevice(dataFolder, 'b')];
  for (const { path } of [gnss, compass]) await opened.api.connectLink({ port: path, baud: 9600 });
  const { id } = await opened.api.startRecording({ name: 'Run 1', settings: { declinationDeg: 3.5 } });
  gnss.play(fixLine, 100);
  compass.play(headingLine);
  const stored = () => storedRecording(opened.pathOf(id));
  const allArrives = async () => {
    await until(() => gnss.sent && compass.sent);
    for (const device of [gnss, compass]) device.pause();
    const texts = () => stored().streams.map(({ bytes }) => bytes.toString());
    await until(() => texts().join() === [gnss.sent, compass.sent].join());
  };
  return { ...opened, gnss, compass, keepAwake, stored, allArrives };
}

const headingsOf = (events) => events.flatMap(({ update }) => [...update.compassSamples.headingDeg]);

describe.skipIf(!findProgram('socat'))('a recording made through the window', () => {
  test('keeps the bytes, detected roles, markers and calibration, and blocks sleep while it runs', async () => {
    const { api, workstation, live, keepAwake, stored, allArrives, stateWhen } = await recording();
    expect(workstation.isRecording()).toBe(true);
    await stateWhen(({ links }) => links.every(({ health }) => health === 'ok'));
    const marker = await api.addMarker('');
    await api.editMarker(marker.id, 'bridge');
    await api.describeRecording({ settings: { declinationDeg: 3.5, profile: blankProfile('Van') } });
    await until(() => live.some(({ update }) => update.tracks.receiver?.azimuthDeg[0] === 90));
    await allArrives();
    expect(keepAwake.mock.calls).toEqual([[true]]);
    const { startS } = await api.stopRecording();
    expect(keepAwake.mock.calls).toEqual([[true], [false]]);
    expect(workstation.isRecording()).toBe(false);
    expect(stored()).toMatchObject({
      state: 'closed',
      properties: { name: 'Run 1', settings: { declinationDeg: 3.5, profile: { name: 'Van' } } },
      streams: [{ role: 'gnss' }, { role: 'compass' }],
    });
    expect(stored().eventsOf('marker')).toMatchObject([{ startS: marker.timeS - startS, text: 'bridge' }]);
  });

  test('goes on through a reload, and the new window gets every sample once', async () => {
    const { api, live, compass, allArrives } = await recording();
    await until(() => headingsOf(live).length > 3);
    const { state, history } = await api.sessionSnapshot();
    expect(state).toMatchObject({ source: 'devices', recording: { name: 'Run 1' } });
    await until(() => headingsOf(live).length > headingsOf([history]).length + 3);
    await allArrives();
    const sentDeg = [...compass.sent.matchAll(/HDM,([\d.]+)/g)].map(([, text]) => Number(text));
    await until(() => headingsOf(live).length === sentDeg.length);
    expect(headingsOf([history, ...live.filter(({ sequence }) => sequence > history.sequence)])).toEqual(sentDeg);
  });

  test('loses no byte to a decoder that throws, or to a window that does', async () => {
    const { workstation, allArrives, stateWhen } = await recording();
    vi.spyOn(StreamDecoder.prototype, 'push').mockImplementation(() => {
      throw new Error('decoder bug');
    });
    const unsubscribe = workstation.subscribe(() => {
      throw new Error('window gone');
    });
    const { notices } = await stateWhen((state) => state.notices.length > 0 && state.links[0].errors > 3);
    expect(notices).toMatchObject([{ message: expect.stringContaining('still recorded') }]);
    await allArrives();
    unsubscribe();
  });

  test('reopens its ports when the computer wakes, and marks the break', async () => {
    const { workstation, stored, stateWhen } = await recording();
    await until(() => stored().textOf('gnss') && stored().textOf('compass'));
    workstation.resume();
    await stateWhen(({ gaps }) => gaps.length === 2 && gaps.every(({ endS, startS }) => endS > startS));
    await until(() => stored().streams.every(({ chunks }) => chunks.slice(1).some(({ afterBreak }) => afterBreak)));
    expect(stored().eventsOf('gap')).toMatchObject([{ text: 'sleep' }, { text: 'sleep' }]);
  });

  test('has the same times after a step of the host clock', async () => {
    const { api, stored, allArrives } = await recording();
    await until(() => stored().textOf('gnss'));
    const realNow = Date.now;
    vi.spyOn(Date, 'now').mockImplementation(() => realNow() - 3_600_000);
    await until(() => stored().streams[0].chunks.at(-1).wallS < stored().startUtcS);
    await allArrives();
    await api.stopRecording();
    const timesS = stored().streams[0].chunks.map(({ elapsedS }) => elapsedS);
    expect(timesS).toEqual([...new Set(timesS)].sort((a, b) => a - b));
    expect(Number(stored().eventsOf('clock-step')[0].text)).toBeCloseTo(-3600, 0);
  });

  test('keeps a port in one stream when the user disconnects and connects it, and ends cleanly on quit', async () => {
    const { api, workstation, gnss, stored } = await recording();
    await until(() => stored().textOf('gnss'));
    await api.disconnectLink(gnss.path);
    await api.connectLink({ port: gnss.path });
    await expect(api.startDemo({ scenario: 'town', speed: 1 })).rejects.toThrow(/^A recording is running/);
    await until(() =>
      stored()
        .streams[0].chunks.slice(1)
        .some(({ afterBreak }) => afterBreak),
    );
    const monitor = await api.readMonitor(gnss.path);
    expect(gnss.sent).toContain(Buffer.from(monitor.bytes).toString());
    await workstation.close();
    expect(stored()).toMatchObject({ state: 'closed', streams: [{ role: 'gnss' }, {}] });
    expect(stored().eventsOf('gap')).toMatchObject([{ text: 'disconnected', endS: expect.any(Number) }]);
  });

  test('works with a damaged preferences file, which is left untouched', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'preferences.sqlite'), 'rubbish');
    const { api, allArrives } = await recording(folder);
    await allArrives();
    await expect(api.listProfiles()).rejects.toThrow('preferences.sqlite is not');
    expect(readFileSync(join(folder, 'preferences.sqlite'), 'utf8')).toBe('rubbish');
  });

  test('is recovered at the start after a kill, which says so once, and not while it still runs', async () => {
    const first = openWorkstation();
    const gnss = await playedDevice(first.dataFolder, 'a');
    const run = startRecord(['--gnss', gnss.path, '--db', first.pathOf('killed'), '--name', 'Run 2']);
    await run.ready();
    const noticesAtStart = async () => (await openWorkstation(first.dataFolder).state()).notices;
    const whileRunning = await noticesAtStart();
    await run.stop('SIGKILL');
    expect(whileRunning).toEqual([]);
    expect(await noticesAtStart()).toMatchObject([
      { kind: 'recovered', recordingId: 'killed', message: expect.stringContaining('"Run 2" was interrupted') },
    ]);
    expect(await noticesAtStart()).toEqual([]);
  });
});

test('a port that fails to open leaves no source, and nothing to record', async () => {
  const { api, state, dataFolder } = openWorkstation();
  await expect(api.connectLink({ port: join(dataFolder, 'none') })).rejects.toThrow('does not exist');
  expect((await state()).source).toBe('none');
  await expect(api.startRecording({})).rejects.toThrow(/^There is nothing to record/);
});

test('a port that is plugged in is announced', async () => {
  const usb = [];
  const onChange = vi.fn();
  const watch = watchPorts(async () => usb, { recall: () => undefined }, onChange);
  expect(await watch.list()).toEqual([]);
  usb.push(usbEntry('COM7', 'A1'));
  await until(() => onChange.mock.calls.length > 0);
  watch.close();
  expect(onChange.mock.calls).toEqual([[[{ ...usb[0], remembered: null }]]]);
});

test('profiles and preferences outlast a restart', async () => {
  const { api, dataFolder, workstation } = openWorkstation();
  for (const name of ['van', 'Boat', 'Old']) await api.saveProfile(blankProfile(name));
  await api.saveProfile({ ...blankProfile('van'), biasDeg: 2 });
  await api.deleteProfile('Old');
  await api.savePreference('plan', { legsMps: [5, 10] });
  await api.savePreference('theme', 'dark');
  await api.savePreference('theme', null);
  await workstation.close();
  const later = openWorkstation(dataFolder).api;
  expect(await later.listProfiles()).toMatchObject([{ name: 'Boat' }, { name: 'van', biasDeg: 2 }]);
  expect(await later.readPreferences()).toEqual({ plan: { legsMps: [5, 10] } });
});
