import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { blankProfile, profileToJson } from '../../shared/compass/profile/profile.ts';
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
    expect(pages[0]).toMatch(new RegExp(`Compass as installed.*\\s*${row(analysis.rmsDeg).source}°`));
    for (const [label, deg] of [
      ['Compass at rest', analysis.sigmaMagDeg],
      ['Declination', analysis.declinationDeg],
    ]) {
      expect(pages[1]).toMatch(new RegExp(`${label}.*\\s*${row(deg).source}°`));
    }
    expect(analysis.bands).toHaveLength(3);
    for (const band of analysis.azimuthQuality.bands) {
      expect(pages[0]).toMatch(row(band.pairs, band.meanSpeedMps, band.rmsDeg, band.rmsIntervalDeg.low));
      expect(pages[0]).toMatch(row(band.rmsIntervalDeg.high, band.sigmaGnssDeg));
    }
    expect(pages.length).toBeLessThanOrEqual(3);
    const full = pdfPages(reportFile('r.pdf', ...args, '--details'));
    const paper = full.find((page) => page.includes("The paper's figures"));
    for (const band of analysis.bands) expect(paper).toMatch(row(band.rmsDeg, band.sigmaGnssDeg, band.predictedDeg));
    expect(pages[0]).not.toMatch(/--\w|equation|the paper|Li et al/i);
    expect(pages[0]).toMatch(/1\.00° +FAIL.*Signature/s);
    expect(pages.filter((page) => !page.includes('SIMULATED'))).toEqual([]);
    expect(pages.join('')).toContain(createHash('sha256').update(readFileSync(args[0])).digest('hex'));
  });

  it.skipIf(!corpus)('has the calibration of analyze for a real compass swing', () => {
    const log = join(corpus, 'compass/boat-taiohae-swing/2010-11-03.Taiohae.nmea');
    const args = [log, '--declination', '10', '--min-speed', '1.5'];
    const { rmsDeg, calibrated } = azimuthJson('analyze', ...args);
    const pages = pdfPages(reportFile('r.pdf', ...args, '--details'));
    expect(pages[0]).toMatch(row(rmsDeg, calibrated.heldOutRmsDeg));
    expect(pages.join('')).toMatch(new RegExp(`${calibrated.latencyS.toFixed(2)} s.*Deviation card`, 's'));
    expect(pages.join('')).not.toMatch(/SIMULATED|NaN|undefined/);
  });

  it('keeps to three pages under endless notes and many cuts, and signs the first', () => {
    const cuts = Array.from({ length: 40 }, (_, i) => `--exclude=${200 + 30 * i}:${210 + 30 * i}`);
    const limits = ['--limit-rms', '9', '--limit-bias', '9', '--limit-sigma-mag', '9', '--limit-sigma-gnss', '9'];
    const pages = pdfPages(
      reportFile('r.pdf', paperLog(), ...cuts, ...limits, '--notes', 'A line\n'.repeat(500), '--paper', 'letter'),
    );
    expect(pages.length).toBeLessThanOrEqual(3);
    expect(pages[0]).toMatch(/less 7 min cut.*PASS.*Signature/s);
  });

  it('says on the one-page form that a stretch was cut', () => {
    const pdf = reportFile('r.pdf', paperLog(), '--one-page', '--limit-rms', '9', '--exclude', '200:800');
    expect(pdfPages(pdf)).toEqual([expect.stringMatching(/32 min, less 10 min cut.*PASS/s)]);
  });

  it('fits a form with its letterhead, devices and signature on one page', () => {
    const head = ['--organisation', 'Example Labs', '--test-number', 'T-7', '--logo', 'build/icon.png'];
    const limits = ['--limit-rms', '1', '--limit-bias', '1', '--limit-sigma-mag', '1', '--limit-sigma-gnss', '3'];
    const pdf = reportFile(
      'r.pdf',
      paperLog(),
      '--one-page',
      ...head,
      ...limits,
      '--serial',
      'compass=A12',
      '--firmware',
      'receiver=1.32',
    );
    expect(pdfPages(pdf)).toEqual([
      expect.stringMatching(/Example Labs.*T-7.*FAIL.*Firmware 1\.32.*Serial number A12.*Signature/s),
    ]);
    expect(pdf.toString('latin1')).toContain('/Subtype /Image');
  });

  it.skipIf(!corpus)('is made for a receiver by itself, and against a reference', { tags: 'long' }, () => {
    const [observations, navigation, truth] = ['Pixel5_GnssLog.21o', 'hour1180.21n', 'truth.csv'].map((name) =>
      join(corpus, 'raw/drive-phone-mountain-view', name),
    );
    expect(pdfPages(reportFile('r.pdf', observations, navigation))[0]).toMatch(/claim, not a\s+measurement/);
    const pages = pdfPages(
      reportFile(
        'r.pdf',
        observations,
        navigation,
        '--reference',
        truth,
        '--details',
        '--method',
        'doppler',
        '--min-speed',
        '3',
      ),
    );
    // An independent scorer gives a median of 0.16° for these epochs.
    expect(pages[0]).toMatch(/within 0\.1[5-7]° of the\s+reference/);
    expect(pages.join('')).toMatch(/Error over time.*Track.*Carrier phase/s);
    expect(pages.join('')).not.toMatch(/NaN|undefined/);
  });
});

describe('azimuth report', () => {
  it('prints a command that repeats its analysis when pasted into a shell', () => {
    const log = paperLog("Jo's $HOME run.nmea");
    const flags = '--declination -5 --bands 6,12 --exclude 200:260.5 --max-turn-rate 3 --min-fix single --limit-bias 2';
    const profile = join(scratchFolder(), 'van.json');
    writeFileSync(profile, profileToJson({ ...blankProfile('Van'), biasDeg: 0.4 }));
    const args = [log, ...flags.split(' '), '--profile', profile, '--include-reversing', '--speed-unit', 'kmh'];
    const [, command] = /<code>(azimuth .*?)<\/code>/.exec(reportFile('r.html', ...args).toString());
    const script = `azimuth() { "$0" "$SOURCE" "$@"; }; ${command.replaceAll('&#39;', "'")} --json`;
    const options = { env: { ...process.env, SOURCE: COMMAND_SOURCE }, encoding: 'utf8' };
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
