import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { Transport } from '../../panels/session/transport.tsx';
import { session } from '../../state/session/session.ts';
import { runningTest, testRun } from '../../state/session/test-run.ts';
import { progress } from './conduct-test.ts';
import { TestCard } from './definition/test-card.tsx';
import { Readiness } from './readiness.tsx';
import { TestResult } from './test-result.tsx';
import { TestRunning } from './test-running.tsx';
import './guided-test.css';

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
