import { describe, expect, it } from 'vitest';
import { blankProfile } from '../../../../shared/compass/profile/profile.ts';
import { acceptanceOf } from '../../../../shared/output/acceptance/assess-drive.ts';
import { buildReport } from '../../../../shared/output/report/build-report.ts';
import { reportHtml } from '../../../../shared/output/report/report-html.ts';
import { analyzedLog, simulatedLog } from '../../../support/simulated-log.ts';

const log = simulatedLog({ scenario: 'paper', restS: 60, durationS: 400, gnssRateHz: 1, compassRateHz: 1 });

function reportOf(settings = {}, text = 'Run 1', driveChanges = {}) {
  const { drive, analysis } = analyzedLog(log, settings);
  const inputs = [{ file: text, port: null, format: 'log', sizeBytes: 1, sha256: 'ab' }];
  return buildReport({
    drive: { ...drive, markers: [{ timeS: analysis.series.timeS[100], note: text }], ...driveChanges },
    analysis,
    acceptance: acceptanceOf(analysis, null),
    provenance: { generator: 'Maker 1.0', name: text, vehicle: text, notes: text, inputs },
    choices: {},
    paths: [text],
    options: { organisation: text, testNumber: text, details: true, author: text },
    createdUtcS: 0,
  });
}

const stampOf = (limits, settings = {}) => reportOf({ limits, ...settings }).summary[0].stamp?.text;

describe('a report', () => {
  it('passes or fails against the limits, and gives no stamp without any', () => {
    expect([{ maxRmsDeg: 20 }, { maxRmsDeg: 20, maxBiasDeg: 0.001 }, {}].map((limits) => stampOf(limits))).toEqual([
      'PASS',
      'FAIL',
      undefined,
    ]);
  });

  it('does not pass a limit that the drive cannot judge', () => {
    expect(stampOf({ maxSigmaGnssDeg: 5, fromSpeedMps: 50 })).toBe('CANNOT TELL');
  });

  it('gives the provenance of a profile', () => {
    const profile = blankProfile('Roof rack');
    profile.provenance = { ...profile.provenance, inputs: ['circles.azdb'], createdUtc: '2024-03-01T10:00:00Z' };
    expect(reportHtml(reportOf({ profile }))).toMatch(/Profile “Roof rack”.*circles\.azdb; on 2024-03-01/s);
  });

  it('counts time from the start when the log has no date', () => {
    const html = reportHtml(reportOf({}, 'Run 1', { dated: false }));
    expect(html).toContain('0:01:40');
    expect(html).not.toContain('Time (UTC)');
  });

  it('is called simulated only when it is', () => {
    expect(reportHtml(reportOf())).toContain('SIMULATED');
    expect(reportHtml(reportOf({}, 'Run 1', { simulated: false }))).not.toContain('SIMULATED');
  });

  it('keeps the user’s text as text in HTML, and refers to no other file', () => {
    const text = '</title><script>alert("x")</script><img src=y> & co';
    const html = reportHtml(reportOf({ profile: blankProfile(text) }, text));
    expect(html).toContain('&lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt;');
    expect(html).not.toMatch(/<script|<img|<link|href=|url\(|https?:/);
  });
});
