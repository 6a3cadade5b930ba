import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { readCoefficients } from '../../../shared/compass/declination/coefficients.ts';
import { MODEL_YEARS_TEXT } from '../../../shared/compass/declination/magnetic-model.ts';
import { wrap360Deg } from '../../../shared/math/series/angles.ts';
import { formatDeg } from '../../../shared/output/wording/figures.ts';
import { bearingText, UNKNOWN } from '../../../shared/output/wording/numbers.ts';
import { declinationOriginText, remarksText } from '../../../shared/output/wording/remarks.ts';
import { Button } from '../../components/button.tsx';
import { Dial, polar } from '../../components/dial.tsx';
import { NumberField } from '../../components/fields.tsx';
import { pickSmallText } from '../../connection/settings-files.ts';
import { comparison, slowFrame } from '../../state/session/live-feed.ts';
import { magneticModel } from '../../state/session/live-settings.ts';
import { presentValues } from '../../state/session/present-values.ts';
import { activeProfile, typedDeclinationDeg } from '../../state/session/profiles.ts';
import { changeDeclination, saveToProfile } from './profile-actions.ts';
import { Advice, StepResults } from './step-parts.tsx';

const REACH = 96;

/** Shows the sign at a glance: an east declination lies to the right of true north. */
function NorthDiagram({ declinationDeg }: { declinationDeg: number }): JSX.Element {
  const { x, y } = polar(declinationDeg, REACH);
  const wedge = `M0 0V${-REACH}A${REACH} ${REACH} 0 0 ${declinationDeg > 0 ? 1 : 0} ${x} ${y}z`;
  return (
    <div class="north-diagram">
      <svg viewBox="-100 -100 200 200" aria-hidden="true">
        <Dial />
        <path class="north-wedge" d={wedge} />
        <path class="north-magnetic" d={`M0 0L${x} ${y}`} />
        <path class="north-true" d={`M0 0V-62M0-86V${-REACH}`} />
      </svg>
      <div class="stack">
        <div class="legend">
          <p>
            <span class="legend-azimuth">True north, which the GNSS azimuth counts from</span>
          </p>
          <p>
            <span class="legend-heading">Magnetic north, which the compass counts from</span>
          </p>
        </div>
        <p class="muted">True heading = magnetic heading + declination. An error in it goes into the bias.</p>
      </div>
    </div>
  );
}

async function loadModel(): Promise<void> {
  const file = await pickSmallText('a World Magnetic Model', '.cof');
  if (!file) return;
  readCoefficients(file.text, file.name);
  magneticModel.value = file.text;
}

function MagneticModelChoice(): JSX.Element {
  const loaded = magneticModel.value === null ? null : readCoefficients(magneticModel.value, 'The stored model');
  return (
    <div class="row">
      <span class="muted">
        {loaded
          ? `${loaded.name} is loaded, for the five years from ${loaded.epoch}. New recordings keep it.`
          : `The built-in models cover ${MODEL_YEARS_TEXT}. NOAA publishes the next as WMM.COF.`}
      </span>
      <Button icon="upload" onClick={loadModel}>
        Load a model…
      </Button>
      {loaded && <Button onClick={() => (magneticModel.value = null)}>Remove it</Button>}
    </div>
  );
}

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
  const magneticDeg = wrap360Deg(headingDeg - heading.declination.appliedDeg);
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
          value={typedDeg}
          onChange={change}
          unset="auto"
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
      <StepResults
        change={['Heading now', bearingText(magneticDeg), bearingText(headingDeg)]}
        figures={{
          Applied: applied.source === 'unknown' ? 'none' : declinationText(applied.appliedDeg),
          Model: automatic.source === 'model' ? declinationText(automatic.appliedDeg) : UNKNOWN,
          'Model’s sigma': automatic.source === 'model' ? formatDeg(automatic.sigmaDeg) : UNKNOWN,
          'Model’s field': automatic.modelFieldUt > 0 ? `${automatic.modelFieldUt.toFixed(1)} µT` : UNKNOWN,
        }}
      />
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
