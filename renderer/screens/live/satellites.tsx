import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import type { SkySatellite } from '../../../shared/records/sink.ts';
import { polar } from '../../components/dial.tsx';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';

const HORIZON_RADIUS = 46;
const FULL_SCALE_DBHZ = 55;
const GUIDES_DBHZ = [20, 30, 40, 50];

function SkyPlot({ sky }: { sky: SkySatellite[] }): JSX.Element {
  const placed = sky.filter(({ azimuthDeg, elevationDeg }) => elevationDeg >= 0 && !Number.isNaN(azimuthDeg));
  return (
    <svg class="sky-plot" viewBox="-50 -50 100 100" role="img" aria-label={`Sky plot of ${placed.length} satellites`}>
      <circle class="dial" r={HORIZON_RADIUS} />
      <circle class="sky-grid" r={(2 * HORIZON_RADIUS) / 3} />
      <circle class="sky-grid" r={HORIZON_RADIUS / 3} />
      <path class="sky-grid" d={`M0-34V${HORIZON_RADIUS}M${-HORIZON_RADIUS} 0H${HORIZON_RADIUS}`} />
      <text class="dial-label" y="-39">
        N
      </text>
      {placed.map(({ satellite, azimuthDeg, elevationDeg, used }) => {
        const { x, y } = polar(azimuthDeg, HORIZON_RADIUS * (1 - elevationDeg / 90));
        return (
          <circle key={satellite} class={used ? 'satellite used' : 'satellite'} cx={x} cy={y} r="3">
            <title>{`${satellite}, ${Math.round(elevationDeg)}° high`}</title>
          </circle>
        );
      })}
    </svg>
  );
}

/** One bar for each satellite, grouped under the letter of its system. */
function Signals({ sky }: { sky: SkySatellite[] }): JSX.Element {
  const heard = sky.filter(({ cn0DbHz }) => cn0DbHz > 0).sort((a, b) => a.satellite.localeCompare(b.satellite));
  const height = (cn0DbHz: number): string => `${100 * Math.min(1, cn0DbHz / FULL_SCALE_DBHZ)}%`;
  return (
    <div class="signals" role="img" aria-label={`Signal strengths of ${heard.length} satellites`}>
      {GUIDES_DBHZ.map((cn0DbHz) => (
        <span key={cn0DbHz} class="signal-guide" style={{ bottom: height(cn0DbHz) }} data-label={cn0DbHz} />
      ))}
      {heard.map(({ satellite, cn0DbHz, used }, i) => (
        <span
          key={satellite}
          class={used ? 'signal used' : 'signal'}
          style={{ height: height(cn0DbHz) }}
          title={`${satellite}: ${Math.round(cn0DbHz)} dB-Hz`}
          data-system={heard[i - 1]?.satellite[0] === satellite[0] ? undefined : satellite[0]}
        />
      ))}
    </div>
  );
}

export function Satellites(): JSX.Element {
  const sky = useComputed(() => {
    slowFrame.value;
    return comparison.value.sky;
  }).value;
  const used = sky.filter((satellite) => satellite.used).length;
  return (
    <section class="card live-sky" aria-label="Satellites">
      <div class="card-header">
        <h2>Satellites</h2>
        {sky.length > 0 && <span class="muted small numeric">{`${used} of ${sky.length} used · C/N₀ in dB-Hz`}</span>}
      </div>
      {sky.length === 0 ? (
        <p class="panel-empty">No satellite list yet. It needs GSV or NAV-SAT from the receiver.</p>
      ) : (
        <div class="sky">
          <SkyPlot sky={sky} />
          <Signals sky={sky} />
        </div>
      )}
    </section>
  );
}
