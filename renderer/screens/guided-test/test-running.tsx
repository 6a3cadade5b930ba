import type { JSX } from 'preact';
import { isWithinTolerance } from '../../../shared/analysis/installed/plan-steps.ts';
import type { PlanStep } from '../../../shared/analysis/types/analysis.ts';
import type { Plan } from '../../../shared/analysis/types/test-definition.ts';
import { FASTEST_PARKED_MPS, SHORTEST_PARKING_S } from '../../../shared/compass/stationary/parked-spans.ts';
import { clockText } from '../../../shared/output/wording/numbers.ts';
import { Badge } from '../../components/badge.tsx';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { Pairs } from '../../components/pairs.tsx';
import type { Tone } from '../../connection/notices.ts';
import { LiveAlerts } from '../../panels/alerts/live-alerts.tsx';
import { toggleRecording } from '../../panels/session/recording-controls.tsx';
import { RunningTable } from '../../panels/session/running-table.tsx';
import { speedText, speedUnit } from '../../preferences/speed-unit.ts';
import { missingCompass } from '../../state/session/compass-choice.ts';
import { slowFrame } from '../../state/session/live-feed.ts';
import { presentValues } from '../../state/session/present-values.ts';
import { type TestRun, testRun } from '../../state/session/tests.ts';
import { startTest, whyNotCounted } from './conduct-test.ts';
import { type Progress, stepsOf } from './progress.ts';
import { StepList, targetText } from './step-list.tsx';

interface Running {
  test: TestRun;
  counted: Progress;
}

function advice({ test, counted: { stop } }: Running, targetMps: number): [tone: Tone, text: string, why?: string] {
  const { speedMps, headingDeg, reversing } = presentValues.value;
  if (Number.isNaN(speedMps)) return ['error', 'No velocity'];
  const missing = missingCompass();
  if (missing) return ['error', 'No heading', `The test is of ${missing}. Connect it again.`];
  if (Number.isNaN(headingDeg)) return ['error', 'No heading'];
  if (targetMps === 0) {
    if (speedMps >= FASTEST_PARKED_MPS || stop.lengthS === 0) return ['warning', 'Stop'];
    return ['good', stop.lengthS < SHORTEST_PARKING_S ? 'Settling' : 'Counting'];
  }
  if (reversing) return ['warning', 'Reversing'];
  if (!isWithinTolerance(test.definition.plan, speedMps, targetMps))
    return ['warning', speedMps < targetMps ? 'Faster' : 'Slower'];
  const why = whyNotCounted(test.definition, speedMps);
  return why ? ['warning', 'Not counting', why] : ['good', 'Counting'];
}

/** The target is in the middle, and the stretch that counts is shaded. */
function SpeedGauge({ plan, targetMps }: { plan: Plan; targetMps: number }): JSX.Element {
  const share = Math.min(1, presentValues.value.speedMps / (2 * targetMps));
  const tolerance = plan.tolerancePercent / 100;
  return (
    <div class="speed-gauge" aria-hidden="true">
      <span
        class="speed-window numeric"
        style={{ insetInline: `${50 * (1 - tolerance)}%` }}
        data-from={speedText(targetMps * (1 - tolerance))}
        data-to={speedText(targetMps * (1 + tolerance))}
      />
      {!Number.isNaN(share) && <span class="speed-pointer" style={{ left: `${100 * share}%` }} />}
    </div>
  );
}

function Driving({ test, counted, step }: Running & { step: PlanStep }): JSX.Element {
  const [tone, text, why] = advice({ test, counted }, step.speedMps);
  return (
    <>
      <div class="driving-order">
        <h2 aria-live="polite">{step.speedMps === 0 ? 'Park and keep still' : `Hold ${targetText(step.speedMps)}`}</h2>
        <Badge tone={tone}>{text}</Badge>
      </div>
      <Pairs
        look="driving-figures numeric"
        pairs={[
          [`Speed now (${speedUnit.value.label})`, speedText(presentValues.value.speedMps)],
          [`Usable time, of ${clockText(step.plannedS)}`, clockText(step.doneS)],
        ]}
      />
      {why ? (
        <p role="status">{why}</p>
      ) : step.speedMps > 0 ? (
        <SpeedGauge plan={test.definition.plan} targetMps={step.speedMps} />
      ) : (
        <p class="muted">
          Keep the doors shut and steel away. A stop counts once it has lasted {SHORTEST_PARKING_S} s.
        </p>
      )}
    </>
  );
}

export function TestRunning({ test, counted }: Running): JSX.Element {
  slowFrame.value;
  const steps = stepsOf(test.definition.plan, counted);
  const open = steps.filter(({ done }) => !done);
  const step = open.find((candidate) => !test.skipped.includes(steps.indexOf(candidate))) ?? open[0] ?? steps[0];
  const leftS = open.reduce((sumS, { plannedS, doneS }) => sumS + plannedS - doneS, 0);

  function skip(): void {
    const skipped = [...test.skipped, steps.indexOf(step)];
    const noneLeft = open.every((candidate) => skipped.includes(steps.indexOf(candidate)));
    testRun.value = { ...test, skipped: noneLeft ? [] : skipped };
  }

  return (
    <>
      <LiveAlerts afresh={{ label: 'Start the test again', run: () => startTest(test.definition) }} />
      <div class="guided-columns running">
        <div class="stack">
          <section class="card driving" aria-label="What to do now">
            <Driving test={test} counted={counted} step={step} />
          </section>
          <RunningTable />
        </div>
        <Card title="Progress" actions={<span class="muted numeric">{clockText(Math.ceil(leftS))} to go</span>}>
          <StepList steps={steps} current={step} />
          <div class="row guided-actions">
            <Button disabled={open.length < 2} onClick={skip}>
              Do this step later
            </Button>
            <Button kind="danger" icon="stop" onClick={toggleRecording}>
              End the test now
            </Button>
          </div>
        </Card>
      </div>
    </>
  );
}
