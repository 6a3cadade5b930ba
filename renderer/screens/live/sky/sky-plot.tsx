import type { JSX } from 'preact';
import type { SkySatellite } from '../../../../shared/model/sink.ts';
import { polar } from '../../../components/dial.tsx';
import { labelPlaces } from './label-places.ts';

const DOT = { width: 8, height: 8 };
/** Of three characters in `.sky-label`. */
const LABEL = { width: 22, height: 10 };

/** Drawn in pixels, so that the labels keep their size. Used satellites get the room for a label first. */
export function SkyPlot({ sky, sizePx }: { sky: SkySatellite[]; sizePx: number }): JSX.Element {
  const reach = sizePx / 2;
  const horizon = reach - DOT.width / 2;
  const north = { x: 0, y: 8 - horizon, width: 10, height: 12 };
  const placed = sky
    .filter(({ azimuthDeg, elevationDeg }) => elevationDeg >= 0 && !Number.isNaN(azimuthDeg))
    .sort((a, b) => Number(b.used) - Number(a.used) || a.satellite.localeCompare(b.satellite));
  const dots = placed.map((each) => ({ ...DOT, ...polar(each.azimuthDeg, horizon * (1 - each.elevationDeg / 90)) }));
  const labels = labelPlaces(dots, LABEL, reach, [north]);
  return (
    <svg
      class="sky-plot"
      width={sizePx}
      height={sizePx}
      viewBox={`${-reach} ${-reach} ${sizePx} ${sizePx}`}
      role="img"
      aria-label={`Sky plot of ${placed.length} satellites`}
    >
      <circle class="dial" r={horizon} />
      <circle class="sky-grid" r={(2 * horizon) / 3} />
      <circle class="sky-grid" r={horizon / 3} />
      <path class="sky-grid" d={`M0 ${north.y + 7}V${horizon}M${-horizon} 0H${horizon}`} />
      <text class="dial-label" y={north.y}>
        N
      </text>
      {placed.map(({ satellite, elevationDeg, used }, i) => (
        <g key={satellite}>
          <circle class={used ? 'satellite used' : 'satellite'} cx={dots[i].x} cy={dots[i].y} r="3.5">
            <title>{`${satellite}, ${Math.round(elevationDeg)}° high`}</title>
          </circle>
          {labels[i] && (
            <text class="sky-label" {...labels[i]}>
              {satellite}
            </text>
          )}
        </g>
      ))}
    </svg>
  );
}
