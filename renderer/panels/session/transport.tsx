import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Select } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { session } from '../../state/session/session.ts';

export const PLAYBACK_SPEEDS = [0.5, 1, 2, 5, 10, 20, 50, 100, 200].map((value) => ({ value, label: `${value}×` }));

/** What one press of an arrow key moves, as a share of the replay. */
const SEEK_STEP_SHARE = 0.005;

async function control(change: Parameters<typeof api.controlPlayback>[0]): Promise<void> {
  await attempt(() => api.controlPlayback(change));
}

function SeekBar({ positionS, durationS }: { positionS: number; durationS: number }): JSX.Element {
  const [draggedS, setDraggedS] = useState<number | null>(null);
  return (
    <input
      type="range"
      aria-label="Position"
      aria-valuetext={clockText(draggedS ?? positionS)}
      min={0}
      max={durationS}
      step={Math.max(1, Math.round(durationS * SEEK_STEP_SHARE))}
      value={draggedS ?? positionS}
      onInput={(event) => setDraggedS(event.currentTarget.valueAsNumber)}
      onChange={(event) => control({ positionS: event.currentTarget.valueAsNumber }).then(() => setDraggedS(null))}
    />
  );
}

/** The controls of a replay or a demo. A demo cannot seek. */
export function Transport(): JSX.Element | null {
  const state = session.value;
  if (!state?.playback) return null;
  const { name, paused, ended, speed, positionS, durationS } = state.playback;
  const isReplay = state.source === 'replay';
  const speeds = PLAYBACK_SPEEDS.some(({ value }) => value === speed) ? [] : [{ value: speed, label: `${speed}×` }];
  return (
    <section class="card transport" aria-label="Playback">
      <Button
        kind="quiet"
        icon={paused || ended ? 'play' : 'pause'}
        label={paused || ended ? 'Play' : 'Pause playback'}
        disabled={ended && !isReplay}
        onClick={() => control(ended ? { positionS: 0, paused: false } : { paused: !paused })}
      />
      {state.simulated && <SimulatedBadge />}
      <strong class="transport-name">{name}</strong>
      {isReplay ? (
        <SeekBar positionS={positionS} durationS={durationS} />
      ) : (
        <progress class="progress" aria-label="Position" value={positionS} max={durationS} />
      )}
      <span class="numeric muted">{`${ended ? 'Ended at' : `${clockText(positionS)} /`} ${clockText(durationS)}`}</span>
      <Select
        label="Playback speed"
        labelAt="hidden"
        value={speed}
        choices={[...speeds, ...PLAYBACK_SPEEDS]}
        onChange={(value) => control({ speed: value })}
      />
      <Button kind="quiet" disabled={state.recording !== null} onClick={() => attempt(() => api.stopPlayback())}>
        {isReplay ? 'End replay' : 'End demo'}
      </Button>
    </section>
  );
}
