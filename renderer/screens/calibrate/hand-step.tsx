import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { fitByHand } from '../../../shared/compass/hand/hand-fit.ts';
import { withThreeAxis } from '../../../shared/output/answer/fitted-profile.ts';
import { Callout } from '../../components/callout.tsx';
import { HandResult } from '../../panels/correction/hand-result.tsx';
import { unitOf } from './circles-step.tsx';
import { Measurement } from './measurement.ts';
import { saveToProfile } from './profile-actions.ts';
import { MeasureBar, Unmeasured } from './step-parts.tsx';

const LONGEST_S = 600;

export const turning = new Measurement(['threeAxis']);

const turningFit = computed(() => turning.captured.value && fitByHand(turning.captured.value.compass.samples));

export function HandStep(): JSX.Element {
  const [source, fit] = [turning.captured.value?.compass.source, turningFit.value];
  const threeAxis = fit?.threeAxis;
  const save =
    source && threeAxis && (() => saveToProfile((before) => withThreeAxis(before, threeAxis, source), turning));
  return (
    <>
      <MeasureBar measurement={turning} durationS={LONGEST_S} onSave={save ?? false} />
      {source && fit && <HandResult fit={fit} unit={unitOf(source)} />}
      {source && !fit && (
        <Callout tone="info">
          This compass does not send three axes of field, so it cannot be calibrated by hand.
        </Callout>
      )}
      {!source && (
        <Unmeasured measurement={turning}>
          This step needs a compass that sends its field vector, and no receiver.
        </Unmeasured>
      )}
    </>
  );
}
