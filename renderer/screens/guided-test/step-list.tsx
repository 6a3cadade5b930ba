import type { JSX } from 'preact';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { Icon } from '../../components/icon.tsx';
import { speedText, speedUnit } from '../../preferences/speed-unit.ts';
import type { PlanStep } from './progress.ts';

export function targetText(speedMps: number): string {
  return `${Number(speedText(speedMps))} ${speedUnit.value.label}`;
}

export function stepName({ speedMps }: PlanStep): string {
  return speedMps === 0 ? 'Rest' : `Leg at ${targetText(speedMps)}`;
}

export function StepList({ steps, current }: { steps: PlanStep[]; current?: PlanStep }): JSX.Element {
  return (
    <ol class="plan-steps">
      {steps.map((step, i) => (
        <li
          key={i}
          class={step.complete ? 'tone-good' : 'tone-idle'}
          aria-current={step === current ? 'step' : undefined}
        >
          <Icon name={step.complete ? 'good' : 'idle'} />
          <strong>{stepName(step)}</strong>
          <span class="numeric">
            {clockText(step.gatheredS)} <span class="muted">of {clockText(step.wantedS)}</span>
          </span>
          <progress class="progress" aria-label={stepName(step)} value={step.gatheredS} max={step.wantedS} />
        </li>
      ))}
    </ol>
  );
}
