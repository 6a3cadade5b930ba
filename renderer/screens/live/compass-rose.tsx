import type { JSX } from 'preact';
import { Dial } from '../../components/dial.tsx';
import { comparison } from '../../state/session/live-feed.ts';
import { presentValues } from '../../state/session/present-values.ts';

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
