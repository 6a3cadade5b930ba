import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { wrap360Deg } from '../../../shared/math/series/angles.ts';
import { formatDeg } from '../../../shared/output/wording/figures.ts';
import { bearingText, UNKNOWN } from '../../../shared/output/wording/numbers.ts';
import { declinationOriginText, remarksText } from '../../../shared/output/wording/remarks.ts';
import { Button } from '../../components/button.tsx';
import { NumberField } from '../../components/fields.tsx';
import { Figures } from '../../components/figures.tsx';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { presentValues } from '../../state/session/present-values.ts';
import { activeProfile, typedDeclinationDeg } from '../../state/session/profiles.ts';
import { MagneticModelChoice } from './magnetic-model-choice.tsx';
import { NorthDiagram } from './north-diagram.tsx';
import { changeDeclination, saveToProfile } from './profile-actions.ts';
import { Advice, BeforeAfter } from './step-parts.tsx';

export function declinationText(valueDeg: number): string {
  return `${Math.abs(valueDeg).toFixed(2)}°${valueDeg === 0 ? '' : valueDeg > 0 ? ' east' : ' west'}`;
}

export function DeclinationStep(): JSX.Element {
  slowFrame.value;
  const { heading } = comparison.value.chosen;
  const typedDeg = typedDeclinationDeg.value;
  const applied = heading.declinationFor(comparison.value.settings.declinationDeg);
  const automatic = heading.declinationFor('auto', null);
  const { headingDeg } = presentValues.peek();
  const located = !Number.isNaN(heading.place.latDeg);
  const [timesReset, setTimesReset] = useState(0);
  function change(wantedDeg: number | 'auto'): void {
    const { source, appliedDeg } = heading.declinationFor(wantedDeg, null);
    void changeDeclination(wantedDeg, source === 'unknown' ? Number.NaN : appliedDeg);
  }
  function chooseModel(): void {
    change('auto');
    setTimesReset(timesReset + 1);
  }
  return (
    <>
      <div class="measure-bar">
        <NumberField
          key={timesReset}
          label="Typed declination"
          labelAt="inline"
          unit="°, east positive"
          placeholder="model"
          min={-180}
          max={180}
          value={typedDeg === 'auto' ? Number.NaN : typedDeg}
          onChange={change}
          onClear={() => change('auto')}
        />
        <Button pressed={typedDeg === 'auto'} onClick={chooseModel}>
          Use the model
        </Button>
        <span class="measure-progress" />
        {activeProfile.value ? (
          <span class="muted">Kept in the profile</span>
        ) : (
          <Button onClick={() => saveToProfile((profile) => profile)}>Save to profile</Button>
        )}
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
