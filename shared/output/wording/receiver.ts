import type { ReceiverBand, ReceiverFigures } from '../../analysis/receiver/receiver-figures.ts';
import type { ReferenceBand, ReferenceScore } from '../../analysis/receiver/reference-score.ts';
import { SPEED_UNITS, type SpeedUnitName } from '../../math/series/speed-units.ts';
import type { WordedTable } from './answers.ts';
import { bandLabel, formatDeg, formatFigure, speedText } from './figures.ts';
import type { Fact } from './installation.ts';
import { METHOD_LABELS } from './methods.ts';
import { counted, countText, UNKNOWN } from './numbers.ts';
import { type Columns, wordedTable } from './table.ts';

const JITTER_NOTE =
  'Jitter is the noise from one epoch to the next. Slow errors and smoothing do not show in it, and sharp turns add to it.';
const NOT_MEASURED = 'Only a reference trajectory or a compass can show the real error.';
/** No two solutions of a moving vehicle agree so closely. */
const SAME_SOLUTION_DEG = 0.003;

function percentText(share: number): string {
  return Number.isNaN(share) ? UNKNOWN : `${(100 * share).toFixed(1)}%`;
}

/** What can be said of a receiver by itself. A sigma that it states is never called its accuracy. */
export function receiverVerdict({ overall, reference, settings }: ReceiverFigures): {
  headline: string;
  details: string[];
} {
  const from = speedText(settings.minSpeedMps, settings.speedUnit);
  if (overall.epochs === 0)
    return { headline: `The receiver never moved at ${from} or more, so it has no azimuth to judge.`, details: [] };
  if (reference && reference.overall.epochs > 0) {
    const { azimuthMedianDeg, azimuth95Deg } = reference.overall;
    if (azimuthMedianDeg < SAME_SOLUTION_DEG) {
      return {
        headline: 'The reference repeats the azimuth, so it cannot show its accuracy.',
        details: ["It is this receiver's own solution, or is also among the drive's files. Choose an independent one."],
      };
    }
    const headline = `The azimuth is within ${formatDeg(azimuthMedianDeg)} of the reference for half of the time, and within ${formatDeg(azimuth95Deg)} for 95%.`;
    return { headline, details: [`At ${from} and more. The reference's own error is part of these figures.`] };
  }
  const headline = Number.isNaN(overall.statedMedianDeg)
    ? 'The receiver states no uncertainty, so its accuracy cannot be told from this log.'
    : `The solution states an azimuth sigma of ${formatDeg(overall.statedMedianDeg)} at the median. That is its claim, not a measurement.`;
  return { headline, details: [NOT_MEASURED] };
}

export function receiverFacts({ overall, reference, method, settings }: ReceiverFigures): Fact[] {
  const stated = {
    label: 'Stated sigma',
    value: formatDeg(overall.statedMedianDeg),
    detail: `median of ${counted(overall.epochs, 'moving epoch')}; method: ${METHOD_LABELS[method]}`,
  };
  if (!reference) {
    return [
      stated,
      { label: 'Jitter', value: formatDeg(overall.jitterDeg), detail: 'from one epoch to the next' },
      { label: 'Mean speed', value: speedText(overall.meanSpeedMps, settings.speedUnit), detail: 'while moving' },
    ];
  }
  const { azimuthMedianDeg, azimuthRmsDeg, within1DegShare, within2SigmaShare, solvedShare } = reference.overall;
  return [
    {
      label: 'Azimuth error',
      value: formatDeg(azimuthMedianDeg),
      detail: `median; the RMS is ${formatDeg(azimuthRmsDeg)}`,
    },
    {
      label: 'Within 1°',
      value: percentText(within1DegShare),
      detail: `of the epochs solved, which are ${percentText(solvedShare)}`,
    },
    {
      label: 'Within its own 2σ',
      value: percentText(within2SigmaShare),
      detail: 'about 95% if the stated sigma is honest',
    },
  ];
}

const OWN_COLUMNS: Columns<ReceiverBand> = [
  ['Epochs', ({ epochs }) => countText(epochs)],
  ['Stated σ, median', ({ statedMedianDeg }) => formatDeg(statedMedianDeg)],
  ['Stated σ, 95%', ({ stated95Deg }) => formatDeg(stated95Deg)],
  ['Jitter', ({ jitterDeg }) => formatDeg(jitterDeg)],
];

export function receiverBandTable({ bands, settings }: ReceiverFigures): WordedTable {
  const unit = SPEED_UNITS[settings.speedUnit];
  const speeds: Columns<ReceiverBand> = [
    ['Speed band', (band) => bandLabel(band, unit)],
    [`Mean speed, ${unit.label}`, ({ meanSpeedMps }) => formatFigure(meanSpeedMps * unit.perMps)],
  ];
  return wordedTable('The azimuth by speed', [...speeds, ...OWN_COLUMNS], bands, JITTER_NOTE);
}

function errorColumns(unitName: SpeedUnitName): Columns<ReferenceBand> {
  const { label, perMps } = SPEED_UNITS[unitName];
  return [
    ['Epochs', ({ epochs }) => countText(epochs)],
    ['Solved', ({ solvedShare }) => percentText(solvedShare)],
    [`Velocity RMS, ${label}`, ({ velocityRmsMps }) => formatFigure(velocityRmsMps * perMps)],
    ['Azimuth RMS', ({ azimuthRmsDeg }) => formatDeg(azimuthRmsDeg)],
    ['Median', ({ azimuthMedianDeg }) => formatDeg(azimuthMedianDeg)],
    ['95%', ({ azimuth95Deg }) => formatDeg(azimuth95Deg)],
    ['Within 1°', ({ within1DegShare }) => percentText(within1DegShare)],
    ['Within 2σ', ({ within2SigmaShare }) => percentText(within2SigmaShare)],
  ];
}

export function referenceBandTable({ bands, overall }: ReferenceScore, unit: SpeedUnitName): WordedTable {
  const speed = (band: ReferenceBand): string => (band === overall ? 'All' : bandLabel(band, SPEED_UNITS[unit]));
  const note = "By the reference's speed. No compass has any part in these errors.";
  return wordedTable(
    'Errors against the reference',
    [['Speed band', speed], ...errorColumns(unit)],
    [...bands, overall],
    note,
  );
}

export function receiverMethodTable(methods: ReceiverFigures[]): WordedTable {
  const via = <Part>(
    columns: Columns<Part>,
    partOf: (figures: ReceiverFigures) => Part | undefined,
  ): Columns<ReceiverFigures> =>
    columns.map(([head, cell]) => [
      head,
      (figures) => {
        const part = partOf(figures);
        return part ? cell(part) : UNKNOWN;
      },
    ]);
  const [{ reference, settings }] = methods;
  const columns = reference
    ? via(errorColumns(settings.speedUnit), (each) => each.reference?.overall)
    : via(OWN_COLUMNS, (each) => each.overall);
  const note = reference ? 'Errors against the reference, while moving.' : `${JITTER_NOTE} ${NOT_MEASURED}`;
  return wordedTable(
    'Every velocity method',
    [['Method', ({ method }) => METHOD_LABELS[method]], ...columns],
    methods,
    note,
  );
}
