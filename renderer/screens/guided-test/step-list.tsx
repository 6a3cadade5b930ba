import type { JSX } from 'preact';
import type { PlanStep } from '../../../shared/analysis/types/analysis.ts';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { Icon } from '../../components/icon.tsx';
import { speedText, speedUnit } from '../../preferences/speed-unit.ts';

export function targetText(speedMps: number): string {
  return `${Number(speedText(speedMps))} ${speedUnit.value.label}`;
}

function stepName({ speedMps }: PlanStep): string {
  return speedMps === 0 ? 'Rest' : `Leg at ${targetText(speedMps)}`;
}

export function StepList({ steps, current }: { steps: PlanStep[]; current?: PlanStep }): JSX.Element {
  return (
    <ol class="plan-steps">
      {steps.map((step, i) => (
        <li key={i} class={step.done ? 'tone-good' : 'tone-idle'} aria-current={step === current ? 'step' : undefined}>
          <Icon name={step.done ? 'good' : 'idle'} />
          <strong>{stepName(step)}</strong>
          <span class="numeric">
            {clockText(step.doneS)} <span class="muted">of {clockText(step.plannedS)}</span>
          </span>
          <progress class="progress" aria-label={stepName(step)} value={step.doneS} max={step.plannedS} />
        </li>
      ))}
    </ol>
  );
}
