import type { JSX } from 'preact';
import { clockText } from '../../../shared/wording/numbers.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { Icon } from '../../components/icon.tsx';
import type { Tone } from '../../connection/notices.ts';
import { navigate } from '../../state/navigation.ts';
import { slowFrame } from '../../state/session/live-feed.ts';
import { soundIsOn } from '../../state/session/live-settings.ts';
import { presentValues } from '../../state/session/present-values.ts';
import { activeProfile } from '../../state/session/profiles.ts';
import { canRecord, recordingId, source } from '../../state/session/session.ts';
import { plan, startTest } from './test-run.ts';

function checks(): [tone: Tone, text: string][] {
  const { speedMps, headingDeg } = presentValues.peek();
  const profile = activeProfile.value;
  return [
    Number.isNaN(speedMps) ? ['warning', 'No velocity from the receiver'] : ['good', 'The receiver gives a velocity'],
    Number.isNaN(headingDeg) ? ['warning', 'No heading from the compass'] : ['good', 'The compass gives a heading'],
    profile ? ['good', `Profile “${profile.name}”`] : ['idle', 'No profile: only the mean bias is removed'],
    soundIsOn.value ? ['good', 'Sounds are on'] : ['idle', 'Sounds are off'],
  ];
}

function startNote(): string {
  if (source.value === 'replay') return 'A test makes a recording, which a replay cannot.';
  if (recordingId.value) return 'The test joins the running recording, and stops it when it is complete.';
  return 'The test starts a recording, and stops it when every step has its time.';
}

export function Readiness(): JSX.Element {
  slowFrame.value;
  const { restS, legs } = plan.value;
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
        <Button kind="primary" icon="play" disabled={!canRecord.value} onClick={startTest}>
          Start the test
        </Button>
        {!canRecord.value && <Button onClick={() => navigate('connect')}>Connect devices</Button>}
      </div>
    </Card>
  );
}
