import type { ReceiverFigures } from '../../../analysis/receiver/compare-with-reference.ts';
import { compassCheckText, type ReceiverSummary } from '../../answer/receiver-summary.ts';
import { CHARTS } from '../../charts/chart-table.ts';
import { receiverMethodsChart, receiverSigmaChart, referenceErrorChart } from '../../charts/receiver-charts.ts';
import {
  receiverBandTable,
  receiverFacts,
  receiverMethodTable,
  receiverVerdict,
  referenceBandTable,
} from '../../wording/receiver.ts';
import type { Block, Section } from '../document/report.ts';
import { logFacts } from './data-quality.ts';
import { charted, type DriveSource, type ReportSource, unitOf } from './report-source.ts';
import { allWarnings, criteria, firstWarnings, verdictBlock } from './summary.ts';
import { tableBlocks } from './worded-blocks.ts';

export interface ReceiverSource extends DriveSource {
  analysis: ReceiverSummary;
  methods: ReceiverFigures[];
}

export function receiverSummary(source: ReceiverSource): Block[] {
  const { analysis, acceptance, referenceName, drive } = source;
  const { reference, settings } = analysis;
  const { headline, details } = receiverVerdict(analysis, acceptance);
  return [
    verdictBlock(source, headline, [[...details, referenceName ? `The reference is ${referenceName}.` : ''].join(' ')]),
    { kind: 'key-figures', figures: receiverFacts(analysis) },
    ...tableBlocks(reference ? referenceBandTable(reference, settings.speedUnit) : receiverBandTable(analysis)),
    ...criteria(source),
    ...firstWarnings(source, drive.warnings),
  ];
}

export function receiverSections(source: ReceiverSource): Section[] {
  const { drive, analysis, methods, options } = source;
  const epochs = { drive, analysis, speedUnit: unitOf(source), headingLabel: 'Reference' };
  const comparable = methods.length > 1 && analysis.bands.length > 0;
  return [
    {
      title: 'The drive',
      blocks: [
        ...(analysis.bands.length > 0 ? charted(receiverSigmaChart(analysis), 170) : []),
        ...(analysis.reference && options?.details ? tableBlocks(receiverBandTable(analysis)) : []),
        ...charted(referenceErrorChart(drive, analysis), 170),
        ...(options?.details ? [...charted(CHARTS.angles(epochs), 160), ...charted(CHARTS.speed(epochs), 110)] : []),
        ...charted(CHARTS.track(epochs), 240),
      ],
    },
    {
      title: 'Velocity methods side by side',
      blocks: comparable
        ? [...tableBlocks(receiverMethodTable(methods), false), ...charted(receiverMethodsChart(methods), 180)]
        : [],
    },
    {
      title: 'Data quality',
      blocks: [{ kind: 'facts', facts: logFacts(source) }, ...allWarnings(source, drive.warnings)],
    },
  ];
}

export function againstReference({ receiver, referenceName, compassCheck, analysis }: ReportSource): Section {
  const title = 'Against the reference trajectory';
  if (!receiver?.reference) return { title, blocks: [] };
  const compassText = compassCheck && compassCheckText(compassCheck);
  return {
    title,
    blocks: [
      { kind: 'paragraph', text: `The GNSS errors, measured directly against ${referenceName}.` },
      ...tableBlocks(referenceBandTable(receiver.reference, analysis.settings.speedUnit), false),
      ...(compassText ? [{ kind: 'paragraph', text: compassText } as const] : []),
    ],
  };
}
