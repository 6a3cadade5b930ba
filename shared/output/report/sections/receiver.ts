import type { ReceiverFigures } from '../../../analysis/receiver/compare-with-reference.ts';
import { SPEED_UNITS } from '../../../math/series/speed-units.ts';
import { compassCheckText, type ReceiverSummary } from '../../answer/receiver-summary.ts';
import { CHARTS } from '../../charts/chart-table.ts';
import { receiverMethodsChart, receiverSigmaChart } from '../../charts/receiver-charts.ts';
import { referenceErrorChart } from '../../charts/time-charts.ts';
import {
  receiverBandTable,
  receiverFacts,
  receiverMethodTable,
  receiverVerdict,
  referenceBandTable,
} from '../../wording/receiver.ts';
import { sentences } from '../../wording/sentences.ts';
import { charted, factRows, type Parts, paragraph, section, tableBlocks } from '../document/blocks.ts';
import type { Section } from '../document/report.ts';
import { logFacts } from './data-quality.ts';
import type { DriveSource, ReportSource } from './report-source.ts';
import { allWarnings, criteria, firstWarnings, verdictBlock } from './summary.ts';

export interface ReceiverSource extends DriveSource {
  analysis: ReceiverSummary;
  methods: ReceiverFigures[];
}

export function receiverSummary(source: ReceiverSource): Parts {
  const { analysis, acceptance, referenceName, drive } = source;
  const { reference, settings } = analysis;
  const { headline, details } = receiverVerdict(analysis, acceptance);
  return [
    verdictBlock(source, headline, [sentences(...details, referenceName && `The reference is ${referenceName}.`)]),
    { kind: 'key-figures', figures: receiverFacts(analysis) },
    tableBlocks(reference ? referenceBandTable(reference, settings.speedUnit) : receiverBandTable(analysis)),
    criteria(source),
    firstWarnings(source, drive.warnings),
  ];
}

export function receiverSections(source: ReceiverSource): Section[] {
  const { drive, analysis, methods, options } = source;
  const epochs = { drive, analysis, speedUnit: SPEED_UNITS[analysis.settings.speedUnit], headingLabel: 'Reference' };
  const moved = analysis.bands.length > 0;
  const comparable = moved && methods.length > 1;
  return [
    section(
      'The drive',
      moved && charted(receiverSigmaChart(analysis), 170),
      analysis.reference && options.details && tableBlocks(receiverBandTable(analysis)),
      charted(referenceErrorChart(drive, analysis), 170),
      options.details && [charted(CHARTS.angles(epochs), 160), charted(CHARTS.speed(epochs), 110)],
      charted(CHARTS.track(epochs), 240),
    ),
    section(
      'Velocity methods side by side',
      comparable && [tableBlocks(receiverMethodTable(methods), false), charted(receiverMethodsChart(methods), 180)],
    ),
    section('Data quality', factRows(logFacts(source)), allWarnings(source, drive.warnings)),
  ];
}

export function againstReference({ receiver, referenceName, compassCheck, analysis }: ReportSource): Section {
  const parts = receiver?.reference && [
    paragraph(`The GNSS errors, measured directly against ${referenceName}.`),
    tableBlocks(referenceBandTable(receiver.reference, analysis.settings.speedUnit), false),
    paragraph(compassCheck && compassCheckText(compassCheck)),
  ];
  return section('Against the reference trajectory', parts);
}
