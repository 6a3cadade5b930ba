import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { classOfDifference } from '../../../shared/output/charts/difference-classes.ts';
import { TrackMap } from '../../panels/map/track-map.tsx';
import type { MapTrack } from '../../panels/map/track-painter.ts';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { TimeAndPlace } from './time-and-place.tsx';

const trackSoFar = computed((): MapTrack => {
  slowFrame.value;
  const { totals, chosen } = comparison.value;
  const { points } = totals.trail;
  return {
    latDeg: Float64Array.from(points, ({ latDeg }) => latDeg),
    lonDeg: Float64Array.from(points, ({ lonDeg }) => lonDeg),
    classOfEpoch: Int8Array.from(points, ({ differenceDeg }) =>
      classOfDifference(chosen.shownDeg(differenceDeg ?? Number.NaN)),
    ),
    afterGaps: points.flatMap(({ afterGap }, row) => (afterGap ? [row] : [])),
  };
});
const vehicleRow = computed(() => trackSoFar.value.latDeg.length - 1);

export function TrackCard(): JSX.Element {
  return (
    <section class="card live-track" aria-label="Time and track">
      <TimeAndPlace />
      <TrackMap track={trackSoFar.value} colouredBy="Difference" ringed={vehicleRow} />
    </section>
  );
}
