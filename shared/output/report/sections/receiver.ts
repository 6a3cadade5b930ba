import type { ReceiverFigures } from '../../../analysis/receiver/receiver-figures.ts';
import type { ReceiverSummary } from '../../answer/receiver-summary.ts';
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
import { charted, type DriveSource, unitOf } from './report-source.ts';
import { stampOf, tableBlocks, warningBlocks } from './worded-blocks.ts';

export interface ReceiverSource extends DriveSource {
  analysis: ReceiverSummary;
  methods: ReceiverFigures[];
  referenceName?: string;
}

export function receiverSummary({ analysis, referenceName, drive, options }: ReceiverSource): Block[] {
  const { reference, settings } = analysis;
  const { headline, details } = receiverVerdict(analysis);
  const { fromSpeedMps: _, ...limits } = settings.limits;
  const limited = Object.values(limits).some((limitDeg) => limitDeg !== null);
  const more = [
    referenceName && `The reference is ${referenceName}.`,
    limited && 'The limits judge a comparison with a compass, and this drive has none.',
  ];
  return [
    {
      kind: 'verdict',
      headline,
      details: [...details, ...more.filter((text) => typeof text === 'string')],
      stamp: limited ? stampOf(null) : null,
    },
    { kind: 'key-figures', figures: receiverFacts(analysis) },
    ...(reference ? tableBlocks(referenceBandTable(reference, settings.speedUnit)) : []),
    ...tableBlocks(receiverBandTable(analysis)),
    ...warningBlocks(drive.warnings),
    ...(analysis.bands.length > 0 && !options?.onePage ? charted(receiverSigmaChart(analysis), 200) : []),
  ];
}

export function receiverSections(source: ReceiverSource): Section[] {
  const { drive, analysis, methods } = source;
  const epochs = { drive, analysis, speedUnit: unitOf(source), headingLabel: 'Reference' };
  const comparable = methods.length > 1 && analysis.bands.length > 0;
  return [
    {
      title: 'The drive',
      blocks: [
        ...charted(referenceErrorChart(drive, analysis), 190),
        ...charted(CHARTS.angles(epochs), 160),
        ...charted(CHARTS.speed(epochs), 110),
        ...charted(CHARTS.track(epochs), 300),
      ],
    },
    {
      title: 'Velocity methods side by side',
      blocks: comparable
        ? [...tableBlocks(receiverMethodTable(methods), false), ...charted(receiverMethodsChart(methods), 180)]
        : [],
    },
    { title: 'Data quality', blocks: [{ kind: 'facts', facts: logFacts(source) }] },
  ];
}
