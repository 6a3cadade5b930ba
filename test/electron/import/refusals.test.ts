import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { openInputs } from '../../../electron/import/open-inputs.ts';
import { UserError } from '../../../shared/text/user-error.ts';
import { COMMAND_SOURCE } from '../../support/command.ts';
import { rmc } from '../../support/device-log.ts';
import { driveOfFiles, saveFiles } from '../../support/logged-drive.ts';
import { scratchFolder } from '../../support/scratch.ts';

const LOG = Array.from({ length: 2000 }, (_, second) => rmc(second, { northM: second })).join('');
const frames = (hex) => Buffer.from(hex.repeat(50), 'hex');
const noise = (bytes) => createHash('shake256', { outputLength: bytes }).update('noise').digest();

test.each([
  ['', /file is empty/],
  ['\uFEFF\r\n', /file is empty/],
  [gzipSync(''), /file is empty once unpacked/],
  ['Dear reader,\nwe drove 12 km.\n', /file is not recognised/],
  [noise(300_000), /file is not recognised.*baud rate/],
  ['time,lat,lon\n', /file has a header but no rows/],
  ['time,rpm,oil\n1,900,80\n2,950,81\n', /none of its columns \(time, rpm, oil\).*--map/],
  [frames('a0a2000202010003b0b3'), /SiRF.*gpsfake/],
  [frames('a0a10002a802aa0d0a'), /SkyTraq.*gpsfake/],
  [zipSync({ 'a.txt': Buffer.from('Dear reader'), 'b.txt': Buffer.from('') }), /^No log or table.*a.txt, b.txt/],
  [zipSync({ 'xl/workbook.xml': Buffer.from('<a/>') }), /workbook.*as CSV/],
  ['<?xml version="1.0"?><kml xmlns="x"></kml>', /KML.*gpsbabel/],
  ['<gpx><rte><rtept lat="1" lon="2"/></rte></gpx>', /no track points with times/],
  [`<gpx>${'<a>'.repeat(1000)}`, /nests its elements too deeply/],
  [`<gpx><name>${'a'.repeat(9e6)}`, /element too long/],
  ['H Product:Blackbox flight data recorder\nH Data version:2\n', /blackbox log.*blackbox_decode/],
  [LOG.replace(/\*../g, '*FF'), /bad checksum: 2000, of which 2000 RMC.*No RMC has a right checksum/],
  ['x'.repeat(3e6), /line longer than the limit/],
  [Buffer.concat([gzipSync(LOG).subarray(0, 10), Buffer.alloc(100, 0xff)]), /damaged gzip/],
  [gzipSync(gzipSync(gzipSync(LOG))), /gzip again and again/],
  [Buffer.from('SQLite format 3\0'.padEnd(4096, '\0')), /not an? .*recording/],
])('refusal %# names the file and the cause', async (file, message) => {
  const error = await driveOfFiles({ file }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toMatch(message);
  expect(error.message).toContain('file');
});

test('a missing file, an empty folder and a file beyond the size limit are each named', async () => {
  const folder = scratchFolder();
  await expect(openInputs([join(folder, 'gone.nmea')])).rejects.toThrow(/gone.nmea does not exist/);
  await expect(openInputs([folder])).rejects.toThrow(/No log or table is recognised in/);
  const [sparse] = saveFiles({ sparse: LOG });
  truncateSync(sparse, 33 * 2 ** 30);
  await expect(openInputs([sparse])).rejects.toThrow(/more than the limit of 32 GiB/);
});

test('a gzip file that would unpack to a terabyte is refused after the first 64 MiB', async () => {
  const member = gzipSync(Buffer.alloc(2 ** 24));
  const bomb = Buffer.concat([gzipSync(LOG), ...Array(2000).fill(member)]);
  await expect(driveOfFiles({ bomb })).rejects.toThrow(/unpacks to more than the limit of 200 times/);
});

test('a cut-off gzip file gives what it holds, with a warning', async () => {
  const packed = gzipSync(LOG);
  const drive = await driveOfFiles({ cut: packed.subarray(0, packed.length / 2) });
  expect(drive.tracks.receiver.length).toBeGreaterThan(900);
  expect(drive.warnings.join()).toMatch(/cut-off or damaged gzip/);
  expect((await driveOfFiles({ packed })).warnings).toEqual([]);
});

test('a log is found after a megabyte at the wrong baud rate', async () => {
  const drive = await driveOfFiles({ late: Buffer.concat([noise(1e6), Buffer.from(`\r\n${LOG}`)]) });
  expect(drive.tracks.receiver.length).toBe(2000);
});

test('a mapping that names an absent column says which there are', async () => {
  const options = { mapping: { columns: { heading: { column: 'hdg2' } } } };
  await expect(driveOfFiles({ a: 't,heading\n1,90\n' }, options)).rejects.toThrow(
    /"hdg2", which is not there. a has t, heading/,
  );
});

test('standard input is read, also packed', () => {
  const run = spawnSync(process.execPath, [COMMAND_SOURCE, 'export', '-', '--format', 'gpx'], { input: gzipSync(LOG) });
  expect(run.stdout.toString().match(/<trkpt/g)).toHaveLength(2000);
});

test('damaged GPX, .pos and gzip give records or a refusal, and never a crash', async () => {
  const gpx = `<gpx><trk><trkseg>${'<trkpt lat="48" lon="11"><time>2024-03-15T12:00:00Z</time><speed>3</speed></trkpt>'.repeat(20)}</trkseg></trk></gpx>`;
  const pos = `%  GPST  x-ecef(m)\n${'2305 475218.000 4177000.1 855000.2 4727000.3 5 9 1 1 1 0 0 0 0 0 1 2 3 1 1 1 0 0 0\n'.repeat(20)}`;
  const sound = fc.constantFrom(Buffer.from(gpx), Buffer.from(pos), gzipSync(LOG.slice(0, 20_000)));
  await fc.assert(
    fc.asyncProperty(sound, fc.nat(1500), fc.nat(2000), fc.uint8Array(), async (bytes, at, lost, spliced) => {
      const file = Buffer.concat([bytes.subarray(0, at), spliced, bytes.subarray(at + lost)]);
      const outcome = await driveOfFiles({ file }).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(UserError);
      else expect(outcome.tracks.receiver?.timeS.every(Number.isFinite) ?? true).toBe(true);
    }),
    { numRuns: 150 },
  );
});
