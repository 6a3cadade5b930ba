import { firstIndexFrom } from '../../../../shared/math/series/sampling.ts';
import { keptWithin, pannedRange, shareOf } from '../../../plot/axis-range.ts';
import type { PlotFrame } from '../../../plot/draw-plot.ts';
import type { PlotLink } from '../../../plot/plot-gestures.ts';
import type { TimeView } from '../../../state/exploration/time-view.ts';

/** Of the time in view, for one press of an arrow key. */
const KEY_STEP_SHARE = 0.02;

export function nearestIndex(timesS: Float64Array, timeS: number): number {
  const after = Math.min(timesS.length - 1, firstIndexFrom(timesS, timeS));
  return after > 0 && timeS - timesS[after - 1] < timesS[after] - timeS ? after - 1 : after;
}

/** For a chart over time: the arrows move the cursor, and with Shift they select. */
export function timeLink(time: TimeView, timesS: Float64Array): PlotLink {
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
    if (!(fromS >= x.min && fromS <= x.max)) return nearestIndex(timesS, x.min);
    const from = nearestIndex(timesS, fromS);
    const to = nearestIndex(timesS, fromS + direction * KEY_STEP_SHARE * (x.max - x.min));
    return Math.max(0, Math.min(timesS.length - 1, to === from ? from + direction : to));
  }

  return {
    time: {
      zoom: time.zoom,
      select(range) {
        time.selection.value = range;
      },
    },
    onPoint(timeS) {
      time.cursorS.value = timesS[nearestIndex(timesS, timeS)];
    },
    onKey({ key, shiftKey }, frame) {
      const index = { ArrowLeft: stepped(-1, frame), ArrowRight: stepped(1, frame), Home: 0, End: timesS.length - 1 }[
        key
      ];
      if (index !== undefined) moveCursor(timesS[index], shiftKey, frame);
      else if (key === 'Escape' && time.selection.value) time.selection.value = null;
      else return false;
      return true;
    },
  };
}
