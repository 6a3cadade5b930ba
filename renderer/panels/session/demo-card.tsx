import type { JSX } from 'preact';
import type { Demo } from '../../../shared/contract/session.ts';
import { listText } from '../../../shared/output/wording/numbers.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { useForm } from '../../components/binding.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { Select } from '../../components/fields.tsx';
import { speedText, speedUnit } from '../../preferences/speed-unit.ts';
import { recordingId } from '../../state/session/session.ts';
import { startDemo } from './playback-start.ts';
import { PLAYBACK_SPEEDS, timesText } from './transport.tsx';

const PAPER_LEGS_MPS = [5, 10, 20];

const DEMOS: { label: string; describe(legs: string): string; demo: Omit<Demo, 'speed'> }[] = [
  {
    label: 'Town drive',
    describe: () => '90 s at rest, three circles, then turns, stops and reversing. The compass lags and has iron.',
    demo: { scenario: 'town' },
  },
  {
    label: 'Town drive, raw data',
    describe: () => 'The town drive with raw measurements, for the Doppler and carrier-phase methods.',
    demo: { scenario: 'town', raw: true },
  },
  {
    label: 'Paper’s test',
    describe: (legs) => `An hour at rest, then legs at ${legs}.`,
    demo: { scenario: 'paper' },
  },
  {
    label: 'Paper’s test, short rest',
    describe: (legs) => `Five minutes at rest, then legs at ${legs}. It suits the guided test’s ten-minute check.`,
    demo: { scenario: 'paper', restS: 300 },
  },
  {
    label: 'Multirotor flight',
    describe: () => 'Three minutes of dashes, slides and turns, with a 50 Hz IMU. Record it, then open the recording.',
    demo: { scenario: 'flight' },
  },
];

export function DemoCard(): JSX.Element {
  const [{ chosen, speed }, field] = useForm({ chosen: DEMOS[0], speed: 1 });
  const speeds = listText(PAPER_LEGS_MPS.map((mps) => speedText(mps, 0)));
  const description = chosen.describe(`${speeds} ${speedUnit.value.label}`);
  return (
    <Card title="Try it without devices" actions={<SimulatedBadge />}>
      <div class="demo-choices">
        <Select label="Demo" choices={DEMOS} text={({ label }) => label} {...field('chosen')} />
        <Select label="Speed" choices={PLAYBACK_SPEEDS} text={timesText} {...field('speed')} />
        <Button icon="play" disabled={recordingId.value !== null} onClick={() => startDemo({ ...chosen.demo, speed })}>
          Start demo
        </Button>
      </div>
      <p class="muted small">{recordingId.value ? 'Stop the recording to start a demo.' : description}</p>
    </Card>
  );
}
