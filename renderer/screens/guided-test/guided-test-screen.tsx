import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { Icon } from '../../components/icon.tsx';
import type { Tone } from '../../connection/notices.ts';
import { Transport } from '../../panels/session/transport.tsx';
import { navigate } from '../../state/navigation.ts';
import { slowFrame } from '../../state/session/live-feed.ts';
import { soundIsOn } from '../../state/session/live-settings.ts';
import { presentValues, profileStatus } from '../../state/session/present-values.ts';
import { canRecord, recordingId, session, source } from '../../state/session/session.ts';
import { chosenTest, runningTest, testRun } from '../../state/session/tests.ts';
import { poorFix, progress, startTest } from './conduct-test.ts';
import { TestCard } from './definition/test-card.tsx';
import { TestResult } from './test-result.tsx';
import { TestRunning } from './test-running.tsx';
import './guided-test.css';

type Check = [tone: Tone, text: string];

function checks(): Check[] {
  const { fromSpeedMps: _, ...limits } = chosenTest.value.limits;
  const isUnlimited = Object.values(limits).every((limit) => limit === null);
  const lacks = [
    ...(isUnlimited ? ['No limit is set, so nothing can pass or fail'] : []),
    ...poorFix(chosenTest.value),
  ];
  const { speedMps, headingDeg } = presentValues.peek();
  const profile = profileStatus.value;
  return [
    Number.isNaN(speedMps) ? ['warning', 'No velocity from the receiver'] : ['good', 'The receiver gives a velocity'],
    Number.isNaN(headingDeg) ? ['warning', 'No heading from the compass'] : ['good', 'The compass gives a heading'],
    [profile.tone, profile.text],
    ...lacks.map((text): Check => ['warning', text]),
    soundIsOn.value ? ['good', 'Sounds are on'] : ['idle', 'Sounds are off'],
  ];
}

function startNote(): string {
  if (source.value === 'replay') return 'A test makes a recording, which a replay cannot.';
  if (recordingId.value) return 'The running recording is saved, and the test starts one of its own.';
  return 'The test starts a recording, and stops it when every step has its time.';
}

function Readiness(): JSX.Element {
  slowFrame.value;
  const { restS, legs } = chosenTest.value.plan;
  return (
    <Card title="Before you start">
      <ul class="checks">
        {checks().map(([tone, text]) => (
          <li key={text} class={`tone-${tone}`}>
            <Icon name={tone} />
            {text}
          </li>
        ))}
      </ul>
      <p class="muted">
        It takes at least {clockText(legs.reduce((sumS, { usableS }) => sumS + usableS, restS))}. Steps count in any
        order, and in pieces. {startNote()}
      </p>
      <div class="row start-test">
        <Button kind="primary" icon="play" disabled={!canRecord.value} onClick={() => startTest(chosenTest.value)}>
          Start the test
        </Button>
        {!canRecord.value && <Button onClick={() => navigate('connect')}>Connect devices</Button>}
      </div>
    </Card>
  );
}

/** Until then, a test that is still running would look finished. */
const sessionIsKnown = computed(() => session.value !== null);

export function GuidedTestScreen(): JSX.Element {
  const test = testRun.value;
  const finished = test && sessionIsKnown.value && !runningTest.value;
  return (
    <div class="page tall">
      <h1 class={test ? 'visually-hidden' : undefined}>Guided test</h1>
      {!test && (
        <div class="guided-columns">
          <TestCard />
          <Readiness />
        </div>
      )}
      {test && progress.value && <TestRunning test={test} counted={progress.value} />}
      {finished ? <TestResult key={test.recordingId} test={test} /> : <Transport />}
    </div>
  );
}
