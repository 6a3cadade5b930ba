import { computed } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SkySatellite } from '../../../../shared/model/sink.ts';
import { Button } from '../../../components/button.tsx';
import { Dialog } from '../../../components/dialog.tsx';
import { comparison, slowFrame } from '../../../state/session/live-feed.ts';
import { receiverIsTalking } from '../../../state/session/present-values.ts';
import { SkyPlot } from './sky-plot.tsx';
import './sky.css';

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

function LargeSky({ sky, onClose }: { sky: SkySatellite[]; onClose(): void }): JSX.Element {
  return (
    <Dialog
      wide
      title={`Satellites: ${usedText(sky)}`}
      onClose={onClose}
      actions={<Button onClick={onClose}>Close</Button>}
    >
      <div class="large-sky">
        <SkyPlot sky={sky} sizePx={340} />
        <Signals sky={sky} named />
      </div>
    </Dialog>
  );
}

export function Satellites({ title }: { title: ComponentChildren }): JSX.Element {
  const [large, setLarge] = useState(false);
  const sky = presentSky.value ?? [];
  const whyNone = receiverIsTalking.value ? 'It needs GSV, NAV-SAT or raw measurements.' : 'No receiver is sending.';
  return (
    <section class="card live-sky" aria-label="Satellites">
      <div class="sky-words">
        <div class="card-header">
          {title}
          {sky.length > 0 && <Button kind="quiet" icon="fit" label="Enlarge the sky" onClick={() => setLarge(true)} />}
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
      {large && <LargeSky sky={sky} onClose={() => setLarge(false)} />}
    </section>
  );
}
