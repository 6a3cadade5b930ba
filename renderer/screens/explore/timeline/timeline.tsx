import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { ComparisonTable } from '../../../../shared/analysis/types/analysis.ts';
import { LatestResult } from '../../../../shared/math/series/latest-result.ts';
import { findGaps, firstIndexFrom, nearestRow } from '../../../../shared/math/series/sampling.ts';
import { classifyDifferences } from '../../../../shared/output/charts/difference-classes.ts';
import { TrackMap } from '../../../panels/map/track-map.tsx';
import type { MapTrack, TrackView } from '../../../panels/map/track-painter.ts';
import type { Examined } from '../../../panels/summary/explored.ts';
import { keptWithin, pannedRange, shareOf } from '../../../plot/axis-range.ts';
import type { PlotFrame } from '../../../plot/draw-plot.ts';
import { Plot } from '../../../plot/plot.tsx';
import type { PlotLink } from '../../../plot/plot-gestures.ts';
import type { TimeView } from '../../../state/exploration/time-view.ts';
import { CursorReadout } from './cursor-readout.tsx';
import { shadesOf } from './marked-spans.ts';
import { SelectionBar } from './selection-bar.tsx';
import { eventsOf, shadesOfEvents, TimelineEvents } from './timeline-events.tsx';
import './timeline.css';

const TRACK_REACH_PX = 24;
const latestGaps = new LatestResult<number[]>();

interface TimelineProps extends Examined {
  epochs: ComparisonTable;
}

/** The charts over time and the map, with one zoom and one cursor. */
export function Timeline(props: TimelineProps): JSX.Element {
  const { exploration, drive, examination, epochs } = props;
  const { time } = exploration;
  const { spans } = exploration.settings.value;
  const { analysis, charts, channels = [] } = examination;
  const events = useMemo(() => eventsOf(analysis?.findings ?? [], drive.startS), [analysis]);
  const shades = useMemo(() => [...shadesOf(spans), ...shadesOfEvents(events)], [spans, events]);
  const quietShades = useMemo(() => shades.map((shade) => ({ ...shade, label: '' })), [shades]);
  const overTime = [...charts, ...channels];
  return (
    <div class="timeline">
      <div class="card timeline-charts">
        <SelectionBar exploration={exploration} drive={drive} />
        <TimelineEvents exploration={exploration} drive={drive} events={events} />
        <div class="timeline-plots">
          {overTime.map((definition, i) => (
            <Plot
              key={definition.title}
              definition={definition}
              link={timeLink(time, epochs.timeS)}
              stacked={i < overTime.length - 1}
              shades={i === 0 ? shades : quietShades}
              overlay={(frame) => <TimeCursor time={time} frame={frame} />}
            />
          ))}
        </div>
      </div>
      <div class="card timeline-side">
        <TimelineMap {...props} />
        <CursorReadout {...props} channels={channels} compared={analysis !== null} />
      </div>
    </div>
  );
}

function TimelineMap({
  exploration: { time, markers },
  examination: { analysis },
  epochs,
}: TimelineProps): JSX.Element {
  const { timeS, latDeg, lonDeg } = epochs;
  const track = useMemo(
    (): MapTrack => ({
      latDeg,
      lonDeg,
      classOfEpoch: classifyDifferences(epochs).classOfEpoch,
      afterGaps: latestGaps.of(timeS, [], () => findGaps(timeS).map(({ endS }) => firstIndexFrom(timeS, endS))),
      tinted: analysis?.disturbances.map(({ startS, endS }) => [nearestRow(timeS, startS), nearestRow(timeS, endS)]),
      pins: markers.all.value.map((marker, i) => ({ row: nearestRow(timeS, marker.timeS), label: `M${i + 1}` })),
    }),
    [epochs, markers.all.value],
  );
  const ringed = useMemo(() => computed(() => nearestRow(timeS, time.cursorS.value)), [timeS]);
  // Only among the times in view, so that a zoom picks out one lap.
  const point = (view: TrackView, place: Parameters<TrackView['nearestRow']>[0]): void => {
    const { min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY } = time.zoom.value?.x ?? {};
    const row = view.nearestRow(place, TRACK_REACH_PX, firstIndexFrom(timeS, min), firstIndexFrom(timeS, max));
    if (row >= 0) time.cursorS.value = timeS[row];
  };
  return <TrackMap track={track} colouredBy={analysis ? 'Difference' : 'Error'} ringed={ringed} onPoint={point} />;
}

function TimeCursor({ time, frame }: { time: TimeView; frame: PlotFrame }): JSX.Element {
  const selection = time.selection.value;
  const cursor = shareOf(frame.x, time.cursorS.value);
  const inset = (share: number): string => `${100 * Math.max(-1, share)}%`;
  const ends = selection && {
    left: inset(shareOf(frame.x, selection.min)),
    right: inset(1 - shareOf(frame.x, selection.max)),
  };
  return (
    <>
      {ends && <div class="plot-selection" style={ends} />}
      {cursor >= 0 && cursor <= 1 && <div class="time-cursor" style={{ left: inset(cursor) }} />}
    </>
  );
}

/** Of the time in view, for one press of an arrow key. */
const KEY_STEP_SHARE = 0.02;

/** For a chart over time: the arrows move the cursor, and with Shift they select. */
function timeLink(time: TimeView, timesS: Float64Array): PlotLink {
  function moveCursor(toS: number, selects: boolean, frame: PlotFrame): void {
    const fromS = time.cursorS.value;
    const selection = time.selection.value;
    const anchorS = selection ? (selection.min === fromS ? selection.max : selection.min) : fromS;
    time.cursorS.value = toS;
    time.selection.value =
      selects && Math.abs(toS - anchorS) > 0 ? { min: Math.min(anchorS, toS), max: Math.max(anchorS, toS) } : null;
    const share = shareOf(frame.x, toS);
    if (share >= 0 && share <= 1) return;
    const whole = { ...frame.x, min: timesS[0], max: timesS[timesS.length - 1] };
    const x = keptWithin(whole, pannedRange(frame.x, share - 0.5));
    time.zoom.value = x && { x };
  }

  function stepped(direction: number, { x }: PlotFrame): number {
    const fromS = time.cursorS.value;
    if (!(fromS >= x.min && fromS <= x.max)) return nearestRow(timesS, x.min);
    const from = nearestRow(timesS, fromS);
    const to = nearestRow(timesS, fromS + direction * KEY_STEP_SHARE * (x.max - x.min));
    return Math.max(0, Math.min(timesS.length - 1, to === from ? from + direction : to));
  }

  return {
    time: { zoom: time.zoom, select: (range) => (time.selection.value = range) },
    onPoint: (timeS) => (time.cursorS.value = timesS[nearestRow(timesS, timeS)]),
    onKey({ key, shiftKey }, frame) {
      const rows = { ArrowLeft: stepped(-1, frame), ArrowRight: stepped(1, frame), Home: 0, End: timesS.length - 1 };
      const index = rows[key as keyof typeof rows];
      if (index !== undefined) moveCursor(timesS[index], shiftKey, frame);
      else if (key === 'Escape' && time.selection.value) time.selection.value = null;
      else return false;
      return true;
    },
  };
}
