import { expect, test } from 'vitest';
import { parseJson } from '../../shared/text/versioned-json.ts';
import { azimuth, azimuthJson } from '../support/command.ts';
import { rmc, sentence } from '../support/device-log.ts';
import { saveFiles } from '../support/logged-drive.ts';

const SECONDS = Array.from({ length: 60 }, (_, second) => second);
const spoiled = (line: string) => line.replace(/\*../, '*FF');

test.each([
  ['RMC', SECONDS.map((s) => spoiled(rmc(s)) + sentence('HCHDG,90.0,,,,'))],
  ['HDG', SECONDS.map((s) => rmc(s) + spoiled(sentence('HCHDG,90.0,,,,')))],
])('a refusal and inspect count the %s sentences with wrong checksums, once', (type, lines) => {
  const [path] = saveFiles({ 'drive.nmea': lines.join('') });
  const count = `bad checksum: 60, of which 60 ${type}`;
  const { status, stderr } = azimuth('analyze', path);
  expect([status, stderr.split(count).length]).toEqual([1, 2]);
  expect(azimuth('inspect', path).stdout).toContain(count);
  expect(azimuthJson('inspect', path)[0].contents.tally.skipped['bad checksum'].count).toBe(60);
});

test("inspect counts a table's skipped rows", () => {
  const rows = SECONDS.map((s) => `${s === 30 ? 'x' : s},${s}`);
  const [path] = saveFiles({ 'compass.csv': `time_s,heading_deg\n${rows.join('\n')}\n` });
  expect(azimuth('inspect', path).stdout).toMatch(/Skipped: .*: 1/);
});

test.each([
  ['{\n  "a": 1,\n  "b": tru\n}', 'at line 3, column 11'],
  ['{\r\n  "a": 1\r\n  "b": 2\r\n}', 'at line 3, column 3'],
  ['{\n  "a": [1,\n', 'at line 3, column 1'],
  ['{"a": 1,}', 'at line 1, column 9'],
])('the fault in %j is %s', (text, place) => {
  expect(() => parseJson(text, (fault) => fault)).toThrow(new RegExp(`^${place}$`));
});

test.skipIf(process.platform === 'win32').each(['inspect', 'analyze', 'batch'])(
  '%s prints the names of files and columns as text',
  (command) => {
    const forged = '\x1b[2J\u009b0m\nPASS. ';
    const rows = SECONDS.map((s) => `${s},10,${s * 3},${s * 3 + (s % 3)}`);
    const table = `time_s,speed_mps,course_deg,"heading_deg\x1b[31m"\n${rows.join('\n')}\n`;
    const [sound, empty] = saveFiles({ [`a${forged}.csv`]: table, [`b${forged}.csv`]: '' });
    for (const paths of [[sound], [empty], [sound, empty]]) {
      const { stdout, stderr } = azimuth(command, ...paths);
      expect(stdout + stderr).toContain('PASS. ');
      expect(stdout + stderr).not.toMatch(/^PASS|[^\P{Cc}\n]/mu);
    }
  },
);
