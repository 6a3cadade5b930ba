import type { Report } from './document/report.ts';
import { calibration } from './sections/calibration.ts';
import { dataQuality } from './sections/data-quality.ts';
import { equipment } from './sections/equipment.ts';
import { method } from './sections/method.ts';
import { markersAndNotes } from './sections/notes.ts';
import { errorSources, theDrive, velocityMethods } from './sections/plots.ts';
import { againstReference } from './sections/reference.ts';
import { repeating } from './sections/repeating.ts';
import { counted, durationText, type ReportSource, utcText } from './sections/report-source.ts';
import { summary } from './sections/summary.ts';

/** In order. A section with no blocks is left out. */
const SECTIONS = [
  equipment,
  calibration,
  theDrive,
  errorSources,
  velocityMethods,
  againstReference,
  dataQuality,
  markersAndNotes,
  method,
  repeating,
];

export function buildReport(source: ReportSource): Report {
  const { provenance, drive, author } = source;
  return {
    kicker: 'GNSS azimuth against compass heading',
    title: provenance.name,
    subtitle: subtitle(source),
    author,
    generator: provenance.generator,
    simulated: drive.simulated,
    summary: summary(source),
    sections: SECTIONS.map((section) => section(source)).filter(({ blocks }) => blocks.length > 0),
  };
}

function subtitle({ provenance, drive, analysis }: ReportSource): string {
  const { timeS } = analysis.series;
  const parts = [
    provenance.vehicle,
    drive.dated ? `${utcText(timeS[0]).slice(0, 16)} UTC` : '',
    durationText(timeS[timeS.length - 1] - timeS[0]),
    `${analysis.pairs} of ${counted(analysis.epochs, 'epoch')} compared`,
  ];
  return parts.filter(Boolean).join('  ·  ');
}
