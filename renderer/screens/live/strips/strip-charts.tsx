import { effect, signal, untracked } from '@preact/signals';
import type { Chart } from 'chart.js';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { LIVE_METHODS, type Method } from '../../../../shared/model/track.ts';
import { METHOD_LABELS } from '../../../../shared/output/wording/methods.ts';
import { bound } from '../../../components/binding.ts';
import { Button } from '../../../components/button.tsx';
import { ChartHost } from '../../../components/chart-host.tsx';
import { Select } from '../../../components/fields.tsx';
import { speedUnit } from '../../../preferences/speed-unit.ts';
import { CHART_SPANS_S, chartSpanS, pausedAtS, toggleChartPause } from '../../../state/session/chart-window.ts';
import { comparison, frame } from '../../../state/session/live-feed.ts';
import { method } from '../../../state/session/live-settings.ts';
import { session } from '../../../state/session/session.ts';
import { type OverlayContent, stripConfiguration, stripOverlay } from './strip-configuration.ts';
import { STRIP_LINES, stripLines, stripRanges, turnInto } from './strip-lines.ts';

/** As wide as the lines are, so that finer columns would show nothing more. */
const COLUMN_PX = 3;
/** A scroll smaller than this cannot be seen, so a long span is drawn less often. */
const SMALLEST_SCROLL_PX = 0.5;

/** Below this, three panels would print their labels over each other. */
const LOW_CHART_PX = 255;

const isLow = signal(false);

function draw(chart: Chart, overlay: OverlayContent, endS: number): void {
  const live = comparison.value;
  const columns = Math.max(1, Math.round(chart.width / COLUMN_PX));
  const lines = stripLines(live, { endS, spanS: chartSpanS.value, columns }, speedUnit.value.perMps);
  const limitDeg = live.settings.limits.maxRmsDeg;
  const ranges = stripRanges(lines, limitDeg ?? 0);
  for (const line of [lines.azimuth, lines.heading]) turnInto(line, ranges.angle);
  for (const [i, name] of STRIP_LINES.entries()) chart.data.datasets[i].data = lines[name];
  for (const [axis, range] of Object.entries(ranges)) Object.assign(chart.config.options?.scales?.[axis] ?? {}, range);

  const band = Number.isNaN(live.sigmaMagDeg) ? 'the GNSS alone' : 'GNSS and compass';
  overlay.endS = endS;
  overlay.limitDeg = limitDeg;
  overlay.state = session.value;
  overlay.titles = {
    belowAngle: `Difference, with the predicted ±2σ of ${band}${limitDeg === null ? '' : `, and the limit`}`,
    ...(!isLow.peek() && { belowDifference: `Speed (${speedUnit.value.label})` }),
  };
  chart.update('none');
}

function keepDrawn(chart: Chart, overlay: OverlayContent): () => void {
  let drawnS = Number.NaN;
  return effect(() => {
    frame.value;
    isLow.value = chart.height < LOW_CHART_PX;
    const endS = pausedAtS.value ?? comparison.value.nowS;
    if (Math.abs(endS - drawnS) < (SMALLEST_SCROLL_PX * chartSpanS.peek()) / chart.width) return;
    drawnS = endS;
    untracked(() => draw(chart, overlay, endS));
  });
}

export function StripCharts(): JSX.Element {
  const overlay = useRef<OverlayContent>({ endS: 0, state: null, limitDeg: null, titles: {} }).current;
  const paused = pausedAtS.value !== null;
  const methodText = (name: Method): string => METHOD_LABELS[name];
  const spanText = (spanS: number): string => (spanS < 60 ? `${spanS} s` : `${spanS / 60} min`);
  return (
    <section class="card live-charts" aria-label="Charts">
      <div class="card-header">
        <div class="row legend">
          <span class="legend-azimuth">GNSS azimuth</span>
          <span class="legend-heading">Compass heading</span>
          {paused && <strong class="paused-note">Paused. The log goes on.</strong>}
        </div>
        <div class="row">
          <Select label="Velocity" labelAt="inline" choices={LIVE_METHODS} text={methodText} {...bound(method)} />
          <Select label="Span" labelAt="inline" choices={CHART_SPANS_S} text={spanText} {...bound(chartSpanS)} />
          <Button icon="pause" label="Pause the charts" shortcut="P" pressed={paused} onClick={toggleChartPause} />
        </div>
      </div>
      <ChartHost
        label="Azimuth and heading, their difference, and speed over time"
        configure={(colours) =>
          stripConfiguration(colours, chartSpanS.value, stripOverlay(colours, overlay), isLow.value)
        }
        inputs={[chartSpanS.value, speedUnit.value, comparison.value, isLow.value]}
        attach={(chart) => keepDrawn(chart, overlay)}
      />
    </section>
  );
}
