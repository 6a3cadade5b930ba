import { computed } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import type { SkySatellite } from '../../../../shared/model/sink.ts';
import { Button } from '../../../components/button.tsx';
import { polar } from '../../../components/dial.tsx';
import { Dialog, showDialog } from '../../../components/dialog.tsx';
import { comparison, slowFrame } from '../../../state/session/live-feed.ts';
import { receiverIsTalking } from '../../../state/session/present-values.ts';
import { labelPlaces } from './label-places.ts';
import './sky.css';

const DOT = { width: 8, height: 8 };
/** Of three characters in `.sky-label`. */
const LABEL = { width: 22, height: 10 };

/** Drawn in pixels, so that the labels keep their size. Used satellites get the room for a label first. */
function SkyPlot({ sky, sizePx }: { sky: SkySatellite[]; sizePx: number }): JSX.Element {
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

const FULL_SCALE_DBHZ = 55;
const GUIDES_DBHZ = [20, 30, 40, 50];

const presentSky = computed(() => {
  slowFrame.value;
  return receiverIsTalking.value ? comparison.value.sky : null;
});

/** One bar for each satellite, under the letter of its system, or `named` in full. */
function Signals({ sky, named }: { sky: SkySatellite[]; named?: boolean }): JSX.Element {
  const heard = sky.filter(({ cn0DbHz }) => cn0DbHz > 0).sort((a, b) => a.satellite.localeCompare(b.satellite));
  const height = (cn0DbHz: number): string => `${100 * Math.min(1, cn0DbHz / FULL_SCALE_DBHZ)}%`;
  return (
    <div
      class={named ? 'signals named' : 'signals'}
      role="img"
      aria-label={`Signal strengths of ${heard.length} satellites`}
    >
      {GUIDES_DBHZ.map((cn0DbHz) => (
        <span key={cn0DbHz} class="signal-guide" style={{ bottom: height(cn0DbHz) }} data-label={cn0DbHz} />
      ))}
      {heard.map(({ satellite, cn0DbHz, used }, i) => (
        <span
          key={satellite}
          class={used ? 'signal used' : 'signal'}
          style={{ height: height(cn0DbHz) }}
          title={`${satellite}: ${Math.round(cn0DbHz)} dB-Hz`}
          data-name={satellite}
          data-system={heard[i - 1]?.satellite[0] === satellite[0] ? undefined : satellite[0]}
        />
      ))}
    </div>
  );
}

/** Not every receiver says which it uses. */
function usedText(sky: SkySatellite[]): string {
  const used = sky.filter((satellite) => satellite.used).length;
  return `${used > 0 ? `${used} of ${sky.length} used` : `${sky.length} in view`} · dB-Hz`;
}

function LargeSky(): JSX.Element {
  const sky = presentSky.value ?? [];
  return (
    <Dialog wide title={`Satellites: ${usedText(sky)}`}>
      <div class="large-sky">
        <SkyPlot sky={sky} sizePx={340} />
        <Signals sky={sky} named />
      </div>
    </Dialog>
  );
}

export function Satellites({ title }: { title: ComponentChildren }): JSX.Element {
  const enlarge = (): unknown => showDialog(<LargeSky />);
  const sky = presentSky.value ?? [];
  const whyNone = receiverIsTalking.value ? 'It needs GSV, NAV-SAT or raw measurements.' : 'No receiver is sending.';
  return (
    <section class="card live-sky" aria-label="Satellites">
      <div class="sky-words">
        <div class="card-header">
          {title}
          {sky.length > 0 && <Button kind="quiet" icon="fit" label="Enlarge the sky" onClick={enlarge} />}
        </div>
        {sky.length === 0 ? (
          <p class="panel-empty">No satellite list. {whyNone}</p>
        ) : (
          <>
            <Signals sky={sky} />
            <span class="muted sky-count numeric">{usedText(sky)}</span>
          </>
        )}
      </div>
      {sky.length > 0 && <SkyPlot sky={sky} sizePx={140} />}
    </section>
  );
}
