import type { JSX } from 'preact';
import { wrap360Deg } from '../../../shared/math/series/angles.ts';
import { formatDeg } from '../../../shared/output/wording/figures.ts';
import { bearingText, UNKNOWN } from '../../../shared/output/wording/numbers.ts';
import { declinationOriginText, remarksText } from '../../../shared/output/wording/remarks.ts';
import { Button } from '../../components/button.tsx';
import { NumberField } from '../../components/fields.tsx';
import { Figures } from '../../components/figures.tsx';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { declinationDeg } from '../../state/session/live-settings.ts';
import { presentValues } from '../../state/session/present-values.ts';
import { MagneticModelChoice } from './magnetic-model-choice.tsx';
import { NorthDiagram } from './north-diagram.tsx';
import { saveToProfile } from './profile-actions.ts';
import { Advice, BeforeAfter } from './step-parts.tsx';

export function declinationText(valueDeg: number): string {
  return `${Math.abs(valueDeg).toFixed(2)}°${valueDeg === 0 ? '' : valueDeg > 0 ? ' east' : ' west'}`;
}

export function DeclinationStep(): JSX.Element {
  slowFrame.value;
  const { heading } = comparison.value.chosen;
  const typedDeg = declinationDeg.value;
  const applied = heading.declinationFor(typedDeg);
  const automatic = heading.declinationFor('auto', null);
  const { headingDeg } = presentValues.peek();
  const located = !Number.isNaN(heading.place.latDeg);
  const save = (): Promise<void> =>
    saveToProfile((profile) => ({ ...profile, declinationDeg: typedDeg === 'auto' ? null : typedDeg }));
  return (
    <>
      <div class="measure-bar">
        <NumberField
          label="Typed declination"
          labelAt="inline"
          unit="°, east positive"
          placeholder="model"
          min={-180}
          max={180}
          value={typedDeg === 'auto' ? Number.NaN : typedDeg}
          onChange={(value) => (declinationDeg.value = value)}
          onClear={() => (declinationDeg.value = 'auto')}
        />
        <Button pressed={typedDeg === 'auto'} onClick={() => (declinationDeg.value = 'auto')}>
          Use the model
        </Button>
        <span class="measure-progress" />
        <Button onClick={save}>Save to profile</Button>
      </div>
      <div class="step-results">
        <BeforeAfter
          label="Heading now"
          before={bearingText(wrap360Deg(headingDeg - heading.declination.appliedDeg))}
          after={bearingText(headingDeg)}
        />
        <Figures
          values={{
            Applied: applied.source === 'unknown' ? 'none' : declinationText(applied.appliedDeg),
            Model: automatic.source === 'model' ? declinationText(automatic.appliedDeg) : UNKNOWN,
            'Model’s sigma': automatic.source === 'model' ? formatDeg(automatic.sigmaDeg) : UNKNOWN,
            'Model’s field': automatic.modelFieldUt > 0 ? `${automatic.modelFieldUt.toFixed(1)} µT` : UNKNOWN,
          }}
        />
      </div>
      <p class="muted">
        {applied.source === 'unknown' && !located
          ? 'The model needs a position and a date, which come with the receiver’s first fix.'
          : `Source: ${declinationOriginText(applied)}.`}
      </p>
      {located && <Advice sentences={remarksText(applied.remarks)} />}
      <MagneticModelChoice />
      <NorthDiagram declinationDeg={applied.appliedDeg} />
    </>
  );
}
