import { markedOutS } from '../acceptance/assess-drive.ts';
import { counted, countText } from '../wording/numbers.ts';
import type { Block, Report, Section } from './document/report.ts';
import { calibration, calibrationInBrief } from './sections/calibration.ts';
import { dataQuality, markersAndNotes } from './sections/data-quality.ts';
import { equipment } from './sections/equipment.ts';
import { method } from './sections/method.ts';
import { errorSources, headingSources, keyCharts, paperFigures, theDrive, velocityMethods } from './sections/plots.ts';
import { againstReference, type ReceiverSource, receiverSections, receiverSummary } from './sections/receiver.ts';
import { repeating } from './sections/repeat-command.ts';
import { type DriveSource, durationText, type ReportSource, utcText } from './sections/report-source.ts';
import { allFindings, installation, summary } from './sections/summary.ts';

export const MOST_PAGES = 3;

/** In order. A section with no blocks is left out. */
const SHORT_SECTIONS = [
  allFindings,
  installation,
  equipment,
  headingSources,
  calibrationInBrief,
  againstReference,
  keyCharts,
  dataQuality,
  markersAndNotes,
  repeating,
];
const FULL_SECTIONS = [
  allFindings,
  installation,
  equipment,
  headingSources,
  theDrive,
  errorSources,
  calibration,
  velocityMethods,
  againstReference,
  paperFigures,
  dataQuality,
  markersAndNotes,
  method,
  repeating,
];

export function buildReport(source: ReportSource): Report {
  const { pairs, epochs, settings } = source.analysis;
  return reportOfDrive(source, {
    kicker: `${settings.referenceHeading === null ? 'GNSS azimuth' : 'True heading'} against compass heading`,
    extent: `${countText(pairs)} of ${counted(epochs, 'epoch')} compared`,
    summary: summary(source),
    sections: () => (source.options?.details ? FULL_SECTIONS : SHORT_SECTIONS).map((section) => section(source)),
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
  content: { kicker: string; extent: string; summary: Block[]; sections(): Section[]; form: Section[] },
): Report {
  const { provenance, drive, author, analysis, options = {} } = source;
  const { timeS } = analysis.series;
  const cutS = markedOutS(analysis.series);
  const subtitle = [
    provenance.vehicle,
    drive.dated && `${utcText(timeS[0]).slice(0, 16)} UTC`,
    durationText(timeS[timeS.length - 1] - timeS[0]) + (cutS > 0 ? `, less ${durationText(cutS)} cut by the user` : ''),
    content.extent,
  ];
  return {
    kicker: content.kicker,
    title: provenance.name,
    subtitle: subtitle.filter(Boolean).join('  ·  '),
    author,
    letterhead: options,
    generator: provenance.generator,
    simulated: drive.simulated,
    summary: [
      ...content.summary,
      ...(options.onePage ? endOfForm(source, content.form) : []),
      { kind: 'signature', author },
    ],
    mostPages: options.details ? undefined : MOST_PAGES,
    sections: options.onePage ? [] : content.sections().filter(({ blocks }) => blocks.length > 0),
  };
}

function endOfForm(source: DriveSource, sections: Section[]): Block[] {
  const inputs = source.provenance.inputs.map(
    ({ file, port, sha256 }) => `${port ?? file}, SHA-256 ${sha256.slice(0, 16)}…`,
  );
  return [
    ...sections.flatMap(({ title, blocks }): Block[] => [{ kind: 'subheading', text: title }, ...blocks]),
    { kind: 'footnote', text: `Made from ${inputs.join('; ')}` },
  ];
}
