import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { importFiles } from '../../../electron/catalogue/import-files.ts';
import { inspectFile } from '../../../electron/import/inspect-file.ts';
import { openInputs } from '../../../electron/import/open-inputs.ts';
import { buildDrive } from '../../../shared/drive/build-drive.ts';
import { aboutInputs } from '../../../shared/text/about-inputs.ts';
import { azimuth } from '../../support/command.ts';
import { rmc } from '../../support/device-log.ts';
import { driveOfFiles, saveFiles } from '../../support/logged-drive.ts';
import { dataFlash, tlog, ulog } from '../../support/logs/autopilots.ts';
import { readLog } from '../../support/logs/read-log.ts';
import { circleMessages, db3, mcap, ros1Bag } from '../../support/logs/ros.ts';
import { scratchFolder } from '../../support/scratch.ts';

const LOG = Buffer.from(
  Array.from({ length: 2000 }, (_, second) => rmc(second, { northM: 10.29 * second, course: '0.0' })).join(''),
);
const EXPORT = {
  'drive.nmea': LOG,
  'Annotation.csv': Buffer.from(''),
  'Battery.csv': Buffer.from('time,level\n1,80\n2,79\n'),
  'notes.txt': Buffer.from('Dear reader,\nwe drove north.\n'),
};
const zip = (files) => Buffer.from(zipSync(files));

test.each([
  ['named one by one', () => saveFiles(EXPORT)],
  ['in a folder', () => [dirname(saveFiles({ ...EXPORT, 'photo.jpg': 'x', '.DS_Store': 'x' })[0])]],
  ['in a zip', () => saveFiles({ 'export.zip': zip({ day: EXPORT, '__MACOSX/._drive.nmea': LOG }) })],
])('extra files %s are passed over with one note', async (_, paths) => {
  const { tracks, warnings } = buildDrive(await openInputs(paths()));
  expect(tracks.receiver.length).toBe(2000);
  expect(warnings).toEqual([expect.stringMatching(/^Passed over(?=.*Annotation.csv)(?=.*Battery.csv)(?=.*notes.txt)/)]);
});

test('a file that is missing is no extra file', async () => {
  const [path] = saveFiles(EXPORT);
  await expect(openInputs([path, `${path}.gone`])).rejects.toThrow(/does not exist/);
});

test('a zip of logs that holds a document is no document itself', async () => {
  const both = zip({ 'a.docx': [zip({ '[Content_Types].xml': LOG.subarray(0, 9) }), { level: 0 }], 'drive.nmea': LOG });
  expect((await driveOfFiles({ both })).tracks.receiver.length).toBe(2000);
});

test('a zip may hold a zip, and no deeper', async () => {
  const twice = zip({ 'inner.zip': zip({ 'drive.nmea': LOG }) });
  expect((await driveOfFiles({ twice })).tracks.receiver.length).toBe(2000);
  await expect(driveOfFiles({ thrice: zip({ 'middle.zip': twice }) })).rejects.toThrow(/limit of 2 nested zip files/);
});

test('a zip that says it unpacks to too much is refused unopened, also within another', async () => {
  const bomb = zip({ 'drive.nmea': LOG });
  bomb.writeUInt32LE(2 ** 31, bomb.lastIndexOf('PK\x01\x02') + 24);
  await expect(driveOfFiles({ bomb })).rejects.toThrow(/more than the limit of 200 times/);
  await expect(driveOfFiles({ outer: zip({ 'bomb.zip': bomb }) })).rejects.toThrow(/more than the limit of 200 times/);
});

test('a folder has limits on its depth and on its files, of which pictures are none', async () => {
  const folder = dirname(saveFiles({ 'drive.nmea': LOG })[0]);
  mkdirSync(join(folder, 'a/b/c/d'), { recursive: true });
  for (let i = 0; i < 201; i++) writeFileSync(join(folder, `${i}.png`), '');
  expect(buildDrive(await openInputs([folder])).warnings).toEqual([expect.stringMatching(/limit of 4 folders/)]);
  for (let i = 0; i < 201; i++) writeFileSync(join(folder, `${i}.txt`), '');
  await expect(openInputs([folder])).rejects.toThrow(/limit of 200 files/);
});

