import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Select } from '../../components/fields.tsx';
import { api } from '../../connection/connection.ts';
import { attempt } from '../../connection/notices.ts';
import { session } from '../../state/session/session.ts';

export const PLAYBACK_SPEEDS = [0.5, 1, 2, 5, 10, 20, 50, 100, 200];

export function timesText(speed: number): string {
  return `${speed}×`;
}

/** What one press of an arrow key moves, as a share of the replay. */
const SEEK_STEP_SHARE = 0.005;

function SeekBar({ positionS, durationS }: { positionS: number; durationS: number }): JSX.Element {
  const [draggedS, setDraggedS] = useState<number | null>(null);
  const seek = (toS: number): unknown =>
    attempt(() => api.controlPlayback({ positionS: toS })).then(() => setDraggedS(null));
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
      onChange={(event) => seek(event.currentTarget.valueAsNumber)}
    />
  );
}

/** The controls of a replay or a demo. A demo cannot seek. */
export function Transport(): JSX.Element | null {
  const state = session.value;
  if (!state?.playback) return null;
  const { name, paused, ended, speed, positionS, durationS } = state.playback;
  const isReplay = state.source === 'replay';
  return (
    <section class="card transport" aria-label="Playback">
      <Button
        kind="quiet"
        icon={paused || ended ? 'play' : 'pause'}
        label={paused || ended ? 'Play' : 'Pause playback'}
        disabled={ended && !isReplay}
        onClick={() => api.controlPlayback(ended ? { positionS: 0, paused: false } : { paused: !paused })}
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
        choices={PLAYBACK_SPEEDS.includes(speed) ? PLAYBACK_SPEEDS : [speed, ...PLAYBACK_SPEEDS]}
        text={timesText}
        onChange={(value) => api.controlPlayback({ speed: value })}
      />
      <Button kind="quiet" disabled={state.recording !== null} onClick={() => api.stopPlayback()}>
        {isReplay ? 'End replay' : 'End demo'}
      </Button>
    </section>
  );
}
