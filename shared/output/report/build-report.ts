import { counted, countText } from '../wording/numbers.ts';
import type { Block, Report, Section } from './document/report.ts';
import { calibration } from './sections/calibration.ts';
import { dataQuality } from './sections/data-quality.ts';
import { equipment } from './sections/equipment.ts';
import { method } from './sections/method.ts';
import { markersAndNotes } from './sections/notes.ts';
import { errorSources, headingSources, paperFigures, theDrive, velocityMethods } from './sections/plots.ts';
import { type ReceiverSource, receiverSections, receiverSummary } from './sections/receiver.ts';
import { againstReference } from './sections/reference.ts';
import { repeating } from './sections/repeating.ts';
import { type DriveSource, durationText, type ReportSource, utcText } from './sections/report-source.ts';
import { allFindings, summary } from './sections/summary.ts';

/** In order. A section with no blocks is left out. */
const SECTIONS = [
  allFindings,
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
    sections: () => SECTIONS.map((section) => section(source)),
  });
}

export function buildReceiverReport(source: ReceiverSource): Report {
  return reportOfDrive(source, {
    kicker: source.referenceName
      ? 'GNSS azimuth against a reference trajectory'
      : 'GNSS azimuth of a receiver by itself',
    extent: counted(source.analysis.series.length, 'epoch'),
    summary: receiverSummary(source),
    sections: () => [equipment(source), ...receiverSections(source), markersAndNotes(source), repeating(source)],
  });
}

function reportOfDrive(
  source: DriveSource,
  content: { kicker: string; extent: string; summary: Block[]; sections(): Section[] },
): Report {
  const { provenance, drive, author, analysis, options = {} } = source;
  const { timeS } = analysis.series;
  const subtitle = [
    provenance.vehicle,
    drive.dated && `${utcText(timeS[0]).slice(0, 16)} UTC`,
    durationText(timeS[timeS.length - 1] - timeS[0]),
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
    summary: options.onePage ? [...content.summary, ...endOfForm(source)] : content.summary,
    sections: options.onePage ? [] : content.sections().filter(({ blocks }) => blocks.length > 0),
  };
}

function endOfForm(source: DriveSource): Block[] {
  const { title, blocks } = equipment(source);
  const inputs = source.provenance.inputs.map(
    ({ file, port, sha256 }) => `${port ?? file}, SHA-256 ${sha256.slice(0, 16)}…`,
  );
  return [
    { kind: 'subheading', text: title },
    ...blocks,
    { kind: 'footnote', text: `Made from ${inputs.join('; ')}` },
    { kind: 'signature', author: source.author },
  ];
}
