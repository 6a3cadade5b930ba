import { horizontalOffsetM } from '../../../gnss/geodesy.ts';
import { hasFix } from '../../../model/sink.ts';
import { clockReaders } from '../reading/clock.ts';
import { fixReader } from '../reading/fix.ts';
import { spreadTimes } from '../reading/timed-rows.ts';
import type { Draft } from './draft.ts';

/** The velocity that the positions show around one sampled row: the yardstick for units and frames. */
export interface Motion {
  row: number;
  veMps: number;
  vnMps: number;
}

const SHORTEST_SPAN_S = 1.9;
const LONGEST_SPAN_S = 30;
/** Slower than this, the wander of positions would pass for motion. */
const LEAST_SPEED_MPS = 0.8;
const FASTEST_MPS = 400;
export const LEAST_MOTIONS = 3;

export function motionsFromPositions(draft: Draft): Motion[] {
  const readTime = clockReaders(draft.mapped, draft.survey, draft.settings).time;
  const readFix = fixReader('', draft.mapped, draft.survey);
  const places: { row: number; timeS: number; latDeg: number; lonDeg: number }[] = [];
  const timed = draft.survey.rows.map((cells, row) => ({ cells, row, timeS: readTime(cells) }));
  for (const { cells, row, timeS } of draft.sharedTimes ? spreadTimes(timed, draft.sharedTimes) : timed) {
    const [fix, last] = [readFix(cells), places.at(-1)];
    if (
      !fix ||
      !hasFix(fix) ||
      Number.isNaN(timeS + fix.latDeg) ||
      (fix.latDeg === last?.latDeg && fix.lonDeg === last.lonDeg)
    )
      continue;
    places.push({ row, timeS, latDeg: fix.latDeg, lonDeg: fix.lonDeg });
  }
  const motions: Motion[] = [];
  for (let from = 0, to = 2; to < places.length; to++) {
    const spanS = places[to].timeS - places[from].timeS;
    if ((to - from) % 2 === 1 || Math.abs(spanS) < SHORTEST_SPAN_S) continue;
    const { eastM, northM } = horizontalOffsetM(places[from], places[to]);
    const speedMps = Math.hypot(eastM, northM) / Math.abs(spanS);
    if (Math.abs(spanS) <= LONGEST_SPAN_S && speedMps >= LEAST_SPEED_MPS && speedMps <= FASTEST_MPS) {
      motions.push({ row: places[(from + to) / 2].row, veMps: eastM / spanS, vnMps: northM / spanS });
    }
    from = to - 1;
  }
  return motions;
}