test('a cut-off zip gives what it holds, and a wrong checksum a warning', async () => {
  const packed = zip({ 'drive.nmea': LOG });
  const cut = await driveOfFiles({ cut: packed.subarray(0, packed.length >> 1) });
  expect(cut.tracks.receiver.length).toBeGreaterThan(800);
  expect(cut.warnings.join()).toMatch(/cut-off or damaged zip/);
  packed[packed.lastIndexOf('PK\x01\x02') + 16] ^= 1;
  expect((await driveOfFiles({ packed })).warnings.join()).toMatch(/damaged within its zip/);
});

test('a .Z file is unpacked', async () => {
  // The output of ncompress 4.2.4.6 for a table of 120 seconds at a heading of 111°.
  const { compasses } = await readLog(
    Buffer.from(
      'H52QdNK0KcMCTZkwZNK4OaMgBosYEBXIeBhxBsUYCmhcVFBjo42NNzbi2JhjYwwYJh1CxBhj4sqGFl/G0Cizo8yPMkPKHCmz5EsZKH+qjCjDJdGYRGkStUkUJ1GdRHkS9VkxaMWhGGcYzYo0q9KsTLM6zQo1q9SsVDHSsKoWa8atGbtm/JoxbMaxGctmPJsxLUe2HN3WgFtDbg26NezWwFtDbw2+NfzaAGzDrQ24NuTaoGvDrg28NvTa4GvD7w3AN9zegHtD7g26N+zewHtD7w2+N/ziAIzDLQ64OOTioIvDLg68OPTi4IvDbw7AOdzmgJtDbg66OezmwJtDbw6+OfyeBHzS7Um4J+WepHvS7km8J/We5HtS/MmU5lumVD8zpfsY8MUgXwz0xSAeUBsB',
      'base64',
    ),
  );
  expect(Object.values(compasses)[0].map(({ hostS, headingDeg }) => [hostS, headingDeg])).toEqual(
    Array.from({ length: 120 }, (_, i) => [i + 1, 111]),
  );
});

test('zeros that pad the cells of a table are dropped', async () => {
  const { fixes } = await readLog(`time,lat,lon\n${'1\0\0\0,48.1\0\0,11.5\0\0\n'}${'2\0\0\0,48.2\0\0,11.5\0\0\n'}`);
  expect(Object.values(fixes)[0].map(({ latDeg }) => latDeg)).toEqual([48.1, 48.2]);
});

test('a message about many files leads with its cause', () => {
  const names = ['a', 'b', 'c', 'd', 'e'].map((name) => `/data/${name}.csv`);
  expect(aboutInputs(names, 'there is no compass.')).toBe(
    'There is no compass. Read from a.csv, b.csv, c.csv and 2 more.',
  );
});

test('inspect names the members of a zip and the sources of a log', async () => {
  const [path] = saveFiles({ 'flight.zip': zip({ 'log.bin': dataFlash(2), 'notes.txt': EXPORT['notes.txt'] }) });
  const { inspection } = await inspectFile({ path });
  expect(inspection).toMatchObject({
    format: 'zip of ArduPilot DataFlash',
    notes: [expect.stringContaining('notes.txt')],
  });
  expect(azimuth('inspect', path).stdout).toMatch(/GPS yaw +10 × true heading/);
});

test.each([
  ['drive.ulg', ulog(20)],
  ['drive.tlog', tlog(20)],
  ['drive.bag', ros1Bag(circleMessages(20))],
  ['drive.mcap', mcap(circleMessages(20))],
  ['drive.db3', db3(circleMessages(20))],
  ['drive.zip', zip({ 'bag/drive_0.db3': db3(circleMessages(20)), 'bag/metadata.yaml': Buffer.from('version: 5') })],
])('%s reads back from a recording as it read from the file', async (name, bytes) => {
  const [[path], data] = [saveFiles({ [name]: bytes }), scratchFolder()];
  await importFiles(
    data,
    { files: [{ path, name: basename(path) }], saved: [], description: {}, choices: {} },
    () => {},
  );
  const recording = readdirSync(data, { recursive: true }).find((file) => String(file).endsWith('.azdb'));
  const [direct, stored] = [
    buildDrive(await openInputs([path])),
    buildDrive(await openInputs([join(data, recording)])),
  ];
  expect(direct.compass.samples.length).toBe(100);
  expect([stored.tracks.receiver, stored.compass]).toEqual([direct.tracks.receiver, direct.compass]);
});
