import type { JSX } from 'preact';
import { readCoefficients } from '../../../shared/compass/declination/coefficients.ts';
import { MODEL_YEARS_TEXT } from '../../../shared/compass/declination/magnetic-model.ts';
import { Button } from '../../components/button.tsx';
import { attempt } from '../../connection/notices.ts';
import { pickSmallText } from '../../connection/settings-files.ts';
import { magneticModel } from '../../state/session/live-settings.ts';

async function loadModel(): Promise<void> {
  const file = await pickSmallText('a World Magnetic Model', '.cof');
  if (!file) return;
  readCoefficients(file.text, file.name);
  magneticModel.value = file.text;
}

export function MagneticModelChoice(): JSX.Element {
  const loaded = magneticModel.value === null ? null : readCoefficients(magneticModel.value, 'The stored model');
  return (
    <div class="row">
      <span class="muted">
        {loaded
          ? `${loaded.name} is loaded, for the five years from ${loaded.epoch}. New recordings keep it.`
          : `The built-in models cover ${MODEL_YEARS_TEXT}. NOAA publishes the next as WMM.COF.`}
      </span>
      <Button icon="upload" onClick={() => attempt(loadModel)}>
        Load a model…
      </Button>
      {loaded && <Button onClick={() => (magneticModel.value = null)}>Remove it</Button>}
    </div>
  );
}
