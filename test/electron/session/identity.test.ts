import { describe, expect, test } from 'vitest';
import { changeRecordingFile } from '../../../electron/storage/recording-writer.ts';
import { LiveDecoder } from '../../../shared/drive/live/live-decoder.ts';
import { openWorkstation } from '../../support/open-workstation.ts';
import { headingLine, playedDevice } from '../../support/played-device.ts';
import { findProgram } from '../../support/prerequisites.ts';
import { storedRecording, until } from '../../support/recording-run.ts';

/** Two compasses, of which the second is clicked, in a running recording. */
async function twoCompasses() {
  const opened = openWorkstation();
  const { api } = opened;
  const [a, b] = [await playedDevice(opened.dataFolder, 'a'), await playedDevice(opened.dataFolder, 'b')];
  for (const device of [a, b]) {
    await api.connectLink({ port: device.path, baud: 9600 });
    device.play(headingLine, 20);
  }
  const rows = async () => {
    const { compassSource, otherCompasses = [] } = (await api.sessionSnapshot()).history?.update ?? {};
    return [compassSource?.name, ...otherCompasses.map(({ source }) => source.name)].join();
  };
  await api.setLiveOptions({ compass: 'HCHDM (b)' });
  const { id } = await api.startRecording({});
  await until(() => storedRecording(opened.pathOf(id)).streams.every(({ chunks }) => chunks.length > 3));
  const shows = (names) => until(async () => (await rows()) === names);
  await shows('HCHDM (b),HCHDM (a)');
  return { ...opened, a, b, id, shows };
}

describe.skipIf(!findProgram('socat'))('a chosen compass', () => {
  test('stays chosen when the ports are named, or swap their names, and leaves no dead row', async () => {
    const { api, state, a, b, id, shows } = await twoCompasses();
    await api.changeLink({ port: b.path, name: 'rear (old)' });
    await shows('HCHDM (rear (old)),HCHDM (a)');
    await api.changeLink({ port: a.path, name: 'b' });
    await api.changeLink({ port: b.path, name: 'a' });
    await shows('HCHDM (a),HCHDM (b)');
    expect(await state()).toMatchObject({ liveOptions: { compass: 'HCHDM (a)' }, sourcesVersion: 3 });
    await expect(api.changeLink({ port: a.path, name: 'A' })).rejects.toThrow('Give each port its own name');
    await api.stopRecording();
    expect((await api.openRecording('job', id, null)).choices).toEqual({ compass: 'HCHDM (a)' });
  });

  test('gives way on Live when it is disconnected, and stays the choice of its recording', async () => {
    const { api, state, b, id, shows } = await twoCompasses();
    await api.disconnectLink(b.path);
    await shows('HCHDM (a)');
    expect((await state()).liveOptions).toEqual({ compass: 'HCHDM (b)' });
    await api.stopRecording();
    expect((await state()).liveOptions).toEqual({});
    expect((await api.openRecording('job', id, null)).drive.compass.source.name).toBe('HCHDM (b)');
  });

  test('is found under the name that an earlier release stored, or else replaced with a warning', async () => {
    const { api, b, id, pathOf } = await twoCompasses();
    await api.changeLink({ port: b.path, name: 'rear' });
    await api.stopRecording();
    const openedWith = async (compass) => {
      changeRecordingFile(pathOf(id), (writer) => writer.setProperties(1, { choices: { compass } }));
      return (await api.openRecording('job', id, null)).drive;
    };
    expect((await openedWith('HCHDM (b)')).compass.source.name).toBe('HCHDM (rear)');
    expect((await openedWith('HCHDM (c)')).warnings[0]).toMatch(/^"HCHDM \(c\)" was chosen .* is used instead/);
    await expect(api.openRecording('job', id, { compass: 'typo' })).rejects.toThrow('There is no compass "typo"');
  });
});

test('with none chosen, the first compass takes over again after its dropout', () => {
  const decoder = new LiveDecoder({ streams: [{ label: 'a' }, { label: 'b' }] });
  const chartedAt = (timeS, streams) => {
    for (const stream of streams) decoder.push(stream, Buffer.from(headingLine(0)), timeS);
    return decoder.take().compassSource.name;
  };
  const charted = [chartedAt(0, [0, 1]), chartedAt(5, [1]), chartedAt(10, [0, 1]), chartedAt(11, [1, 0])];
  expect(charted).toEqual(['HCHDM (a)', 'HCHDM (b)', 'HCHDM (a)', 'HCHDM (a)']);
});

test('a mistyped port leaves the demo running', async () => {
  const { api, state, dataFolder } = openWorkstation();
  await api.startDemo({ scenario: 'town', speed: 1 });
  await expect(api.connectLink({ port: `${dataFolder}/ttyUBS0` })).rejects.toThrow('does not exist');
  expect(await state()).toMatchObject({ source: 'demo', timeline: 2 });
});
