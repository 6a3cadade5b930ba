import { signal } from '@preact/signals';
import type { ComponentType, JSX } from 'preact';
import type { Profile } from '../../../shared/compass/profile/profile.ts';
import { formatDeg } from '../../../shared/output/wording/figures.ts';
import { signedText } from '../../../shared/output/wording/numbers.ts';
import { SimulatedBadge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import { Card } from '../../components/card.tsx';
import { Icon } from '../../components/icon.tsx';
import { LiveAlerts } from '../../panels/alerts/live-alerts.tsx';
import { Transport } from '../../panels/session/transport.tsx';
import { PlotSubject } from '../../plot/plot.tsx';
import { navigate } from '../../state/navigation.ts';
import { activeProfile, typedDeclinationDeg } from '../../state/session/profiles.ts';
import { isSimulated, source } from '../../state/session/session.ts';
import { BiasStep, biasRun } from './bias-step.tsx';
import { CirclesStep, circles } from './circles-step.tsx';
import { DeclinationStep, declinationText } from './declination-step.tsx';
import { HandStep, turning } from './hand-step.tsx';
import type { Measurement } from './measurement.ts';
import { ProfileCard } from './profile-card.tsx';
import { rest } from './rest-measurement.ts';
import { RestStep } from './rest-step.tsx';
import './calibrate.css';

interface Step {
  title: string;
  instruction: string;
  View: ComponentType;
  measurement?: Measurement;
  /** What is in force, or null. */
  inForce(profile: Profile | null): string | null;
}

const STEPS: Step[] = [
  {
    title: 'Declination',
    instruction:
      'Turns the magnetic heading into a true one. The World Magnetic Model is used unless you type a value.',
    View: DeclinationStep,
    inForce: () =>
      typedDeclinationDeg.value === 'auto' ? 'From the model' : declinationText(typedDeclinationDeg.value),
  },
  {
    title: 'Stationary sigma',
    instruction: 'Park away from passing steel and keep still. This noise is taken out of the difference later.',
    View: RestStep,
    measurement: rest,
    inForce: (profile) => (profile?.sigmaMagDeg == null ? null : formatDeg(profile.sigmaMagDeg)),
  },
  {
    title: 'Circles',
    instruction: 'Drive two slow, full circles on level ground, away from steel, until the ring is closed.',
    View: CirclesStep,
    measurement: circles,
    inForce: (profile) => (profile?.iron ? 'Iron corrected' : null),
  },
  {
    title: 'Bias and lag',
    instruction: 'Drive for a few minutes: straight stretches in several directions, and turns both ways.',
    View: BiasStep,
    measurement: biasRun,
    inForce(profile) {
      if (profile?.biasDeg == null) return null;
      const latency = profile.latencyS === null ? '' : `, ${signedText(profile.latencyS, 2, ' s')}`;
      return `${signedText(profile.biasDeg, 2)}${latency}${profile.deviation ? ', deviation' : ''}`;
    },
  },
  {
    title: 'By hand',
    instruction:
      'In place of circles, for a sensor that you can hold: turn it slowly every way, away from steel, until both discs are full.',
    View: HandStep,
    measurement: turning,
    inForce: (profile) => (profile?.threeAxis ? 'Three axes corrected' : null),
  },
];

const shownStep = signal(STEPS[0]);

function StepButton({ step, number }: { step: Step; number: number }): JSX.Element {
  const inForce = step.inForce(activeProfile.value);
  return (
    <button
      type="button"
      class="step-button"
      aria-current={step === shownStep.value ? 'step' : undefined}
      onClick={() => (shownStep.value = step)}
    >
      <span class="step-number">{number}</span>
      <span class="step-words">
        <strong>{step.title}</strong>
        <span class="muted small">
          {step.measurement?.running.value ? 'Measuring…' : (inForce ?? 'Not calibrated')}
        </span>
      </span>
      {inForce && <Icon name="good" />}
    </button>
  );
}

export function CalibrateScreen(): JSX.Element {
  const { title, instruction, View, measurement } = shownStep.value;
  const simulated = measurement?.captured.value?.simulated ?? isSimulated.value;
  return (
    <div class="page tall">
      <div class="calibrate">
        <div class="stack">
          <h1>Calibrate</h1>
          <nav class="card steps" aria-label="Steps">
            {STEPS.map((step, i) => (
              <StepButton key={step.title} step={step} number={i + 1} />
            ))}
          </nav>
          <ProfileCard />
        </div>
        <div class="stack">
          {source.value === 'none' ? (
            <Callout tone="info" actions={<Button onClick={() => navigate('connect')}>Connect devices</Button>}>
              Measuring needs live data: from devices, the demo, or the replay of a recording.
            </Callout>
          ) : (
            <LiveAlerts />
          )}
          <Card title={title} class="step" actions={simulated && <SimulatedBadge />}>
            <p class="muted step-instruction">{instruction}</p>
            <PlotSubject.Provider value={simulated ? 'Calibration, SIMULATED' : 'Calibration'}>
              <View />
            </PlotSubject.Provider>
          </Card>
        </div>
      </div>
      <Transport />
    </div>
  );
}
