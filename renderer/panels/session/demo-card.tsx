import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Demo } from '../../../shared/contract/session.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { Select } from '../../components/fields.tsx';
import { recordingId } from '../../state/session/session.ts';
import { startDemo } from './playback-start.ts';
import { PLAYBACK_SPEEDS } from './transport.tsx';

const DEMOS: { label: string; description: string; demo: Omit<Demo, 'speed'> }[] = [
  {
    label: 'Town drive',
    description: '90 s at rest, three circles, then turns, stops and reversing. The compass lags and deviates.',
    demo: { scenario: 'town' },
  },
  {
    label: 'Town drive, raw data',
    description: 'The town drive with raw measurements, for the Doppler and carrier-phase methods.',
    demo: { scenario: 'town', raw: true },
  },
  {
    label: 'Paper’s test',
    description: 'An hour at rest, then legs at 5, 10 and 20 m/s.',
    demo: { scenario: 'paper' },
  },
  {
    label: 'Paper’s test, short rest',
    description: 'Five minutes at rest, then legs at 5, 10 and 20 m/s. It suits the guided test’s ten-minute check.',
    demo: { scenario: 'paper', restS: 300 },
  },
];

export function DemoCard(): JSX.Element {
  const [chosen, setChosen] = useState(0);
  const [speed, setSpeed] = useState(1);
  const { demo, description } = DEMOS[chosen];
  const choices = DEMOS.map(({ label }, value) => ({ value, label }));
  return (
    <Card title="Try it without devices" actions={<SimulatedBadge />}>
      <div class="demo-choices">
        <Select label="Demo" value={chosen} choices={choices} onChange={setChosen} />
        <Select label="Speed" value={speed} choices={PLAYBACK_SPEEDS} onChange={setSpeed} />
        <Button icon="play" disabled={recordingId.value !== null} onClick={() => startDemo({ ...demo, speed })}>
          Start demo
        </Button>
      </div>
      <p class="muted small">{recordingId.value ? 'Stop the recording to start a demo.' : description}</p>
    </Card>
  );
}
