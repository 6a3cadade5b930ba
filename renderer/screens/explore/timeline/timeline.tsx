import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { TrackPlane } from '../../../../shared/charts/track-chart.ts';
import type { ComparisonTable } from '../../../../shared/comparison/terms/analysis.ts';
import { shareOf } from '../../../plot/axis-range.ts';
import type { PlotFrame } from '../../../plot/draw-plot.ts';
import { Plot } from '../../../plot/plot.tsx';
import type { DriveFacts, Findings } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import type { TimeView } from '../../../state/exploration/time-view.ts';
import { CursorReadout } from './cursor-readout.tsx';
import { shadesOf } from './marked-spans.ts';
import { SelectionBar } from './selection-bar.tsx';
import { nearestIndex, timeLink, trackLink } from './timeline-links.ts';
import './timeline.css';

interface TimelineProps {
  exploration: Exploration;
  drive: DriveFacts;
  findings: Findings;
  epochs: ComparisonTable;
}

/** The charts over time and the track, with one zoom and one cursor. */
export function Timeline({ exploration, drive, findings, epochs }: TimelineProps): JSX.Element {
  const { time } = exploration;
  const { spans } = exploration.settings.value;
  const { charts, plane } = findings;
  const shades = useMemo(() => shadesOf(spans), [spans]);
  const overTime = [charts.angles, charts.difference, charts.speed].filter((chart) => !!chart);
  return (
    <div class="timeline">
      <div class="card timeline-charts">
        <SelectionBar exploration={exploration} drive={drive} />
        {overTime.map((definition, i) => (
          <Plot
            key={definition.title}
            definition={definition}
            link={timeLink(time, epochs.timeS)}
            stacked={i < overTime.length - 1}
            shades={shades}
            overlay={(frame) => <TimeCursor time={time} frame={frame} />}
          />
        ))}
      </div>
      <div class="card timeline-side">
        {charts.track && plane && (
          <Plot
            definition={charts.track}
            link={trackLink(time, epochs.timeS, plane)}
            overlay={(frame) => <TrackCursor time={time} frame={frame} timesS={epochs.timeS} plane={plane} />}
          />
        )}
        <CursorReadout time={time} drive={drive} epochs={epochs} />
      </div>
    </div>
  );
}

function percent(share: number): string {
  return `${100 * share}%`;
}

function TimeCursor({ time, frame }: { time: TimeView; frame: PlotFrame }): JSX.Element {
  const selection = time.selection.value;
  const cursor = shareOf(frame.x, time.cursorS.value);
  return (
    <>
      {selection && (
        <div
          class="plot-selection"
          style={{
            left: percent(Math.max(-1, shareOf(frame.x, selection.min))),
            right: percent(Math.max(-1, 1 - shareOf(frame.x, selection.max))),
          }}
        />
      )}
      {cursor >= 0 && cursor <= 1 && <div class="time-cursor" style={{ left: percent(cursor) }} />}
    </>
  );
}

function TrackCursor(props: {
  time: TimeView;
  frame: PlotFrame;
  timesS: Float64Array;
  plane: TrackPlane;
}): JSX.Element | null {
  const { time, frame, timesS, plane } = props;
  const index = nearestIndex(timesS, time.cursorS.value);
  if (Number.isNaN(time.cursorS.value + plane.x[index])) return null;
  const style = { left: percent(shareOf(frame.x, plane.x[index])), top: percent(1 - shareOf(frame.y, plane.y[index])) };
  return <div class="track-cursor" style={style} />;
}
