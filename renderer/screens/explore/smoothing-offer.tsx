import type { JSX } from 'preact';
import { Button } from '../../components/button.tsx';
import { Callout } from '../../components/callout.tsx';
import type { DriveFacts } from '../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../state/exploration/exploration.ts';

/** Smoothing takes time, so it is offered and never done unasked. */
export function SmoothingOffer({
  exploration,
  drive,
}: {
  exploration: Exploration;
  drive: DriveFacts;
}): JSX.Element | null {
  if (!drive.lacksSmooth) return null;
  return (
    <Callout
      tone="info"
      actions={<Button onClick={() => exploration.change({ method: 'smooth' })}>Smooth the drive</Button>}
    >
      This drive has raw measurements. Solving them all together gives a better azimuth, above all between buildings.
    </Callout>
  );
}
