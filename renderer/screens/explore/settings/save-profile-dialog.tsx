import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { profileFromAnalysis } from '../../../../shared/analysis/fitted-profile.ts';
import { Button } from '../../../components/button.tsx';
import { Callout } from '../../../components/callout.tsx';
import { Dialog } from '../../../components/dialog.tsx';
import { TextField } from '../../../components/fields.tsx';
import { api } from '../../../connection/connection.ts';
import { notify } from '../../../connection/notices.ts';
import { useSubmit } from '../../../panels/catalogue/recording-dialogs.tsx';
import type { AnalysisFigures, DriveFacts } from '../../../state/exploration/analyst/examination.ts';
import type { Exploration } from '../../../state/exploration/exploration.ts';
import { profiles } from '../../../state/session/profiles.ts';

interface SaveProfileProps {
  exploration: Exploration;
  drive: DriveFacts;
  analysis: AnalysisFigures;
  onClose(): void;
}

export function SaveProfileDialog({ exploration, drive, analysis, onClose }: SaveProfileProps): JSX.Element {
  const [name, setName] = useState('');
  const [vehicle, setVehicle] = useState(exploration.entry?.vehicle ?? '');
  const [submit, problem] = useSubmit(onClose);
  const replaces = profiles.value.some((profile) => profile.name === name.trim());
  async function save(): Promise<void> {
    const origin = { sensor: drive.compass ?? '', inputs: drive.inputs, simulated: drive.simulated };
    await api.saveProfile(
      profileFromAnalysis(analysis, { name, vehicle, ...origin, createdUtc: new Date().toISOString() }),
    );
    notify(`Saved the profile “${name.trim()}”.`, 'good');
  }
  return (
    <Dialog
      title="Save the fit as a profile"
      onClose={onClose}
      onSubmit={() => submit(save)}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" submit disabled={name.trim() === ''}>
            {replaces ? 'Replace' : 'Save'}
          </Button>
        </>
      }
    >
      <TextField label="Profile name" maxLength={200} placeholder="Test van, roof" value={name} onInput={setName} />
      <TextField label="Vehicle" maxLength={200} value={vehicle} onInput={setVehicle} />
      {!analysis.refined && (
        <Callout tone="info">Switch on Refine first to fit iron, deviation and latency too.</Callout>
      )}
      {analysis.verdict.kind === 'bad-compass' && <Callout tone="warning">{analysis.verdict.headline}</Callout>}
      {replaces && <Callout tone="warning">A profile has this name already, and will be replaced.</Callout>}
      {problem}
    </Dialog>
  );
}
