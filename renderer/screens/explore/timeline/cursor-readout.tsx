import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { type ComparisonTable, EXCLUSION_REASONS, PAIRED } from '../../../../shared/analysis/types/analysis.ts';
import { formatUtc } from '../../../../shared/gnss/time.ts';
import { firstIndexFrom, type TimeSpan } from '../../../../shared/math/series/sampling.ts';
import { rowAt } from '../../../../shared/math/series/table.ts';
import { mean, rootMeanSquare } from '../../../../shared/math/statistics/samples.ts';
import { extentOf } from '../../../../shared/output/charts/chart-source.ts';
import type { ChartDefinition, LineSeries } from '../../../../shared/output/charts/plotting/chart-definition.ts';
import { nearestRow } from '../../../../shared/output/export/export-source.ts';
import { EXCLUSION_LABELS, formatDeg, formatFigure } from '../../../../shared/output/wording/figures.ts';
import { clockText, countText, UNKNOWN } from '../../../../shared/output/wording/numbers.ts';
import { Pairs } from '../../../components/pairs.tsx';
import { Scrolled } from '../../../components/scrolled.tsx';
import type { Range } from '../../../plot/axis-range.ts';
import { speedText, speedUnit } from '../../../preferences/speed-unit.ts';
import type { DriveFacts } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { timeText } from './marked-spans.ts';

type Pair = [label: string, value: string];

interface ReadoutProps {
  exploration: Exploration;
  drive: DriveFacts;
  epochs: ComparisonTable;
  channels: ChartDefinition[];
  /** False when the heading is a reference's azimuth. */
  compared: boolean;
}

/** The statistics of the selection, or else all values at the cursor. */
export function CursorReadout(props: ReadoutProps): JSX.Element {
  const { selection, cursorS } = props.exploration.time;
  const selected = selection.value;
  const statistics = useMemo(() => selected && ofSelection(props, selected), [selected, props.epochs, props.channels]);
  return (
    <section class="small timeline-readout" aria-label={statistics ? 'In the selection' : 'At the cursor'}>
      <Scrolled>
        <Pairs pairs={statistics ?? atCursor(props, cursorS.value)} />
      </Scrolled>
    </section>
  );
}

function atCursor({ drive, epochs, channels, compared }: ReadoutProps, cursorS: number): Pair[] {
  const epoch = rowAt(epochs, nearestRow(epochs.timeS, cursorS));
  const sigma = epoch.sigmaAzimuthDeg > 0 ? ` ± ${formatDeg(epoch.sigmaAzimuthDeg)}` : '';
  const pairs: Pair[] = [
    drive.dated
      ? ['UTC', formatUtc(epoch.timeS).slice(0, 21).replace('T', ' ')]
      : ['Time', timeText(epoch.timeS, drive)],
    ['Position', Number.isNaN(epoch.latDeg) ? UNKNOWN : `${epoch.latDeg.toFixed(6)}, ${epoch.lonDeg.toFixed(6)}`],
    ['Azimuth', formatDeg(epoch.azimuthDeg) + sigma],
    [compared ? 'Heading' : 'Reference', formatDeg(epoch.headingDeg)],
    [compared ? 'Difference' : 'Error', formatDeg(epoch.differenceDeg)],
    ['Speed', `${speedText(epoch.speedMps, 2)} ${speedUnit.value.label}`],
    ...(compared
      ? [
          [
            'Epoch',
            epoch.exclusion === PAIRED ? 'compared' : EXCLUSION_LABELS[EXCLUSION_REASONS[epoch.exclusion]],
          ] as Pair,
        ]
      : []),
    ...ofChannels(channels, ({ x, y, longestStep = 0 }, text) => {
      const row = nearestRow(x, cursorS);
      return Math.abs(x[row] - cursorS) > longestStep ? UNKNOWN : text(y[row]);
    }),
  ];
  return Number.isNaN(cursorS) ? pairs.map(([label]) => [label, UNKNOWN]) : pairs;
}

function ofSelection({ epochs, channels, compared }: ReadoutProps, { min, max }: Range): Pair[] {
  const span = { startS: min, endS: max };
  const { pairs, meanDeg, rmsDeg, largestDeg, meanSpeedMps } = selectionStatistics(epochs, span);
  const subject = compared ? 'difference' : 'error';
  return [
    ['Selected', clockText(max - min)],
    ['Pairs', countText(pairs)],
    [`Mean ${subject}`, formatDeg(meanDeg)],
    [`RMS ${subject}`, formatDeg(rmsDeg)],
    [`Largest ${subject}`, formatDeg(largestDeg)],
    ['Mean speed', `${speedText(meanSpeedMps, 2)} ${speedUnit.value.label}`],
    ...ofChannels(
      channels.filter(({ y }) => y.scale !== 'angle'),
      ({ x, y }, text) => {
        const { least, most } = spreadWithin(x, y, span);
        return least < most ? `${text(least)} to ${text(most)}` : text(least);
      },
    ),
  ];
}

function ofChannels(
  channels: ChartDefinition[],
  describe: (line: LineSeries, text: (value: number) => string) => string,
): Pair[] {
  return channels.flatMap(({ title, series, y }) => {
    const figure = (value: number): string => (Number.isInteger(value) ? `${value}` : formatFigure(value));
    const text = (value: number): string =>
      y.categories?.[value] ??
      (Number.isFinite(value) ? `${figure(value)}${y.label.replace(/^(?=[^°])/, ' ')}` : UNKNOWN);
    return series.flatMap((line): Pair[] =>
      line.kind === 'line' ? [[`${title} ${line.label}`.trim(), describe(line, text)]] : [],
    );
  });
}

export interface SelectionStatistics {
  pairs: number;
  /** Of the pairs' differences, after the bias of the whole drive. */
  meanDeg: number;
  rmsDeg: number;
  largestDeg: number;
  /** Of all epochs. */
  meanSpeedMps: number;
}

function selectionStatistics(
  { timeS, exclusion, differenceDeg, speedMps }: ComparisonTable,
  span: TimeSpan,
): SelectionStatistics {
  const [first, end] = rowsWithin(timeS, span);
  const pairedDeg = differenceDeg.subarray(first, end).filter((_, i) => exclusion[first + i] === PAIRED);
  const { min, max } = extentOf(pairedDeg);
  return {
    pairs: pairedDeg.length,
    meanDeg: mean(pairedDeg),
    rmsDeg: rootMeanSquare(pairedDeg),
    largestDeg: -min > max ? min : max,
    meanSpeedMps: mean(speedMps.subarray(first, end)),
  };
}

function spreadWithin(timesS: Float64Array, values: Float64Array, span: TimeSpan): { least: number; most: number } {
  const { min, max } = extentOf(values.subarray(...rowsWithin(timesS, span)));
  return { least: min, most: max };
}

function rowsWithin(timesS: Float64Array, { startS, endS }: TimeSpan): [first: number, end: number] {
  const last = firstIndexFrom(timesS, endS);
  return [firstIndexFrom(timesS, startS), timesS[last] === endS ? last + 1 : last];
}
