import type { JSX } from 'preact';
import { Dial, polar } from '../../components/dial.tsx';

const REACH = 96;

/** Shows the sign at a glance: an east declination lies to the right of true north. */
export function NorthDiagram({ declinationDeg }: { declinationDeg: number }): JSX.Element {
  const { x, y } = polar(declinationDeg, REACH);
  const wedge = `M0 0V${-REACH}A${REACH} ${REACH} 0 0 ${declinationDeg > 0 ? 1 : 0} ${x} ${y}z`;
  return (
    <div class="north-diagram">
      <svg viewBox="-100 -100 200 200" aria-hidden="true">
        <Dial />
        <path class="north-wedge" d={wedge} />
        <path class="north-magnetic" d={`M0 0L${x} ${y}`} />
        <path class="north-true" d={`M0 0V-62M0-86V${-REACH}`} />
      </svg>
      <div class="stack">
        <div class="legend">
          <p>
            <span class="legend-azimuth">True north, which the GNSS azimuth counts from</span>
          </p>
          <p>
            <span class="legend-heading">Magnetic north, which the compass counts from</span>
          </p>
        </div>
        <p class="muted">True heading = magnetic heading + declination. An error in it goes into the bias.</p>
      </div>
    </div>
  );
}
