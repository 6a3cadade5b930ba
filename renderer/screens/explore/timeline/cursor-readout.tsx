import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { type ComparisonTable, EXCLUSION_REASONS, PAIRED } from '../../../../shared/analysis/types/analysis.ts';
import { formatUtc } from '../../../../shared/gnss/time.ts';
import { firstIndexFrom, nearestRow } from '../../../../shared/math/series/sampling.ts';
import { rowAt, sliceRows } from '../../../../shared/math/series/table.ts';
import { mean, rootMeanSquare } from '../../../../shared/math/statistics/samples.ts';
import { extentOf } from '../../../../shared/output/charts/chart-source.ts';
import type { ChartDefinition, LineSeries } from '../../../../shared/output/charts/plotting/chart-definition.ts';
import { EXCLUSION_LABELS, formatDeg, formatFigure } from '../../../../shared/output/wording/figures.ts';
import { clockText, countText, UNKNOWN } from '../../../../shared/output/wording/numbers.ts';
import { type Pair, Pairs } from '../../../components/pairs.tsx';
import { Scrolled } from '../../../components/scrolled.tsx';
import type { Explored } from '../../../panels/summary/explored.ts';
import type { Range } from '../../../plot/axis-range.ts';
import { speedWithUnit } from '../../../preferences/speed-unit.ts';
import { timeText } from './marked-spans.ts';

interface ReadoutProps extends Explored {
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
  const row = nearestRow(epochs.timeS, cursorS);
  // Without a cursor there is no row, and the first lends only its labels.
  const epoch = rowAt(epochs, Math.max(0, row));
  const sigma = epoch.sigmaAzimuthDeg > 0 ? ` ± ${formatDeg(epoch.sigmaAzimuthDeg)}` : '';
  const fate = epoch.exclusion === PAIRED ? 'compared' : EXCLUSION_LABELS[EXCLUSION_REASONS[epoch.exclusion]];
  const pairs: Pair[] = [
    drive.dated
      ? ['UTC', formatUtc(epoch.timeS).slice(0, 21).replace('T', ' ')]
      : ['Time', timeText(epoch.timeS, drive)],
    ['Position', Number.isNaN(epoch.latDeg) ? UNKNOWN : `${epoch.latDeg.toFixed(6)}, ${epoch.lonDeg.toFixed(6)}`],
    ['Azimuth', formatDeg(epoch.azimuthDeg) + sigma],
    [compared ? 'Heading' : 'Reference', formatDeg(epoch.headingDeg)],
    [compared ? 'Difference' : 'Error', formatDeg(epoch.differenceDeg)],
    ['Speed', speedWithUnit(epoch.speedMps, 2)],
    ...(compared ? [['Epoch', fate] satisfies Pair] : []),
    ...ofChannels(channels, ({ x, y, longestStep = 0 }, text) => text(y[nearestRow(x, cursorS, longestStep)])),
  ];
  return row < 0 ? pairs.map(([label]) => [label, UNKNOWN]) : pairs;
}

/** The differences are those of the pairs, after the bias of the whole drive. The speed is that of all epochs. */
function ofSelection({ epochs, channels, compared }: ReadoutProps, selected: Range): Pair[] {
  const { exclusion, differenceDeg, speedMps } = sliceRows(epochs, ...rowsIn(epochs.timeS, selected));
  const pairedDeg = differenceDeg.filter((_, i) => exclusion[i] === PAIRED);
  const extentDeg = extentOf(pairedDeg);
  const subject = compared ? 'difference' : 'error';
  const straight = channels.filter(({ y }) => y.scale !== 'angle');
  return [
    ['Selected', clockText(selected.max - selected.min)],
    ['Pairs', countText(pairedDeg.length)],
    [`Mean ${subject}`, formatDeg(mean(pairedDeg))],
    [`RMS ${subject}`, formatDeg(rootMeanSquare(pairedDeg))],
    [`Largest ${subject}`, formatDeg(-extentDeg.min > extentDeg.max ? extentDeg.min : extentDeg.max)],
    ['Mean speed', speedWithUnit(mean(speedMps), 2)],
    ...ofChannels(straight, ({ x, y }, text) => {
      const { min, max } = extentOf(y.subarray(...rowsIn(x, selected)));
      return min < max ? `${text(min)} to ${text(max)}` : text(min);
    }),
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

/** With both ends. */
function rowsIn(timesS: Float64Array, { min, max }: Range): [first: number, end: number] {
  const last = firstIndexFrom(timesS, max);
  return [firstIndexFrom(timesS, min), timesS[last] === max ? last + 1 : last];
}
