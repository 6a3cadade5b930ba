import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { azimuth } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { simulatedLog } from '../support/simulated-log.ts';

const DRIVE = { scenario: 'town', durationS: 120, gnssFormat: 'ubx', compassFormat: 'witmotion' };

function logOf(stream, folder = scratchFolder()) {
  const path = join(folder, `${stream}.log`);
  writeFileSync(path, simulatedLog(DRIVE, stream));
  return path;
}

describe('azimuth export', () => {
  it('gives back the very bytes of each port of a recording', () => {
    const recording = join(scratchFolder(), 'drive.azdb');
    azimuth('simulate', 'town', '--duration=120', '--gnss-format=ubx', '--compass-format=witmotion', '-o', recording);
    for (const stream of ['gnss', 'compass']) {
      const { bytes } = azimuth('export', recording, '--format', 'raw', '--stream', stream);
      expect(bytes.equals(simulatedLog(DRIVE, stream))).toBe(true);
    }
    expect(azimuth('export', recording, '--format', 'raw')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/more than one stream.*--stream/),
    });
  });

  it('tells by content which of two files is the compass', () => {
    const [gnss, compass] = [logOf('gnss'), logOf('compass')];
    const { bytes } = azimuth('export', gnss, compass, '--format', 'raw', '--stream', 'compass');
    expect(bytes.equals(readFileSync(compass))).toBe(true);
  });

  it('exports a log with no compass, in the format of the output’s extension', () => {
    const output = join(scratchFolder(), 'track.JSON');
    expect(azimuth('export', logOf('gnss'), '-o', output)).toMatchObject({ status: 0, stdout: '' });
    const { epochs, analysis, simulated } = JSON.parse(readFileSync(output, 'utf8'));
    expect([epochs.length, analysis, simulated]).toEqual([600, null, true]);
  });

  it('never writes over its input', () => {
    const path = logOf('gnss');
    expect(azimuth('export', path, '--format', 'csv', '-o', path).stderr).toMatch(/is an input/);
    expect(readFileSync(path).equals(simulatedLog(DRIVE, 'gnss'))).toBe(true);
  });

  it('leaves no file when there is nothing to export', () => {
    const output = join(scratchFolder(), 'track.gpx');
    expect(azimuth('export', logOf('compass'), '-o', output)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/compass\.log/),
    });
    expect(existsSync(output)).toBe(false);
  });
});
