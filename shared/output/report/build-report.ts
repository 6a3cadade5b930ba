import { markedOutS } from '../acceptance/assess-drive.ts';
import { counted, countText } from '../wording/numbers.ts';
import { joined } from '../wording/sentences.ts';
import { footnote, type Parts, signedReport, titled } from './document/blocks.ts';
import type { Report, Section } from './document/report.ts';
import { calibration, calibrationInBrief } from './sections/calibration.ts';
import { dataQuality, markersAndNotes } from './sections/data-quality.ts';
import { equipment } from './sections/equipment.ts';
import { method } from './sections/method.ts';
import { errorSources, headingSources, keyCharts, paperFigures, theDrive, velocityMethods } from './sections/plots.ts';
import { againstReference, type ReceiverSource, receiverSections, receiverSummary } from './sections/receiver.ts';
import { repeating } from './sections/repeat-command.ts';
import { type DriveSource, durationText, type ReportSource, utcText } from './sections/report-source.ts';
import { allFindings, installation, summary } from './sections/summary.ts';

/** What stands between the equipment and the data's quality. */
const SHORT_MIDDLE = [calibrationInBrief, againstReference, keyCharts];
const FULL_MIDDLE = [theDrive, errorSources, calibration, velocityMethods, againstReference, paperFigures];

export function buildReport(source: ReportSource): Report {
  const { pairs, epochs, settings } = source.analysis;
  const [middle, end] = source.options.details ? [FULL_MIDDLE, [method, repeating]] : [SHORT_MIDDLE, [repeating]];
  const all = [allFindings, installation, equipment, headingSources, ...middle, dataQuality, markersAndNotes, ...end];
  return reportOfDrive(source, {
    kicker: `${settings.referenceHeading === null ? 'GNSS azimuth' : 'True heading'} against compass heading`,
    extent: `${countText(pairs)} of ${counted(epochs, 'epoch')} compared`,
    summary: summary(source),
    sections: () => all.map((sectionOf) => sectionOf(source)),
    form: [installation(source), equipment(source)],
  });
}

export function buildReceiverReport(source: ReceiverSource): Report {
  return reportOfDrive(source, {
    kicker: source.referenceName
      ? 'GNSS receiver against a reference trajectory'
      : 'GNSS azimuth of a receiver by itself',
    extent: counted(source.analysis.series.length, 'epoch'),
    summary: receiverSummary(source),
    sections: () => [equipment(source), ...receiverSections(source), markersAndNotes(source), repeating(source)],
    form: [equipment(source)],
  });
}

function reportOfDrive(
  source: DriveSource,
  content: { kicker: string; extent: string; summary: Parts; sections(): Section[]; form: Section[] },
): Report {
  const { provenance, drive, analysis, options } = source;
  const { timeS } = analysis.series;
  const cutS = markedOutS(analysis.series);
  const start = drive.dated && `${utcText(timeS[0]).slice(0, 16)} UTC`;
  const cut = cutS > 0 ? `, less ${durationText(cutS)} cut by the user` : '';
  const duration = durationText(timeS[timeS.length - 1] - timeS[0]) + cut;
  const inputs = provenance.inputs.map(({ file, port, sha256 }) => `${port ?? file}, SHA-256 ${sha256.slice(0, 16)}…`);
  const form = [
    content.form.map(({ title, blocks }) => titled(title, blocks)),
    footnote(`Made from ${inputs.join('; ')}`),
  ];
  const subtitle = joined('  ·  ', provenance.vehicle, start, duration, content.extent);
  const { name: title, generator } = provenance;
  const front = { kicker: content.kicker, title, subtitle, generator, simulated: drive.simulated };
  if (options.onePage) return signedReport(front, options, [content.summary, form]);
  return signedReport(front, options, content.summary, content.sections());
}
