import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { azimuth, azimuthJson, COMMAND_SOURCE } from '../support/command.ts';
import { pdfPages } from '../support/pdf.ts';
import { findCorpus, findProgram } from '../support/prerequisites.ts';
import { scratchFolder } from '../support/scratch.ts';
import { simulatedLog } from '../support/simulated-log.ts';

const corpus = findCorpus();

function paperLog(name = 'paper.nmea') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, simulatedLog({ scenario: 'paper', restS: 120, gnssRateHz: 1, compassRateHz: 1 }));
  return path;
}

function reportFile(name, ...args) {
  const output = join(scratchFolder(), name);
  expect(azimuth('report', ...args, '-o', output)).toMatchObject({ status: 0, stdout: '' });
  return readFileSync(output);
}

/** The figures in this order, with nothing between them but space and units. */
function row(...figures) {
  const texts = figures.map((figure) => (Number.isInteger(figure) ? `${figure}` : figure.toFixed(2)));
  return new RegExp(texts.join('°? +').replaceAll('.', '\\.'));
}

describe.skipIf(!findProgram('pdftotext', 'poppler-utils'))('azimuth report, as a PDF', () => {
  it('has the verdict, the figures of analyze and the limits on its first page', () => {
    const args = [paperLog(), '--min-speed', '3', '--limit-rms', '1'];
    const analysis = azimuthJson('analyze', ...args);
    const pages = pdfPages(reportFile('r.pdf', ...args));
    expect(pages[0].replace(/\s+/g, ' ')).toContain(analysis.verdict.headline.slice(0, 30));
    expect(pages[0]).toMatch(row(analysis.rmsDeg, analysis.biasDeg, analysis.sigmaMagDeg, analysis.declinationDeg));
    expect(analysis.bands).toHaveLength(3);
    for (const band of analysis.bands) {
      expect(pages[0]).toMatch(row(band.pairs, band.meanSpeedMps, band.rmsDeg, band.sigmaGnssDeg, band.predictedDeg));
      expect(pages[0]).toContain(`${band.rmsIntervalDeg.low.toFixed(2)} to ${band.rmsIntervalDeg.high.toFixed(2)}`);
    }
    expect(pages[0]).toMatch(/1\.00° +FAIL/);
    expect(pages.filter((page) => !page.includes('SIMULATED'))).toEqual([]);
    expect(pages.join('')).toContain(createHash('sha256').update(readFileSync(args[0])).digest('hex'));
  });

  it.skipIf(!corpus)('has the refined figures of analyze for a real compass swing', () => {
    const log = join(corpus, 'compass/boat-taiohae-swing/2010-11-03.Taiohae.nmea');
    const args = [log, '--declination', '10', '--min-speed', '1.5', '--refine'];
    const { rmsDeg, biasDeg, refined } = azimuthJson('analyze', ...args);
    const pages = pdfPages(reportFile('r.pdf', ...args));
    expect(pages[0]).toMatch(row(rmsDeg, refined.rmsDeg, biasDeg));
    expect(pages[1]).toContain(`${refined.latencyS.toFixed(2)} s`);
    expect(pages.join('')).not.toMatch(/SIMULATED|NaN|undefined/);
  });
});

describe('azimuth report', () => {
  it('prints a command that repeats its analysis when pasted into a shell', () => {
    const log = paperLog("Jo's $HOME run.nmea");
    const flags = '--declination -5 --bands 6,12 --exclude 200:260.5 --max-turn-rate 3 --min-fix single --limit-bias 2';
    const args = [log, ...flags.split(' ')];
    const [, command] = /<code>(azimuth .*?)<\/code>/.exec(reportFile('r.html', ...args).toString());
    const script = `azimuth() { "$0" "$SOURCE" "$@"; }; ${command.replaceAll('&#39;', "'")} --json`;
    const options = { cwd: dirname(log), env: { ...process.env, SOURCE: COMMAND_SOURCE }, encoding: 'utf8' };
    const repeated = JSON.parse(execFileSync('sh', ['-c', script, process.execPath], options));
    const { settings, bands } = azimuthJson('analyze', ...args);
    expect(repeated).toMatchObject({ settings, bands });
  });

  it('asks for a format that it can write', () => {
    expect(azimuth('report', 'drive.nmea', '-o', 'r.docx')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/r\.docx.*\.pdf or \.html/),
    });
  });
});
