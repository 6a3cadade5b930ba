import { dirname } from 'node:path';
import { gzipSync, zstdCompressSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { openInputs } from '../../../electron/import/open-inputs.ts';
import { TallySink } from '../../../shared/model/tally.ts';
import { driveOfFiles, saveFiles } from '../../support/logged-drive.ts';
import { pack } from '../../support/logs/packing.ts';
import { mcap } from '../../support/logs/ros.ts';

const MIB = 2 ** 20;
const LIMIT = /unpacks to more than the limit of 200 times its size/;

/** Takes the bytes of each input twice, as a drive with raw measurements does, without the time to decode them. */
async function unpackAll(paths: string[]) {
  for (const input of await openInputs(paths))
    for (const _ of [1, 2]) for (const _chunk of input.reading.bytes.chunks());
}

const log = (sizeBytes: number) => gzipSync(Buffer.alloc(sizeBytes, '$HCHDG,10.0,,,,\r\n'), { level: 4 });
const logs = (count: number, each: Buffer) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`${i}.nmea.gz`, each]));

test('files that are each within the limit are held to it together, in a zip and in a folder', {
  tags: 'long',
}, async () => {
  const files = logs(3, log(30 * MIB));
  await expect(unpackAll(saveFiles({ 'day.zip': zipSync(files) }))).rejects.toThrow(/day\.zip unpacks to more/);
  await expect(unpackAll([dirname(saveFiles(files)[0])])).rejects.toThrow(LIMIT);
});

test('bytes that are read again are not counted again', async () => {
  await expect(unpackAll(saveFiles({ 'day.zip': zipSync(logs(1, log(40 * MIB))) }))).resolves.toBeUndefined();
});

test("a bag's chunks are held to the limit, also those of no use", async () => {
  const attachment = Buffer.concat([pack('Bq', 9, 16 * MIB), Buffer.alloc(16 * MIB)]);
  const packed = zstdCompressSync(attachment);
  const body = Buffer.concat([
    pack('qqqII', 0, 0, attachment.length, 0, 4),
    Buffer.from('zstd'),
    pack('q', packed.length),
    packed,
  ]);
  const chunk = Buffer.concat([pack('Bq', 6, body.length), body]);
  const [input] = await openInputs(
    saveFiles({ bag: Buffer.concat([mcap([]).subarray(0, 8), ...Array(100).fill(chunk)]) }),
  );
  expect(() => input.read(new TallySink())).toThrow(LIMIT);
});

function workbook(tail: string, prefix = '') {
  const text = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const rows = Array.from({ length: 20 }, (_, i) => `<row><c><v>${i}</v></c><c s="0"/><c><v>${i * 10}</v></c></row>`);
  const sheet = `<worksheet><dimension ref="A1:XFD1048576"/><sheetData><row>${text('time_s')}<c/>${text('heading_deg')}</row>${rows.join('')}${tail}</sheetData></worksheet>`;
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const parts = {
    '[Content_Types].xml': '<Types/>',
    'xl/workbook.xml': `<workbook xmlns:r="${type}"><sheets><sheet name="a" sheetId="1" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="a" Type="${type}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    'xl/worksheets/sheet1.xml': sheet.replace(/<\/?/g, `$&${prefix}`),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, Buffer.from(xml)])), {
    level: 1,
  });
}

test.each([
  ['a stray cell in the last row and column', () => workbook('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>')],
  [
    'a stray note beside a prefix on every tag',
    () => workbook('<row r="900"><c r="ZZ900" t="str"><v>x</v></c></row>', 'x:'),
  ],
  [
    'formatted empty rows',
    () =>
      workbook(Array.from({ length: 1e5 }, (_, i) => `<row r="${i + 22}"><c r="A${i + 22}" s="0"/></row>`).join('')),
  ],
])('a workbook with %s is read', async (_, make) => {
  const { compass } = await driveOfFiles({ 'drive.xlsx': make() });
  expect([...compass.samples.headingDeg]).toEqual(Array.from({ length: 20 }, (_, i) => i * 10));
});
