import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { formatUtc } from '../../../shared/gnss/time.ts';
import { classOfDifference } from '../../../shared/output/charts/difference-classes.ts';
import { Dial } from '../../components/dial.tsx';
import { TrackMap } from '../../panels/map/track-map.tsx';
import type { MapTrack } from '../../panels/map/track-painter.ts';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { presentValues, receiverIsTalking } from '../../state/session/present-values.ts';

/** The needles differ in shape as well as colour, and both show when they agree. */
function Needles(): JSX.Element {
  const { azimuthDeg } = presentValues.value;
  const live = comparison.value;
  // Not the read-out's, which waits for an epoch: a needle should swing as fast as its compass.
  const headingDeg = live.isFresh(live.chosen.headings) ? live.chosen.headings.last('headingDeg') : Number.NaN;
  return (
    <svg viewBox="-100 -100 200 200" aria-hidden="true">
      {!Number.isNaN(headingDeg) && (
        <path class="needle-heading" d="M0-88 13 0 0 22-13 0z" transform={`rotate(${headingDeg.toFixed(1)})`} />
      )}
      {!Number.isNaN(azimuthDeg) && (
        <path class="needle-azimuth" d="M0-97 7-79H2V0H-2V-79H-7z" transform={`rotate(${azimuthDeg.toFixed(1)})`} />
      )}
      <circle class="needle-hub" r="5" />
    </svg>
  );
}

export function CompassRose(): JSX.Element {
  return (
    <div class="card rose" role="img" aria-label="Compass rose with the needles of azimuth and heading">
      <svg viewBox="-100 -100 200 200" aria-hidden="true">
        <Dial />
      </svg>
      <Needles />
    </div>
  );
}

/** Five decimals are about a metre. */
function coordinateText(angleDeg: number, positive: string, negative: string): string {
  return `${Math.abs(angleDeg).toFixed(5)}° ${angleDeg < 0 ? negative : positive}`;
}

/** As the receiver gives them now, never as the laptop's clock or an old fix does. */
function TimeAndPlace(): JSX.Element {
  slowFrame.value;
  const live = comparison.value;
  const utcS = (receiverIsTalking.value && live.latest?.fix?.utcS) || Number.NaN;
  const [latDeg, lonDeg] = [live.epochs.last('latDeg'), live.epochs.last('lonDeg')];
  const located = live.isFresh(live.epochs) && !Number.isNaN(latDeg + lonDeg);
  return (
    <p class="time-and-place numeric">
      <span data-testid="utc">
        {Number.isNaN(utcS) ? 'No UTC' : `${formatUtc(utcS).slice(0, 19).replace('T', ' ')} UTC`}
      </span>
      <span data-testid="position">
        {located ? `${coordinateText(latDeg, 'N', 'S')}, ${coordinateText(lonDeg, 'E', 'W')}` : 'No position'}
      </span>
    </p>
  );
}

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
